from kaczbench.problems.generators import matrices
from kaczbench.problems.linalg import properties


def test_convergence_factors_are_ordered_as_the_paper_proves(rng):
    f = properties.convergence_factors(matrices.uniform.draw(rng, m=200, n=10, t=0.3))
    assert f["psi_trgs"] < f["psi_rgs2"] < f["psi_rgs_squared"] < f["psi_rgs"] < 1

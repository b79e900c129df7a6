"""One trial, on a user's data."""

import numpy as np
import pytest

from kaczbench.reports import load


def test_a_system_from_files(cli, tmp_path):
    rng = np.random.default_rng(0)
    A, b = rng.standard_normal((30, 4)), rng.standard_normal(30)
    folder = tmp_path / "données (2)"
    folder.mkdir()
    np.savetxt(folder / "A.CSV", A, delimiter=",")
    np.save(folder / "b.npy", b)
    out = cli("solver=trgs problem=file 'problem.path=données (2)/A.CSV' 'problem.rhs=données (2)/b.npy' out=o").out
    assert "read as min |Ax - b|" in out
    np.testing.assert_allclose(np.loadtxt("o/solution.csv"), np.linalg.lstsq(A, b)[0], atol=1e-6)


def test_a_generated_right_hand_side_is_announced_and_ignores_how_the_file_was_saved(cli):
    A = np.random.default_rng(0).integers(-9, 9, (30, 4))
    np.save("one.npy", A)
    np.savetxt("other.txt", A, encoding="utf-16")
    for name in ("one.npy", "other.txt"):
        assert "no b was given" in cli(f"solver=skm problem=file problem.path={name} out={name}.out").out
    assert np.array_equal(np.loadtxt("one.npy.out/solution.csv"), np.loadtxt("other.txt.out/solution.csv"))


@pytest.mark.parametrize("name", ["forest6", "galenet", "itest2", "itest6", "klein1", "woodinfe"])
def test_infeasible_programs_end_honestly(cli, data, name):
    path = data / f"netlib-infeasible/{name}.mps"
    out = cli(f"-m solver=skm,grabp_a,highs_simplex problem=file 'problem.path={path}' stop.max_iter=20000 out=o").out
    trials = load("o").trials
    assert list(trials["status"]) == ["max_iter"] * 3
    assert trials["message"].str.contains("infeasible").all()
    assert "infeasible" in out

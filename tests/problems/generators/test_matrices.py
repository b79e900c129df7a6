import numpy as np
import pytest

from kaczbench.problems import load
from kaczbench.problems.generators import matrices
from kaczbench.problems.linalg.spectrum import squared_norm
from kaczbench.problems.support.errors import InputError


def test_sparse_density_uses_the_natural_logarithm(rng):
    A = matrices.sparse.draw(rng, m=5000, n=500)
    assert A.nnz / 2.5e6 == pytest.approx(1 / (2 * np.log(2.5e6)), rel=0.03)
    assert squared_norm(A) == pytest.approx(305, rel=0.06)
    assert squared_norm(A) == pytest.approx(np.linalg.norm(A.toarray(), 2) ** 2, rel=1e-9)


def test_sparse_density_to_base_10():
    drawn = 1 / (2 * 5)  # of 10^5 positions, with replacement
    assert load("sparse", m=1000, n=100, density="log10").A.nnz / 1e5 == pytest.approx(1 - np.exp(-drawn), rel=0.01)
    assert load("sparse", m=1, n=1, density="log10").A.nnz == 1
    with pytest.raises(InputError, match="log10"):
        load("sparse", density="log2")


def test_udv_has_the_stated_spectrum(rng):
    values = np.linalg.svd(matrices.udv.draw(rng, m=300, n=100), compute_uv=False)
    assert 1 <= values[49] < values[0] <= 10
    assert values[50] < 1e-12


def test_correlated_rows_have_one_sign_each(rng):
    A = matrices.correlated.draw(rng)
    assert 0.9 <= np.abs(A).min() < np.abs(A).max() <= 1
    assert set(np.sign(A).sum(axis=1)) == {-100, 100}
    assert matrices.correlated.draw(rng, signs=False).min() >= 0.9


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"kappa": 1000}, [1, 0.1, 0.01, 0.001]),
        ({"kappa": 4, "decay": "linear"}, [1, 0.75, 0.5, 0.25]),
        ({"decay": "clustered"}, [1, 1, 0.01, 0.01]),
        ({"decay": "clustered", "clusters": 3}, [1, 1, 0.1, 0.01]),
        ({"rank": 3}, [1, 0.1, 0.01, 0]),
        ({"values": np.array([2, 7, 2])}, [7, 2, 2, 0]),
    ],
)
@pytest.mark.parametrize(("m", "n"), [(9, 4), (4, 9)])
def test_a_prescribed_spectrum(given, expected, m, n):
    found = np.linalg.svd(load("spectrum", m=m, n=n, **given).A, compute_uv=False)
    np.testing.assert_allclose(found, expected, atol=1e-14)


@pytest.mark.parametrize(
    ("given", "message"), [({"values": 3}, "axis"), ({"values": [1, -1]}, "not -1"), ({"rank": 101}, "at most 100")]
)
def test_an_impossible_spectrum(given, message):
    with pytest.raises(InputError, match=message):
        load("spectrum", **given)

import numpy as np
import pytest
import scipy.io

from kaczbench.problems.readers import read, read_vector
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense

A = np.array([[1.5, 0], [0, -2], [3, 4]])
b = np.array([1, 2, np.inf])


@pytest.fixture(params=["A.mat", "A.npz"])
def save(request, tmp_path):
    def write(**variables):
        path = tmp_path / request.param
        if path.suffix == ".mat":
            scipy.io.savemat(path, variables)
        else:
            np.savez(path, **variables)
        return path

    return write


def test_variables(save):
    contents = read(path := save(A=A, b=b, M=2 * A, x=[1, 2]))
    assert dense(contents.A) == A.tolist()
    assert contents.b.tolist() == read_vector(path).tolist() == b.tolist()
    other = read(path, variable="M")
    assert (dense(other.A), other.b) == ((2 * A).tolist(), None)
    path = save(M=A, y=b, n=3, note="text")
    assert dense(read(path).A) == A.tolist()
    assert read_vector(path).tolist() == b.tolist()


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"M": A, "N": A}, "M, N.*problem.variable"),
        ({"A": A, "b": b[:2]}, "2 entries.*3 rows"),
        ({"A": A, "b": b * np.nan}, "row 1"),
        ({"A": A * 1j}, "complex"),
        ({"A": np.array([{"x": 1}, 2], dtype=object)}, "objects"),
        ({"A": np.ones((2, 2, 2))}, "two dimensions"),
        ({"A": np.ones((0, 2))}, "empty"),
    ],
)
def test_bad_variables(save, variables, message):
    with pytest.raises(InputError, match=message):
        read(save(**variables))


def test_truncated_archive(save):
    path = save(A=A)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="truncated"):
        read(path)

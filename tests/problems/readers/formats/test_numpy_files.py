import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

A = np.array([[1.5, 0], [0, -2], [3, 4]])


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_sparse_npz(tmp_path, layout):
    sp.save_npz(path := tmp_path / "A.npz", sp.coo_array(A).asformat(layout))
    assert dense(read(path).A) == A.tolist()


@pytest.mark.parametrize(
    ("indices", "indptr"),
    [([0, 9], [0, 1, 2]), ([0, -1], [0, 1, 2]), ([0, 1], [0, 9, 0]), ([0, 0.5], [0, 1, 2])],
)
def test_corrupt_sparse_npz(tmp_path, indices, indptr):
    path = tmp_path / "A.npz"
    np.savez(path, format="csc", shape=(2, 2), data=[1.0, 2.0], indices=indices, indptr=indptr)
    with pytest.raises(InputError, match="corrupt"):
        read(path)


def test_npy(tmp_path):
    np.save(path := tmp_path / "A.npy", np.asfortranarray(A, dtype=">f4"))
    assert dense(read(path).A) == A.tolist()
    with path.open("wb") as stream:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**8, 10**8)}
        np.lib.format.write_array_header_1_0(stream, header)
    with pytest.raises(InputError, match="GB"):
        read(path)


@given(matrices(), st.sampled_from(["C", "F", "csr", "csc", "coo", "bsr"]), st.booleans())
def test_what_numpy_and_scipy_write_is_read_back(matrix, layout, compressed):
    def write(path):
        if layout in ("C", "F"):
            return (np.savez_compressed if compressed else np.savez)(path, A=np.array(matrix, ">f8", order=layout))
        return sp.save_npz(path, sp.coo_array(matrix).asformat(layout), compressed)

    assert dense(read_back("A.npz", write).A) == matrix.tolist()

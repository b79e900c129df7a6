"""Matrix Market, MATLAB and NumPy files."""

import gzip

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from kaczbench.problems.readers import read, read_vector
from kaczbench.problems.support.errors import InputError

A = np.array([[1.5, 0], [0, -2], [3, 4]])
b = np.array([1, 2, np.inf])
GENERAL = "coordinate real general\n"


def dense(matrix):
    assert isinstance(matrix, np.ndarray | sp.csr_array)
    assert matrix.dtype == np.float64
    return (matrix.toarray() if sp.issparse(matrix) else matrix).tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GENERAL + "% é\n\n1 2 2\n1 1 +1.5D+02\n% c\n\n 1\t2 -1d-1 ", [[150, -0.1]]),
        (GENERAL + "1 2 1\n1 2 1,5", [[0, 1.5]]),
        (GENERAL + "1 1 2\n1 1 1\n1 1 2", [[3]]),
        ("COORDINATE Pattern Symmetric\n2 2 1\n2 1", [[0, 1], [1, 0]]),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 3", [[0, -3], [3, 0]]),
        ("array real general\n% c\n2 2\n1\n2\n3\n4", [[1, 3], [2, 4]]),
        ("array integer symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
    ],
)
def test_matrix_market(tmp_path, text, expected):
    path = tmp_path / "A.MTX.gz"
    path.write_bytes(gzip.compress(f"%%MatrixMarket matrix {text}".replace("\n", "\r\n").encode("utf-16")))
    assert dense(read(path).A) == expected


@pytest.mark.parametrize(
    "text",
    [
        "array real general\n3\n2\n0\n3",
        "array real general\n3 1\n2\n0\n3",
        "coordinate real\n3 2\n1 2\n3 3",
        "coordinate real general\n3 1 2\n1 1 2\n3 1 3",
    ],
)
def test_matrix_market_vector(tmp_path, text):
    (path := tmp_path / "b.mtx").write_text(f"%%MatrixMarket vector {text}")
    assert read_vector(path).tolist() == [2, 0, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((GENERAL + f"2 2 1\n1 1 {value}", "line 3") for value in ("1.5x", "nan", "1 2", "", "1,234")),
        (GENERAL + "% c\n2 2 1\n\n0 1 1", "Line 5.*from 1"),
        (GENERAL + "2 2 1\n2 1 inf", "row 2, column 1"),
        (GENERAL + "2 2\n1 1 1", "line 2"),
        (GENERAL + "2 2 99999999999999\n1 1 1", "GB"),
        (GENERAL + "99999999999999 2 1\n1 1 1", "GB"),
        ("array real general\n9999999 9999999\n1", "GB"),
        ("array real symmetric\n2 2\n1\n2", "truncated"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle"),
        ("coordinate complex general\n1 1 1\n1 1 1 1", "complex"),
        ("coordinate real symetric\n1 1 1\n1 1 1", "did you mean 'symmetric'"),
    ],
)
def test_bad_matrix_market(tmp_path, text, message):
    (path := tmp_path / "A.mtx").write_text(f"%%MatrixMarket matrix {text}")
    with pytest.raises(InputError, match=f"A.mtx: .*{message}"):
        read(path)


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


@pytest.mark.parametrize("version", ["7", "7.3"])
def test_collection_struct(tmp_path, version):
    problem = {"name": "HB/x", "A": sp.csc_array(A), "b": b[:, None], "aux": {"c": [1, 2], "A": 2 * A}}
    (scipy.io.savemat if version == "7" else save_v73)(path := tmp_path / "x.mat", {"Problem": problem})
    contents = read(path)
    assert (dense(contents.A), contents.b.tolist()) == (A.tolist(), b.tolist())


def save_v73(path, variables):
    """Write as MATLAB does: HDF5 behind a 512-byte header, with each dense array transposed."""

    def put(group, name, value):
        if isinstance(value, dict):
            item, kind = group.create_group(name), "struct"
            for field in value:
                put(item, field, value[field])
        elif sp.issparse(value):
            item, kind = group.create_group(name), "double"
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            item["jc"] = value.indptr.astype(np.uint64)
            if value.nnz:
                item["data"], item["ir"] = value.data, value.indices.astype(np.uint64)
        elif isinstance(value, str):
            item, kind = group.create_dataset(name, data=np.uint16([[ord(c)] for c in value])), "char"
        else:
            item, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file")


@pytest.mark.parametrize("matrix", [A, sp.csc_array(A), sp.csc_array((3, 2))], ids=["dense", "sparse", "zeros"])
def test_matlab_v73(tmp_path, matrix):
    save_v73(path := tmp_path / "A.mat", {"M": matrix, "b": b, "title": "not a vector"})
    contents = read(path)
    assert (dense(contents.A), contents.b.tolist()) == (sp.csr_array(matrix).toarray().tolist(), b.tolist())
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="truncated"):
        read(path)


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


def test_corrupt_sparse_mat(tmp_path):
    matrix = sp.csc_array(A)
    matrix.indices[-1] = 99
    scipy.io.savemat(path := tmp_path / "A.mat", {"A": matrix})
    with pytest.raises(InputError, match="corrupt|damaged"):
        read(path)


def test_npy(tmp_path):
    np.save(path := tmp_path / "A.npy", np.asfortranarray(A, dtype=">f4"))
    assert dense(read(path).A) == A.tolist()
    with path.open("wb") as stream:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**8, 10**8)}
        np.lib.format.write_array_header_1_0(stream, header)
    with pytest.raises(InputError, match="GB"):
        read(path)


def test_repeated_small_integers_do_not_wrap(tmp_path):
    sp.save_npz(path := tmp_path / "A.npz", sp.coo_array((np.uint8([200, 100]), ([0, 0], [0, 0]))))
    assert dense(read(path).A) == [[300]]

import struct

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import (
    dense,
    mat_array,
    mat_compressed,
    mat_element,
    matrices,
    read_back,
    save_v73,
)

A = np.array([[1.5, 0], [0, -2], [3, 4]])
b = np.array([1, 2, np.inf])


@pytest.mark.parametrize("version", ["7", "7.3"])
def test_collection_struct(tmp_path, version):
    problem = {"name": "HB/x", "A": sp.csc_array(A), "b": b[:, None], "aux": {"c": [1, 2], "A": 2 * A}}
    (scipy.io.savemat if version == "7" else save_v73)(path := tmp_path / "x.mat", {"Problem": problem})
    contents = read(path)
    assert (dense(contents.A), contents.b.tolist()) == (A.tolist(), b.tolist())


@pytest.mark.parametrize("matrix", [A, sp.csc_array(A), sp.csc_array((3, 2))], ids=["dense", "sparse", "zeros"])
def test_matlab_v73(tmp_path, matrix):
    save_v73(path := tmp_path / "A.mat", {"M": matrix, "b": b, "title": "not a vector"})
    contents = read(path)
    assert (dense(contents.A), contents.b.tolist()) == (sp.csr_array(matrix).toarray().tolist(), b.tolist())
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="truncated"):
        read(path)


def test_corrupt_sparse_mat(tmp_path):
    matrix = sp.csc_array(A)
    matrix.indices[-1] = 99
    scipy.io.savemat(path := tmp_path / "A.mat", {"A": matrix})
    with pytest.raises(InputError, match="corrupt|damaged"):
        read(path)


def opaque(name):
    """A table, as MATLAB stores it: a reference into a hidden workspace."""
    shape = mat_element(5, struct.pack("<ii", 6, 1))
    handle = mat_array(13, shape, mat_element(1, b""), mat_element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1)))
    short = struct.pack("<HH4s", 1, len(name), name)
    names = (short if len(name) <= 4 else mat_element(1, name)) + mat_element(1, b"MCOS") + mat_element(1, b"table")
    return mat_array(17, names, handle)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("packed", [bytes, mat_compressed])
def test_objects_are_no_numbers(tmp_path, packed):
    def save(variables, *objects):
        scipy.io.savemat(path := tmp_path / "A.mat", variables)
        path.write_bytes(path.read_bytes() + b"".join(packed(opaque(name)) for name in objects))
        return path

    with pytest.raises(InputError, match="'T' holds text or objects"):
        read(save({}, b"T"))
    with pytest.raises(InputError, match="'b' holds text or objects"):
        read(save({"A": np.ones((6, 2))}, b"b", b"T"))
    model = scipy.io.matlab.MatlabObject(np.array([[(np.eye(2),)]], [("A", object)]), "model")
    found = read(save({"M": A, "model": model}, b"T", b"measurements"), notes=(notes := []))
    assert (dense(found.A), notes) == (A.tolist(), ["model, T, measurements are not used"])


@given(matrices(), st.sampled_from([np.array, sp.csc_array]), st.sampled_from(["6", "7", "7.3"]), st.integers(0, 3))
def test_a_system_is_read_back(matrix, layout, version, depth):
    variables = {"A": layout(matrix), "b": matrix[:, :1], "title": "text"}
    for _ in range(depth):
        variables = {"s": variables}

    def write(path):
        if version == "7.3":
            return save_v73(path, variables)
        return scipy.io.savemat(path, variables, do_compression=version == "7")

    found = read_back("A.mat", write)
    assert (dense(found.A), found.b.tolist()) == (matrix.tolist(), matrix[:, 0].tolist())

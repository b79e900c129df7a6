"""Writers and readers of files, for the tests of problems/."""

import io
import struct
import tarfile
import tempfile
import zipfile
import zlib
from pathlib import Path

import h5py
import numpy as np
import scipy.sparse as sp
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from kaczbench.problems import load
from kaczbench.problems.readers import read

BODY = b"0123456789" * 1000


def left_behind(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def dense(matrix):
    assert isinstance(matrix, np.ndarray | sp.csr_array)
    assert matrix.dtype == np.float64
    return (matrix.toarray() if sp.issparse(matrix) else matrix).tolist()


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


def pack(name, members):
    if name.endswith(".zip"):
        with zipfile.ZipFile(name, "w") as archive:
            for member, text in members.items():
                archive.writestr(member, text)
        return
    with tarfile.open(name, f"w:{name.rpartition('.')[2].removeprefix('t')}") as archive:
        for member, text in members.items():
            entry = tarfile.TarInfo(member)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))


def matrices(smallest=1, numbers=None):
    """Small matrices with many zeros, and numbers of every size and sign."""
    numbers = st.floats(-1e90, 1e90, allow_subnormal=False) if numbers is None else numbers
    shapes = st.tuples(st.integers(smallest, 6), st.integers(smallest, 6))
    return arrays(float, shapes, elements=st.one_of(st.just(0.0), numbers), fill=st.nothing())


def read_back(name, content, reader=read, **options):
    """What a file with this text, or written by this function, holds. A property test cannot share `tmp_path`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        content(path) if callable(content) else path.write_bytes(content.encode())
        return reader(path, **options)


def mat_element(kind, data):
    """An element of a MATLAB v7 file."""
    return struct.pack("<II", kind, len(data)) + data + b"\0" * (-len(data) % 8)


def mat_array(array_class, *parts):
    return mat_element(14, mat_element(6, struct.pack("<II", array_class, 0)) + b"".join(parts))


def mat_compressed(element):
    return struct.pack("<II", 15, len(data := zlib.compress(element))) + data


def notes_on_the_system(path, **options):
    """The notes on a file that must hold this one small system."""
    system = load("file", path=path, **options)
    assert (sp.csr_array(system.A).toarray().tolist(), system.b.tolist()) == ([[2, 0], [0, 4], [1, 1]], [2, 8, 3])
    return "; ".join(system.notes)

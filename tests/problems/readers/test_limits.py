import bz2
import gzip
import lzma
import struct
import zipfile

import h5py
import numpy as np
import pytest
import scipy.io

from kaczbench.problems.readers import read
from kaczbench.problems.readers.limits import SETTING
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import mat_array, mat_compressed, mat_element, pack, save_v73

ZEROS, TEXT = np.zeros((100, 100)), ("0.0," * 99 + "0.0\n") * 100


def zipped(path, content=TEXT, member="A.csv", method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.writestr(member, content)


def twice_compressed(path):
    pack(str(path), {"A.csv": TEXT})
    path.write_bytes(gzip.compress(path.read_bytes()))


def unwritten_v73(path):
    save_v73(path, {})
    with h5py.File(path, "r+") as file:
        file.create_dataset("A", (100, 100), float).attrs["MATLAB_class"] = np.bytes_("double")


WRITERS = {
    "A.csv.gz": lambda path: path.write_bytes(gzip.compress(TEXT.encode())),
    "A.csv.bz2": lambda path: path.write_bytes(bz2.compress(TEXT.encode())),
    "A.csv.xz": lambda path: path.write_bytes(lzma.compress(TEXT.encode())),
    "A.zip": zipped,
    "inner.zip": lambda path: zipped(path, gzip.compress(TEXT.encode()), "A.csv.gz", zipfile.ZIP_STORED),
    "A.tar.gz": lambda path: pack(str(path), {"A.csv": TEXT}),
    "twice.tar.gz": twice_compressed,
    "A.npz": lambda path: np.savez_compressed(path, A=ZEROS),
    "v7.mat": lambda path: scipy.io.savemat(path, {"s": {"A": ZEROS}}, do_compression=True),
    "v73.mat": unwritten_v73,
    "range.txt": lambda path: path.write_text("# name: A\n# type: double_range\n0 9999 1\n"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_the_expanded_size_is_limited_and_the_limit_can_be_raised(tmp_path, monkeypatch, name):
    WRITERS[name](path := tmp_path / name)
    monkeypatch.setenv(SETTING, "2e-5")
    with pytest.raises(InputError, match=f"{name}: .*expands to more than 2e-05 GB.*{SETTING}"):
        read(path)
    monkeypatch.setenv(SETTING, "1e-4")
    assert read(path).A.size == 10_000


def test_ordinary_compression_has_no_limit(tmp_path, monkeypatch):
    np.savez_compressed(path := tmp_path / "A.npz", A=(A := np.random.default_rng(0).random((100, 100))))
    monkeypatch.setenv(SETTING, "1e-9")
    assert np.array_equal(read(path).A, A)
    monkeypatch.setenv(SETTING, "8 GB")
    with pytest.raises(InputError, match=f"{SETTING} must be a positive number"):
        read(path)


def nested(path, form, depth):
    """A beside a variable that is nested `depth` deep."""
    if form.startswith("octave"):
        level = "cell\n# rows: 1\n# columns: 1" if "cell" in form else "scalar struct\n# length: 1"
        scalar = "# name: A\n# type: scalar\n1\n\n\n"
        path.write_text(scalar + f"# name: s\n# type: {level}\n" * depth + scalar)
    elif form == "v7.3":
        save_v73(path, {"A": 1.0})
        with h5py.File(path, "r+") as file:
            file.create_group("s").attrs["MATLAB_class"] = np.bytes_("struct")
            group = file["s"]
            for _ in range(min(depth, 200) - 1):
                (group := group.create_group("s")).attrs["MATLAB_class"] = np.bytes_("struct")
    else:
        head = mat_element(5, struct.pack("<ii", 1, 1)) + mat_element(1, b"s")
        element = mat_array(6, head, mat_element(9, bytes(8)))
        for _ in range(depth):
            element = mat_array(1, head, element)
        scipy.io.savemat(path, {"A": 1.0})
        path.write_bytes(path.read_bytes() + (mat_compressed(element) if form == "v7" else element))


@pytest.mark.parametrize("form", ["octave struct", "octave cell", "v6", "v7", "v7.3"])
def test_nesting_is_limited(tmp_path, form):
    nested(path := tmp_path / "A.mat", form, 100)
    assert read(path).A.tolist() == [[1]]
    for depth in (101, 5000):
        nested(path, form, depth)
        with pytest.raises(InputError, match="nested more than 100 deep"):
            read(path)

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems import load
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import matrices, notes_on_the_system, pack, read_back

A = np.array([[2.0, 0], [0, 4], [1, 1]])
b = [2, 8, 3]
CSV, COLUMN = "2,0\n0,4\n1,1\n", "2\n8\n3\n"
MTX = "%%MatrixMarket matrix array real general\n3 2\n2\n0\n1\n0\n4\n1\n"
B_MTX = "%%MatrixMarket matrix array real general\n3 1\n" + COLUMN


@pytest.mark.parametrize("name", ["ash.tar.gz", "ash (1).tgz", "ash.tar.bz2", "ash.tar.xz", "ash.zip"])
def test_the_collections_archive(tmp_path, name):
    pack(name, {"ash/ash_x.mtx": B_MTX, "ash/ash_b.mtx": B_MTX, "ash/ash.mtx": MTX, "__MACOSX/ash/._ash.mtx": "x"})
    assert "ash/ash_x.mtx is not used" in notes_on_the_system(name)
    (path := tmp_path / name).write_bytes(path.read_bytes()[:-8])
    with pytest.raises(InputError, match="truncated"):
        load("file", path=name)


def test_members_by_path():
    pack("data.zip", {"README": "x", "in/M.csv": CSV, "in/y.csv": COLUMN, "bad.csv": "1,2\n3"})
    assert "README" in notes_on_the_system("data.zip/in/M.csv", rhs="data.zip/y.csv")
    for path, message in [
        ("data.zip", "choose one with a path such as data.zip/in/M.csv"),
        ("data.zip/in/M.cvs", "did you mean 'in/M.csv'"),
        ("data.zip/bad.csv", "bad.csv: line 2"),
    ]:
        with pytest.raises(InputError, match=message):
            load("file", path=path)


def test_several_right_hand_sides_are_named():
    pack("ash.zip", {"ash.mtx": MTX, "ash_b.mtx": MTX})
    assert "ash_b.mtx is not used" in load("file", path="ash.zip").notes[0]
    scipy.io.savemat("ash.mat", {"Problem": {"A": A, "b": A}})
    assert "Problem.b is not used" in load("file", path="ash.mat").notes[0]


@pytest.mark.parametrize("name", ["A.zip", "A.npz"])
@pytest.mark.parametrize(
    ("offset", "value", "cause"), [(10, 9, "Deflate64"), (10, 77, "method 77"), (8, 1, "encrypted")]
)
def test_a_member_that_cannot_be_unpacked_is_not_called_damaged(tmp_path, name, offset, value, cause):
    pack("A.zip", {"A.npy": CSV})
    data = bytearray((tmp_path / "A.zip").read_bytes())
    data[data.index(b"PK\1\2") + offset] = value
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"^{name}: A.npy is .*{cause}.*unpack it first"):
        load("file", path=name)


@given(matrices(), st.sampled_from(["d.zip", "d.tgz", "d.tar.bz2", "d.tar.xz"]), st.sampled_from(["", "d/", "x/y/"]))
def test_a_system_is_read_back(matrix, name, folder):
    def text(rows):
        return "\n".join("\t".join(map(repr, row)) for row in rows.tolist())

    members = {f"{folder}b.txt": text(matrix[:, :1]), f"{folder}A.tsv": text(matrix), "README": "text"}
    found = read_back(name, lambda path: pack(str(path), members))
    assert (found.A.tolist(), found.b.tolist()) == (matrix.tolist(), matrix[:, 0].tolist())

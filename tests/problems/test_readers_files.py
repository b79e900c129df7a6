"""problem=file as a whole: archives, options, and the notes on what a file holds."""

import bz2
import io
import lzma
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from kaczbench.problems import load
from kaczbench.problems.support.errors import InputError

A = np.array([[2.0, 0], [0, 4], [1, 1]])
b = [2, 8, 3]
CSV, COLUMN = "2,0\n0,4\n1,1\n", "2\n8\n3\n"
MTX = "%%MatrixMarket matrix array real general\n3 2\n2\n0\n1\n0\n4\n1\n"
B_MTX = "%%MatrixMarket matrix array real general\n3 1\n" + COLUMN


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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


def notes_on_the_system(path, **options):
    system = load("file", path=path, **options)
    assert (sp.csr_array(system.A).toarray().tolist(), system.b.tolist()) == (A.tolist(), b)
    return "; ".join(system.notes)


def test_compression(tmp_path):
    (tmp_path / "A.mtx.bz2").write_bytes(bz2.compress(MTX.encode()))
    (tmp_path / "b.csv.XZ").write_bytes(lzma.compress(COLUMN.encode()))
    assert "not used" not in notes_on_the_system("A.mtx.bz2", rhs="b.csv.XZ")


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


def test_a_vector_under_another_name():
    scipy.io.savemat("Ay.mat", {"A": A, "x": [1, 2], "y": b})
    assert "x, y are not used (problem.rhs_variable=y" in load("file", path="Ay.mat").notes[0]
    assert "x is not used" in notes_on_the_system("Ay.mat", rhs_variable="y")
    np.save("A.npy", A)
    assert "in Ay.mat, A, x are not used" in notes_on_the_system("A.npy", rhs="Ay.mat", rhs_variable="y")
    with pytest.raises(InputError, match="leave out"):
        load("file", path="Ay.mat", rhs="slack", rhs_variable="y")


def test_a_replaced_b_is_named(tmp_path):
    np.savez("Ab.npz", A=A, b=[0, 0, 0])
    (tmp_path / "b.csv").write_text(COLUMN)
    assert "problem.rhs replaces its b" in notes_on_the_system("Ab.npz", rhs="b.csv")
    assert "problem.rhs replaces its b" in load("file", path="Ab.npz", rhs="slack").notes[0]


def test_what_numpy_files_and_tables_hold_besides(tmp_path):
    sp.save_npz("A.npz", sp.csr_array(A))
    np.savez("A.npz", **dict(np.load("A.npz")), y=b)
    assert "y is not used" in load("file", path="A.npz").notes[0]
    with open("A.npy", "wb") as stream:
        np.save(stream, A)
        np.save(stream, b)
    assert "after its first array is not used" in load("file", path="A.npy").notes[0]
    (tmp_path / "b.csv").write_text(",b\nr,2\ns,8\nt,3")
    assert "start on line 2, below a heading; in b.csv, column 1 labels" in notes_on_the_system("A.npy", rhs="b.csv")


LINPROG = {"f": [1, 2], "A": [[1, 0]], "b": 3, "Aeq": [[1, 1]], "beq": 5, "lb": [1, -np.inf], "ub": [], "x0": [0, 0]}


@pytest.mark.parametrize("in_a_struct", [False, True])
def test_linprogs_arguments(in_a_struct):
    names = {"A": "Aineq", "b": "bineq"}
    scipy.io.savemat("lp.mat", {"p": {names.get(k, k): v for k, v in LINPROG.items()}} if in_a_struct else LINPROG)
    system = load("file", path="lp.mat")
    rows = np.column_stack([system.A.toarray(), system.b]).tolist()
    assert rows == [[1, 0, 3], [1, 1, 5], [-1, -1, -5], [-1, 0, -1], [1, 2, 7]]
    assert "x0 is not used" in system.notes[1]


def test_linprogs_arguments_that_do_not_apply():
    scipy.io.savemat("lp.mat", LINPROG)
    for options in ({"kind": "least_squares"}, {"variable": "A"}):
        system = load("file", path="lp.mat", **options)
        assert system.A.shape == (1, 2)
        assert "Aeq" in system.notes[0]
    scipy.io.savemat("lp.mat", LINPROG | {"lb": [1, 2, 3]})
    with pytest.raises(InputError, match="'lb' has 3 entries but needs 2"):
        load("file", path="lp.mat")

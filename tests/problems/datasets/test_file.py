import bz2
import lzma

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

from kaczbench.problems import load
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import notes_on_the_system, pack

A = np.array([[2.0, 0], [0, 4], [1, 1]])
b = [2, 8, 3]
CSV, COLUMN = "2,0\n0,4\n1,1\n", "2\n8\n3\n"
MTX = "%%MatrixMarket matrix array real general\n3 2\n2\n0\n1\n0\n4\n1\n"
LINPROG = {"f": [1, 2], "A": [[1, 0]], "b": 3, "Aeq": [[1, 1]], "beq": 5, "lb": [1, -np.inf], "ub": [], "x0": [0, 0]}


def test_compression(tmp_path):
    (tmp_path / "A.mtx.bz2").write_bytes(bz2.compress(MTX.encode()))
    (tmp_path / "b.csv.XZ").write_bytes(lzma.compress(COLUMN.encode()))
    assert "not used" not in notes_on_the_system("A.mtx.bz2", rhs="b.csv.XZ")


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


def test_labelled_rows_are_aligned(tmp_path):
    frame = pd.DataFrame(A, index=list("pqr"), columns=list("uv"))
    column = pd.Series(b, frame.index, name="b").iloc[[2, 0, 1]]
    frame.to_csv("A.csv")
    column.to_csv("b.csv")
    assert "in the order of the matrix's labels" in notes_on_the_system("A.csv", rhs="b.csv")
    pack("data.zip", {"A.csv": frame.to_csv(), "b.csv": column.to_csv()})
    assert "in the order of the matrix's labels" in notes_on_the_system("data.zip")
    column.rename({"q": "s"}).to_csv("b.csv")
    with pytest.raises(InputError, match="b.csv: b has the label 's'"):
        load("file", path="A.csv", rhs="b.csv")

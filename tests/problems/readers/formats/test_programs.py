import gzip

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import inf

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

FREE = """NAME small
OBJSENSE MAXIMIZE
ROWS
 N obj
 L r1
 G r2
COLUMNS
 x obj 1 r1 2.5
 x r2 3
 y obj 2 r1 1e-10
RHS
 rhs r1 7 r2 1
 rhs obj 5
RANGES
 rng r1 4
BOUNDS
 UP bnd x 9
 FR bnd y
ENDATA
"""
FIXED = """NAME          SMALL
ROWS
 N  OBJ
 L  ROW 1
 G  ROW 2
COLUMNS
    X 1       OBJ                -1.   ROW 1              2.5
    X 1       ROW 2           0.3D+1
    X 2       OBJ             -0.2D1   ROW 1            1e-10
RHS
    RHS 1     ROW 1               7.   ROW 2               1.
RANGES
    RNG       ROW 1               4.
BOUNDS
 UP BND       X 1                 9.
 FR BND       X 2
ENDATA
"""
LP = """\\ a comment
Maximize
 obj: x + 2 y + 5
Subject To
 r1: 0.25D+01 x + 1e-10 y <= 7
 r2: 3 x >= 1
Bounds
 x <= 9
 y free
End
"""


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("free.mps", FREE.encode()),
        ("fortran.mps", FREE.replace("2.5", "0.25D+01").replace(" 7 ", " 7d0 ").encode()),
        ("é 1.MPS.GZ", gzip.compress(FREE.replace("\n", "\r\n\r\n").encode("utf-16"))),
        ("fixed.mps", FIXED.encode("utf-8-sig")),
        ("small.lp", LP.encode("utf-8-sig")),
    ],
    ids=["free", "fortran", "windows", "fixed", "lp"],
)
def test_forms_of_one_program(tmp_path, capfd, name, content):
    (path := tmp_path / name).write_bytes(content)
    lp = read(path)
    assert lp.A.toarray().tolist() == [[2.5, 1e-10], [3, 0]]
    assert lp.c.tolist() == [-1, -2]
    assert lp.row_lower.tolist() == [-inf if name == "small.lp" else 3, 1]
    assert lp.row_upper.tolist() == [7, inf]
    assert (lp.lower.tolist(), lp.upper.tolist()) == ([0, -inf], [9, inf])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("form", "old", "new", "message"),
    [
        *(("free", "2.5", value, "line 8") for value in ("2,5", "nan", "2.5x")),
        ("free", "r2 1", "r2", "line 12"),
        ("free", "r2 1", "r9 1", "r9"),
        ("free", "x r2", "x r1", "duplicate"),
        ("free", "x 9", "z 9", "line 17"),
        ("free", "x 9", "x -9", "state its lower bound"),
        ("free", "1e-10", "1e-13", "rescale"),
        ("free", "ENDATA", "", "truncated"),
        ("free", "MAXIMIZE", "UP", "line 2.*MAX or MIN"),
        ("free", "ROWS", "OBJNAME r1\nROWS", "OBJNAME on line 3"),
        ("free", " x r2 3", " r2 3", "line 9.*no column"),
        ("free", " rhs r1 7", " *rhs* r1 7,5", "line 12"),
        ("free", " x r2 3", " x r2 3\n m 'MARKER' 'INTORG'", "integer"),
        ("free", "UP bnd x 9", "BV bnd x", "integer"),
        ("free", "ENDATA", "QUADOBJ\n x x 1\nENDATA", "QUADOBJ"),
        ("fixed", "-1.", "-l.", "line 7"),
        ("fixed", "ROW 2           0", "ROW 9           0", "line 8: ROWS has no 'ROW 9'"),
        ("lp", "End", "", "truncated"),
        ("lp", "3 x", "3 x + 1", "constant"),
        *(("lp", "3 x", term, "line 6") for term in ("3,5 x", "3,5x", "3_000x", "3 000 x")),
        ("lp", "3 x", "3d+1 x", "line 6"),
        ("lp", "End", "General\n x\nEnd", "integer"),
    ],
)
def test_faults_are_named(tmp_path, form, old, new, message):
    path = tmp_path / ("bad.lp" if form == "lp" else "bad.mps")
    path.write_text({"free": FREE, "fixed": FIXED, "lp": LP}[form].replace(old, new))
    with pytest.raises(InputError, match=f"{path.name}: .*{message}"):
        read(path)


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({" rhs ": " *RHS* ", " bnd ": " * ", " x ": " *x "}, None),
        ({"ROWS\n": "ROWS\n* N old\n  * a remark\n"}, None),
        ({" rhs ": " ", " rng ": " ", " bnd ": " "}, None),
        ({" rhs ": " r1 ", " bnd ": " x "}, None),
        ({"OBJSENSE MAXIMIZE\n": "", "NAME": "*SENSE:Maximize\nNAME"}, "maximised"),
        ({"NAME": "*SENSE:Minimize\nNAME"}, None),
        ({" N obj": " N obj\n N other", " x r2 3": " x r2 3 other 8"}, "N row other is not used"),
        ({"ROWS": "OBJNAME\n obj\nROWS\n N cost", " x r2 3": " x r2 3 cost 8"}, "N row cost is not used"),
        ({"ROWS": "OBJNAME obj\nROWS\n N cost"}, "the objective is obj"),
        ({"RANGES": " rhs2 r1 70\n r2 10\nRANGES"}, "RHS set rhs2 is not used"),
        ({"BOUNDS": " rng2 r2 1\nBOUNDS"}, "RANGES set rng2 is not used"),
        ({"ENDATA": " LO bnd2 x 1\nENDATA"}, "BOUNDS set bnd2 is not used"),
        ({"ENDATA": "ENDATA\nNAME second"}, "from line 20 on"),
    ],
)
def test_dialects_of_mps(tmp_path, changes, note):
    text, notes = FREE, []
    for old, new in changes.items():
        text = text.replace(old, new)
    (path := tmp_path / "small").write_text(text)
    lp = read(path, notes=notes)
    assert (lp.A.toarray().tolist(), lp.c.tolist()) == ([[2.5, 1e-10], [3, 0]], [-1, -2])
    assert (lp.row_lower.tolist(), lp.row_upper.tolist()) == ([3, 1], [7, inf])
    assert (lp.lower.tolist(), lp.upper.tolist()) == ([0, -inf], [9, inf])
    assert "objective constant -5 is not used" in notes.pop()
    assert [note in remark for remark in notes] == [True] * bool(note)


@pytest.mark.parametrize("name", ["afiro", "afiro.mps"])
def test_netlibs_packed_format_is_named(tmp_path, name):
    (path := tmp_path / name).write_text("NAME          AFIRO\n 28 32 4 88 1 7 0 0\n 0 0 20\nQ!c&\n")
    with pytest.raises(InputError, match="Netlib's packed format.*emps.*problem=netlib/NAME"):
        read(path)


EIGHTHS = st.integers(-9999, 9999).map(lambda k: k / 8)
BOUNDS = st.sampled_from([(0, inf), (-inf, inf), (-inf, 2.5), (-inf, -1), (-3, inf), (0, 4), (-2, -1), (1.5, 1.5)])


@given(matrices(numbers=EIGHTHS), st.sampled_from([".mps", ".lp"]), st.booleans(), st.data())
def test_what_highs_writes_is_read_back(matrix, extension, maximise, data):
    (m, n), highs = matrix.shape, highspy.Highs()
    matrix[:, 0] += matrix[:, 0] == 0  # An LP file cannot hold an empty row,
    rows = BOUNDS.filter(lambda pair: pair[0] == pair[1] or np.isinf(pair).sum() == 1)  # nor a range.
    rows = data.draw(
        st.lists(rows if extension == ".lp" else BOUNDS.filter(lambda p: p != (-inf, inf)), min_size=m, max_size=m)
    )
    columns, c = data.draw(st.lists(BOUNDS, min_size=n, max_size=n)), np.arange(1.0, n + 1)
    highs.silent()
    for cost, bounds in zip(c, columns, strict=True):
        highs.addCol(cost, *bounds, 0, [], [])
    for row, bounds in zip(matrix, rows, strict=True):
        highs.addRow(*bounds, np.count_nonzero(row), np.flatnonzero(row), row[row != 0])
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if maximise else highspy.ObjSense.kMinimize)
    lp = read_back(f"program{extension}", lambda path: highs.writeModel(str(path)))
    assert (dense(lp.A), lp.c.tolist()) == (matrix.tolist(), (-c if maximise else c).tolist())
    assert list(zip(lp.row_lower, lp.row_upper, strict=True)) == rows
    assert list(zip(lp.lower, lp.upper, strict=True)) == columns

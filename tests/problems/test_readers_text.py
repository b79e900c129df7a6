"""Triplets, Octave text, Harwell-Boeing and LIBSVM files."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError

A = [[2, 0], [0, 4], [1, 1]]
TRIPLETS = "1 1 2\n3 1 1\n2 2 4\n3 2 1\n"
SIZE = "# rows: 3\n# columns: 2\n"
RRA = """A title                                                                 KEY
             7             1             1             2             3
RRA                        3             2             4             0
(16I5)          (26I1)          (1P,3D15.8)         (3F6.1)
FGX                        1             0
    1    3    5
1323
 2.00000000D+00 0.10000000D 01 0.40000000+001
 1.00000000D+00
   2.01000.5  -3.0
   0.0   0.0
   1.0   2.0
"""


@pytest.fixture
def reading(tmp_path):
    def save_and_read(text, name="A.txt", **options):
        (path := tmp_path / name).write_text(text)
        notes = []
        matrix, b = read(path, notes=notes, **options)
        return sp.csr_array(matrix).toarray().tolist(), None if b is None else b.tolist(), "; ".join(notes)

    return save_and_read


def octave(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


def square(kind, values):
    """A 2 x 2 Rutherford-Boeing file with entries at (2, 1) and, unless it is skew, (2, 2)."""
    n = 1 if kind[1] == "z" else 2
    return f"title\n3 1 1 1\n{kind} 2 2 {n} 0\n(40I2) (40I2) (4E20.12)\n 1 2 {n + 1}\n{' 2' * n}\n{values}\n"


@pytest.mark.parametrize(
    ("text", "options", "note"),
    [
        ("row,col,value\n" + TRIPLETS.replace(" ", ","), {}, "counted from 1"),
        ("# i j v\n" + TRIPLETS, {}, "3 x 2"),
        ("Value;Column;Row;Age\n2;1;1;0\n4;2;2;0\n1;1;3;0\n1;2;3;0", {}, "the column age is not used"),
        (",row,col,data\n0,0,0,2\n1,1,1,4\n2,2,0,1\n3,2,1,1", {}, "counted from 0"),
        (TRIPLETS, {"layout": "triplets"}, "triplets"),
        ("3 2 4\n" + TRIPLETS, {"layout": "triplets"}, "gives the size"),
        (TRIPLETS + "3 2 0", {"layout": "triplets"}, "summed"),
    ],
)
def test_triplets(reading, text, options, note):
    matrix, _, notes = reading(text, **options)
    assert matrix == A
    assert note in notes


def test_a_table_that_may_be_triplets_stays_a_table(reading):
    table, _, notes = reading(TRIPLETS)
    assert table[1] == [3, 1, 1]
    assert "problem.layout=triplets" in notes
    assert reading(TRIPLETS, "A", layout="table") == (table, None, "")
    assert reading("row col value\n" + TRIPLETS, layout="table")[0] == table
    assert reading("r,c,x\n1.5,2,3")[0] == [[1.5, 2, 3]]


@pytest.mark.parametrize(
    ("kind", "body", "expected"),
    [
        ("matrix", SIZE + " 2 0\n 0 4\n 1 1", A),
        ("global float matrix", SIZE + " 2 0\n 0 4\n 1 1", A),
        ("int32 matrix", "# ndims: 2\n 3 2\n2\n0\n1\n0\n4\n1", A),
        ("sparse matrix", "# nnz: 4\n" + SIZE + TRIPLETS, A),
        ("diagonal matrix", SIZE + "2\n4", [[2, 0], [0, 4], [0, 0]]),
        ("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1", [[0, 0, 1], [1, 0, 0], [0, 1, 0]]),
        ("double_range", "# base, limit, increment\n1 6 2", [[1, 3, 5]]),
        ("scalar", "7", [[7]]),
    ],
)
def test_octave_types(reading, kind, body, expected):
    assert reading(octave("M", kind, body)) == (expected, None, "")


@pytest.mark.parametrize("name", ["data.mat", "data.txt", "data"])
def test_octave_variables(reading, name):
    text = (
        octave("c", "cell", "# rows: 1\n# columns: 1")
        + octave("<cell-element>", "scalar", "1")
        + octave("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 3")
        + octave("title", "string", "# elements: 1\n# length: 3\n1 2")
        + octave("A", "matrix", SIZE + " 2 0\n 0 4\n 1 1")
        + octave("b", "matrix", "# rows: 3\n# columns: 1\n 2\n 8\n Inf")
        + octave("C", "complex matrix", "# rows: 1\n# columns: 2\n (0,1) (1,0)")
    )
    assert reading(text, name) == (A, [2, 8, np.inf], "C, c, s.title are not used")


def test_matlab_ascii(reading):
    assert reading("   2.0e+00   0.0e+00\n   0.0e+00   4.0e+00\n   1.0e+00   1.0e+00\n", "A.mat") == (A, None, "")


def test_harwell_boeing_vectors(reading):
    assert reading(RRA, "A.rra") == (A, [2, 1000.5, -3], "guess, solution are not used")
    two = RRA.replace("FGX                        1", "F 2").replace("   0.0   0.0\n   1.0   2.0", "   7.0   8.0   9.0")
    assert reading(two, "A") == (A, [2, 1000.5, -3], "b2 is not used")
    assert reading(two, rhs_variable="b2")[1] == [7, 8, 9]
    sparse = RRA.replace("FGX                        1             0", "M 1 1").partition("   2.01")[0]
    assert reading(sparse + "    1    2\n2\n   8.0\n")[:2] == (A, [0, 8, 0])


def test_harwell_boeing_leftovers(reading):
    assert reading(RRA.replace("1323", "1323".ljust(76) + "9 10"))[0] == A
    assert "from line 13 on is not used" in reading(RRA + RRA)[2]


@pytest.mark.parametrize(
    ("kind", "values", "expected"),
    [
        ("rua", "3.0 5.0", [[0, 0], [3, 5]]),
        ("rsa", "3.0 5.0", [[0, 3], [3, 5]]),
        ("rza", "3.0", [[0, -3], [3, 0]]),
        ("isa", "3 5", [[0, 3], [3, 5]]),
        ("psa", "", [[0, 1], [1, 1]]),
    ],
)
def test_rutherford_boeing_types(reading, kind, values, expected):
    assert reading(square(kind, values), "A.rb")[0] == expected


def test_harwell_boeing_as_scipy_writes_it(tmp_path):
    matrix = sp.csc_array(np.random.default_rng(0).standard_normal((12, 12)))
    scipy.io.hb_write(path := tmp_path / "A.hb", matrix)
    assert (matrix != read(path).A).nnz == 0


@pytest.mark.parametrize(
    ("text", "b", "note"),
    [
        ("+1 1:2\n-1 2:4 # a remark\n0.5 1:1 2:1\n", [1, -1, 0.5], "b is the labels"),
        ("1 0:2\n2 1:4\n3 0:1 1:1\n", [1, 2, 3], "counted from 0"),
        ("1 qid:1 1:2\n2 qid:1 2:4\n3 qid:2 1:1 2:1\n", [1, 2, 3], "qid is not used"),
        ("1,2 1:2\n 2:4\n3 1:1 2:1\n", None, "labels are not used"),
    ],
)
@pytest.mark.parametrize("name", ["a1a", "a1a.t", "a1a.txt"])
def test_libsvm(reading, name, text, b, note):
    found = reading(text, name)
    assert found[:2] == (A, b)
    assert note in found[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("row col value\n1.5 1 2", "index 1.5"),
        (octave("A", "matrix", SIZE + " 2 0\n 0 4"), "'A' on line 1 has 4 numbers instead of 6"),
        (octave("A", "matrix", SIZE + " 2 0\n 0 4,5\n 1 1"), "'4,5'"),
        (octave("A", "matrix", SIZE + " 2 0\n 0 NA\n 1 1"), "row 2, column 2"),
        (octave("A", "sparse matrix", "# nnz: 1\n" + SIZE + "4 1 1"), "outside 3 x 2"),
        (octave("A", "complex scalar", "(0,1)"), "complex"),
        (octave("s", "scalar struct", "# length: 2"), "truncated"),
        (RRA[:-14], "truncated"),
        (RRA[:-3], "truncated"),
        (RRA.replace("1323", "1343"), "row index"),
        (RRA.replace("3    5", "3    4"), "pointers"),
        (RRA.replace("2.00000000D", "2.0000O000D"), "line 8"),
        (RRA.replace("RRA", "CUA"), "complex"),
        (RRA.replace("RRA", "RUE"), "not assembled"),
        (RRA.replace("RRA", "RSA"), "cannot be 3 x 2"),
        (square("rsa", "3.0 5.0").replace(" 2 2\n", " 2 1\n"), "one triangle"),
        ("1 1:2\n1 2:4,5", "line 2"),
        ("1 1:2\n1 2:4 1:1", "line 2.*order"),
        ("1 1:2\n1 2:", "line 2"),
        ("<!DOCTYPE html>\n<p>404", "web page"),
    ],
)
def test_faults_are_named(reading, text, message):
    with pytest.raises(InputError, match=f"A.txt: .*{message}"):
        reading(text)

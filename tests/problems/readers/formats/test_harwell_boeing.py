import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

A = [[2, 0], [0, 4], [1, 1]]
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


def square(kind, values):
    """A 2 x 2 Rutherford-Boeing file with entries at (2, 1) and, unless it is skew, (2, 2)."""
    n = 1 if kind[1] == "z" else 2
    return f"title\n3 1 1 1\n{kind} 2 2 {n} 0\n(40I2) (40I2) (4E20.12)\n 1 2 {n + 1}\n{' 2' * n}\n{values}\n"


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
    ("text", "message"),
    [
        (RRA[:-14], "truncated"),
        (RRA[:-3], "truncated"),
        (RRA.replace("1323", "1343"), "row index"),
        (RRA.replace("3    5", "3    4"), "pointers"),
        (RRA.replace("2.00000000D", "2.0000O000D"), "line 8"),
        (RRA.replace("RRA", "CUA"), "complex"),
        (RRA.replace("RRA", "RUE"), "not assembled"),
        (RRA.replace("RRA", "RSA"), "cannot be 3 x 2"),
        (square("rsa", "3.0 5.0").replace(" 2 2\n", " 2 1\n"), "one triangle"),
    ],
)
def test_harwell_boeing_faults_are_named(reading, text, message):
    with pytest.raises(InputError, match=f"A.txt: .*{message}"):
        reading(text)


def punched(matrix, b, per_line, form, word):
    """A file in which `word` writes each number in the format `form`. Its integer fields touch."""

    def cards(words):
        return "".join("".join(words[k : k + per_line]) + "\n" for k in range(0, len(words), per_line))

    C, (m, n) = sp.csc_array(matrix), matrix.shape
    head = f"title\n4 1 1 1 1\nRRA{m:25}{n:14}{C.nnz:14}{0:14}\n({per_line}I2) ({per_line}I1) {form} {form}\nF 1 0\n"
    indices = cards([f"{k + 1:2}" for k in C.indptr]) + cards([f"{i + 1}" for i in C.indices])
    return head + indices + cards([word(value) for value in C.data]) + cards([word(value) for value in b])


@given(matrices(), st.integers(1, 5), st.sampled_from("ED"), st.sampled_from(["", "1P,"]), st.sampled_from([24, 26]))
def test_exponents_are_read_back(matrix, per_line, letter, scale, width):
    def word(value):
        return f"{value:{width}.16E}".replace("E", letter)

    found = read_back("A.rra", punched(matrix, matrix[:, 0], per_line, f"({scale}{per_line}{letter}{width}.16)", word))
    assert (dense(found.A), found.b.tolist()) == (matrix.tolist(), matrix[:, 0].tolist())


@given(
    matrices(numbers=st.integers(-9999, 9999).map(lambda k: k / 8)),
    st.integers(-2, 3),
    st.sampled_from(["({}P,3F16.6)", "({}P3F16.6)", "(3({}PF16.6))", "({}P,3G16.6)"]),
)
def test_a_scale_factor_is_undone_where_there_is_no_exponent(matrix, k, form):
    found = read_back("A.rra", punched(matrix, matrix[:, 0], 3, form.format(k), lambda value: f"{value * 10**k:16.6f}"))
    assert (dense(found.A), found.b.tolist()) == (matrix.tolist(), matrix[:, 0].tolist())

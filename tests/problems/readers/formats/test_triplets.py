import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

A = [[2, 0], [0, 4], [1, 1]]
TRIPLETS = "1 1 2\n3 1 1\n2 2 4\n3 2 1\n"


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


def test_matlab_ascii(reading):
    assert reading("   2.0e+00   0.0e+00\n   0.0e+00   4.0e+00\n   1.0e+00   1.0e+00\n", "A.mat") == (A, None, "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("row col value\n1.5 1 2", "index 1.5"),
    ],
)
def test_triplet_faults_are_named(reading, text, message):
    with pytest.raises(InputError, match=f"A.txt: .*{message}"):
        reading(text)


@given(
    matrices(), st.sampled_from([0, 1]), st.sampled_from(", \t"), st.permutations(["row", "col", "value"]), st.data()
)
def test_triplets_are_read_back(matrix, base, delimiter, names, data):
    m, n = matrix.shape
    places = [(i, j) for i, j in np.ndindex(m, n) if matrix[i, j] or (i, j) == (0, 0)]
    places = [(0, 0), *data.draw(st.permutations(sorted({*places, (m - 1, n - 1)} - {(0, 0)})))]
    frame = pd.DataFrame([(i + base, j + base, matrix[i, j]) for i, j in places], columns=["row", "col", "value"])
    assert dense(read_back("A.csv", frame[names].to_csv(sep=delimiter, index=False)).A) == matrix.tolist()

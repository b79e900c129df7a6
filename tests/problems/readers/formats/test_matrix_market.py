import gzip

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import read, read_vector
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

GENERAL = "coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GENERAL + "% é\n\n1 2 2\n1 1 +1.5D+02\n% c\n\n 1\t2 -1d-1 ", [[150, -0.1]]),
        (GENERAL + "1 2 1\n1 2 1,5", [[0, 1.5]]),
        (GENERAL + "1 1 2\n1 1 1\n1 1 2", [[3]]),
        ("COORDINATE Pattern Symmetric\n2 2 1\n2 1", [[0, 1], [1, 0]]),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 3", [[0, -3], [3, 0]]),
        ("array real general\n% c\n2 2\n1\n2\n3\n4", [[1, 3], [2, 4]]),
        ("array integer symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
    ],
)
def test_matrix_market(tmp_path, text, expected):
    path = tmp_path / "A.MTX.gz"
    path.write_bytes(gzip.compress(f"%%MatrixMarket matrix {text}".replace("\n", "\r\n").encode("utf-16")))
    assert dense(read(path).A) == expected


@pytest.mark.parametrize(
    "text",
    [
        "array real general\n3\n2\n0\n3",
        "array real general\n3 1\n2\n0\n3",
        "coordinate real\n3 2\n1 2\n3 3",
        "coordinate real general\n3 1 2\n1 1 2\n3 1 3",
    ],
)
def test_matrix_market_vector(tmp_path, text):
    (path := tmp_path / "b.mtx").write_text(f"%%MatrixMarket vector {text}")
    assert read_vector(path).tolist() == [2, 0, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((GENERAL + f"2 2 1\n1 1 {value}", "line 3") for value in ("1.5x", "nan", "1 2", "", "1,234")),
        (GENERAL + "% c\n2 2 1\n\n0 1 1", "Line 5.*from 1"),
        (GENERAL + "2 2 1\n2 1 inf", "row 2, column 1"),
        (GENERAL + "2 2\n1 1 1", "line 2"),
        (GENERAL + "2 2 99999999999999\n1 1 1", "GB"),
        (GENERAL + "99999999999999 2 1\n1 1 1", "GB"),
        ("array real general\n9999999 9999999\n1", "GB"),
        ("array real symmetric\n2 2\n1\n2", "truncated"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle"),
        ("coordinate complex general\n1 1 1\n1 1 1 1", "complex"),
        ("coordinate real symetric\n1 1 1\n1 1 1", "did you mean 'symmetric'"),
    ],
)
def test_bad_matrix_market(tmp_path, text, message):
    (path := tmp_path / "A.mtx").write_text(f"%%MatrixMarket matrix {text}")
    with pytest.raises(InputError, match=f"A.mtx: .*{message}"):
        read(path)


def test_repeated_small_integers_do_not_wrap(tmp_path):
    sp.save_npz(path := tmp_path / "A.npz", sp.coo_array((np.uint8([200, 100]), ([0, 0], [0, 0]))))
    assert dense(read(path).A) == [[300]]


@given(
    matrices(), st.sampled_from(["general", "symmetric", "skew-symmetric"]), st.sampled_from([np.array, sp.coo_array])
)
def test_what_scipy_writes_is_read_back(matrix, symmetry, layout):
    if symmetry != "general":
        lower = np.tril(matrix[: min(matrix.shape), : min(matrix.shape)])
        matrix = lower + lower.T if symmetry == "symmetric" else lower - lower.T
    found = read_back("A.mtx", lambda path: scipy.io.mmwrite(path, layout(matrix), symmetry=symmetry))
    assert dense(found.A) == matrix.tolist()

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.support.errors import InputError
from tests.helpers.files import dense, matrices, read_back

A = [[2, 0], [0, 4], [1, 1]]
TRIPLETS = "1 1 2\n3 1 1\n2 2 4\n3 2 1\n"
SIZE = "# rows: 3\n# columns: 2\n"


def octave(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (octave("A", "matrix", SIZE + " 2 0\n 0 4"), "'A' on line 1 has 4 numbers instead of 6"),
        (octave("A", "matrix", SIZE + " 2 0\n 0 4,5\n 1 1"), "'4,5'"),
        (octave("A", "matrix", SIZE + " 2 0\n 0 NA\n 1 1"), "row 2, column 2"),
        (octave("A", "sparse matrix", "# nnz: 1\n" + SIZE + "4 1 1"), "outside 3 x 2"),
        (octave("A", "complex scalar", "(0,1)"), "complex"),
        (octave("s", "scalar struct", "# length: 2"), "truncated"),
    ],
)
def test_octave_faults_are_named(reading, text, message):
    with pytest.raises(InputError, match=f"A.txt: .*{message}"):
        reading(text)


def full(name, matrix):
    rows = "\n".join(" " + " ".join(map(repr, row)) for row in np.asarray(matrix).tolist())
    return octave(name, "matrix", f"# rows: {len(matrix)}\n# columns: {len(matrix[0])}\n{rows}")


def sparse(name, matrix):
    lines = [f"{i + 1} {j + 1} {matrix[i, j]:.17g}" for j, i in zip(*matrix.T.nonzero(), strict=True)]
    head = f"# nnz: {len(lines)}\n# rows: {len(matrix)}\n# columns: {len(matrix[0])}\n"
    return octave(name, "sparse matrix", head + "\n".join(lines))


def struct(name, *fields):
    return f"# name: {name}\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: {len(fields)}\n{''.join(fields)}\n\n"


INNER = full("b", [[7], [7]])
BYSTANDERS = [
    "# name: order\n# type: lazy_index\n" + full("index_value", [[2], [1]]),
    "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n" + full("<cell-element>", [[1]]),
    "# name: o\n# type: class\n# classname: model\n# length: 1\n" + INNER,
    f"# name: f\n# type: function handle\n@<anonymous>\n@(x) b{' + x' * 300}\n# length: 1\n" + INNER,
    "# name: g\n# type: function handle\n# subtype: scopedfunction\ng\n# rows: 1\n# columns: 1\n"
    + octave("<cell-element>", "sq_string", "# elements: 1\n# length: 1\ng"),
    octave("h", "function handle", "# subtype: simple\nsin"),
    octave("t", "string", "# elements: 1\n# length: 5\nGrüß"),
    octave("n", "null_matrix", "# rows: 0\n# columns: 0"),
]


@given(matrices(), st.sampled_from([full, sparse]), st.lists(st.sampled_from(BYSTANDERS), max_size=4), st.data())
def test_a_system_is_read_back_from_among_other_variables(matrix, form, others, data):
    parts = [form("A", matrix), full("b", matrix[:, :1]), struct("s", *others, INNER), *others]
    found = read_back("A.txt", "# Created by Octave\n" + "".join(data.draw(st.permutations(parts))))
    assert (dense(found.A), found.b.tolist()) == (matrix.tolist(), matrix[:, 0].tolist())


def test_a_lazy_index_is_its_numbers(reading):
    assert reading(full("A", np.eye(2)) + BYSTANDERS[0], rhs_variable="order")[1] == [2, 1]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ("# name: u\n# type: novelty\n" + INNER, "unknown type novelty"),
        (octave("t", "string", f"# elements: 1\n# length: {len(INNER) + 1}\n\n{INNER}"), "looks like another variable"),
    ],
)
def test_a_part_is_never_taken_for_a_variable(reading, other, message):
    with pytest.raises(InputError, match=message):
        reading(full("A", np.eye(2)) + other)

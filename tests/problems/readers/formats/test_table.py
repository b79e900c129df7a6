import gzip

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import read, read_vector
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import matrices, read_back

A = [[1.5, -2, 3], [4, 0.25, 600]]
CLEAN = "1.5,-2,3\n4,0.25,600\n"


@pytest.fixture
def save(tmp_path):
    def write(content, name="A.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("Größe,b,c\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("-", "−"),
        *(CLEAN.replace(",", delimiter) for delimiter in ("\t", "   ", ", ", ";", "|")),
        "1,5;-2;3\n4;0,25;600",
        "1,5 -2 3\n4 0,25 600",
        "1.5 -2\t3\n4 0.25\t600",
        '"1,5","-2","3"\n"4","0,25","600"',
        "Run 3, May\n\nx1,x2,x3\n" + CLEAN,
        "Matrix of size 2 by 3\n1.5 -2 3\n4 0.25 600",
        "# a, b\n1.5,-2,3 # first\n\n,,\n% more\n4,0.25,600\n\n",
        "0.15D+01 -2d0 +3.\n4 .25 6.0E2",
        ",0,1,2\n0,1.5,-2,3\n1,4,0.25,600",
        '"","V1","V2","V3"\n"a",1.5,-2,3\n"b",4,0.25,600',
        '"V1" "V2" "V3"\n"1" 1.5 -2 3\n"2" 4 0.25 600',
    ],
)
def test_forms_of_one_table(save, content):
    contents = read(save(content))
    assert contents.A.tolist() == A
    assert contents.b is None


def test_gzip_and_unusual_names(save):
    assert read(save(gzip.compress(CLEAN.encode()), "données 1.CSV.GZ")).A.tolist() == A


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1,2\n3,4", {}, [[1, 2], [3, 4]]),
        ("1.234,5;2\n3;4", {}, [[1234.5, 2], [3, 4]]),
        ("1,234;2", {"decimal": "comma"}, [[1.234, 2]]),
        ("1,234;2", {"decimal": "point"}, [[1234, 2]]),
        ("1.234,2\n3,4", {"decimal": "comma"}, [[1.234, 2], [3, 4]]),
        ("0,1,2\n" + CLEAN, {"header": 1}, A),
        ("0,1,2\n" + CLEAN, {"header": 0}, [[0, 1, 2], *A]),
        (" 0 1\n0 5 6\n1 7 8", {"header": 1}, [[5, 6], [7, 8]]),
        (",a,b\n0,5,6\n1,7,8", {"header": 1}, [[5, 6], [7, 8]]),
        ("id,a\n1,5\n2,7", {"header": 1, "decimal": "point"}, [[1, 5], [2, 7]]),
    ],
)
def test_options_settle_doubts(save, content, options, expected):
    assert read(save(content), **options).A.tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,234;2\n3;4", "line 1, column 1: '1,234'.*problem.decimal=comma"),
        ("1,234\n2,500", "line 1: '1,234'.*problem.decimal=comma"),
        ("1,5;2\n3;4.5", "line 2, column 2 has '4.5'"),
        ("0,1,2\n" + CLEAN, "problem.header=1.*problem.header=0"),
        ("id,a,b\n1,5,6\n2,7,8", "number the rows"),
        ("1,2,3\n\n4,5\n", "line 3 has 2 entries but line 1 has 3"),
        ("1.5,x,3\n4,5,6", "line 1, column 2: 'x'.*problem.header=1"),
        ("abc 2\n4 5", "line 1, column 1"),
        ("about 1.5\n2\n3", "line 1 has 2"),
        *((f"{typo}\n2\n3", "line 1, column 1") for typo in ("1.O", "l.5", "O.5", "NaN", "#N/A", "-")),
        (",2,3\n4,5,6", "line 1, column 1: the cell is empty"),
        ("a,b,c\n1,2,\n3,4,", "line 2, column 3: the cell is empty"),
        ("1,2\n3,nan", "line 2, column 2"),
        ("1,2\n3,1_0", "line 2, column 2"),
        ("1,2\n3,inf", "row 2, column 2"),
        ("1,2\n3,1+2i", "complex"),
        ('"1","2"\n"3","4', "line 2.*quote"),
        ("", "empty"),
        ("a,b\n", "no rows"),
        (b"PK\x03\x04\0\0\x08\0", "binary"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "truncated"),
    ],
)
def test_faults_are_named(save, content, message):
    with pytest.raises(InputError, match=f"A.csv: .*{message}") as caught:
        read(save(content))
    assert "\n" not in str(caught.value)


def test_bad_paths_and_options(save, tmp_path):
    for path, options, message in [
        (tmp_path, {}, "directory"),
        (tmp_path / "absent.csv", {}, "no such file"),
        (save(CLEAN, "A.xlsx"), {}, "save it as"),
        (save(CLEAN), {"variable": "A"}, "leave out problem.variable"),
        (save(CLEAN), {"decimal": "coma"}, "did you mean 'comma'"),
        (save(CLEAN), {"header": -1}, "problem.header"),
        (save(CLEAN), {"header": 9}, "lower problem.header"),
    ]:
        with pytest.raises(InputError, match=message):
            read(path, **options)


@pytest.mark.parametrize("content", ["0\n2\ninf", "0,2,+Inf", "b\n0\n2\nInf", ",0\n0,0\n1,2\n2,inf"])
def test_vectors(save, content):
    assert read_vector(save(content)).tolist() == [0, 2, np.inf]


def test_a_column_of_decimal_commas_needs_the_option(save):
    path = save("b\n1,5\n2\n-3,25")
    assert read_vector(path, decimal="comma").tolist() == [1.5, 2, -3.25]
    with pytest.raises(InputError, match="line 2.*problem.decimal=comma"):
        read_vector(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [(CLEAN, "one row or one column"), ("1\n-inf", "row 2"), ("0\n1.5\n2.0", "pandas")],
)
def test_bad_vectors(save, content, message):
    with pytest.raises(InputError, match=message):
        read_vector(save(content))


@given(matrices(), st.sampled_from([",", ";", "\t", " ", "|"]), st.booleans(), st.booleans(), st.booleans())
def test_what_pandas_writes_is_read_back(matrix, delimiter, comma, names, quoted):
    frame = pd.DataFrame(matrix).add_prefix("x")
    decimal = "," if comma and delimiter == ";" and matrix.shape[1] > 1 else "."
    text = frame.to_csv(sep=delimiter, decimal=decimal, header=names, index=False, quoting=int(quoted))
    said = {"decimal": "comma" if decimal == "," else "point"} if delimiter == ";" else {}
    assert read_back("A.csv", text, **said).A.tolist() == matrix.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "1,234.5,7\n2,045.5,8",
        "7,1,234\n8,12,000",
        "1 234,5 7\n2 045,5 8",
        "1\N{NARROW NO-BREAK SPACE}234.5 7\n2\N{NO-BREAK SPACE}045.5 8",
        "x,y\n1,234.5,7\n8,2,345.5",
    ],
)
def test_a_number_that_its_thousands_separator_has_split(save, text):
    with pytest.raises(InputError, match="may be one number.*problem.decimal=point"):
        read(save(text))
    assert read(save(text), decimal="comma" if ",5 " in text else "point").A.shape == (2, 3)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1,234.5,7\n2,345.5,8", "'1,234' on line 1 is read as two numbers"),
        ("1,5,2,25\n3,05,4,5", "decimal commas"),
        ("x,y\n1,5,2,25\n3,1,4,5", "decimal commas"),
        ("255,007,001\n100,020,200", None),
        ('"1,234.5",7\n"2,045.5",8', None),
        ("1, 234.5\n2, 345.5", None),
        ("1,2,300\n4,5,6", None),
        ("1.5,200.5\n2.5,300.5", None),
    ],
)
def test_a_split_that_is_only_possible_is_noted(reading, text, note):
    notes = reading(text, layout="table")[2]
    assert note in notes if note else notes == ""

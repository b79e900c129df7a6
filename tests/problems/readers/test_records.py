import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kaczbench.problems.readers import plain_numbers, read_records
from kaczbench.problems.support.errors import InputError
from tests.helpers.files import read_back

COLUMNS = ("problem", "value")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('problem,value\n"a, b",1', 2),
        ('sep=;\nTable 1; values\n# note\n\n; Value ;PROBLEM;\n;;;\n;1;a, b;\n# the "end', 7),
        ("# problem\tvalue\r\na, b\t1\r\nproblem\tvalue\r\n", 2),
        ("| problem | value |\n| --- | --: |\n| a, b | 1 |", 3),
        (',problem,value\n0,"a,\nb",1', 2),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_forms_of_one_record(tmp_path, text, line, encoding):
    (path := tmp_path / "p.csv").write_bytes(text.encode(encoding))
    assert read_records(path, COLUMNS) == [(line, {"problem": "a, b", "value": "1"})]


def test_other_columns_are_kept(tmp_path):
    (path := tmp_path / "p.csv").write_text("problem,value,Note\na,1,x\nb,2")
    assert [record.cells["note"] for record in read_records(path, COLUMNS)] == ["x", ""]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem,valeu\na,1", "line 1 lacks value"),
        ("a,1", "no header"),
        ("problem,value\n", "no rows"),
        ("problem,value,value\na,1,2", "two columns"),
        ("problem,value\na,1,5", "line 2 has more cells"),
        ("problem,value\na", "line 2 ends before its value"),
        ('problem,value\n"a,1\nb,2', "line 2.*quote"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    (path := tmp_path / "p.csv").write_text(text)
    with pytest.raises(InputError, match=f"p.csv: .*{message}"):
        read_records(path, COLUMNS)


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        (["1,50", "1.234,0", "−2"], ["1.50", "1234.0", "-2"]),
        (["1,234", "0.50", "12 345"], ["1234", "0.50", "12345"]),
        (["1.2e+03", "1.2×10^3", "1.20 × 10⁻³", "10^{-6}", "1D2"], ["1.2e+03", "1.2e3", "1.20e-3", "1e-6", "1e2"]),
    ],
)
def test_numbers_keep_their_digits(printed, plain):
    assert plain_numbers("p.csv", list(enumerate(printed, start=2))) == plain


def test_doubtful_numbers_name_their_line(tmp_path):
    (path := tmp_path / "p.csv").write_text("problem;value\na;5\nb;1.234")
    for text in ("1.234", "1,234", "n/a", ""):
        with pytest.raises(InputError, match=f"p.csv: line 3: '{text}'"):
            plain_numbers(path, [(2, "5"), (3, text)])
    assert plain_numbers(path, [(3, "1.234")], "comma") == ["1234"]


CELL = st.lists(st.sampled_from(["é", "1", " b", *',;"|']), max_size=5).map(lambda parts: "a" + "".join(parts))


@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=4), st.sampled_from(",;\t|"), st.booleans())
def test_what_the_csv_module_writes_is_read_back(rows, delimiter, quoted):
    csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=int(quoted)).writerows([COLUMNS, *rows])
    records = read_back("p.csv", text.getvalue(), read_records, required=COLUMNS)
    assert [tuple(record.cells.values()) for record in records] == rows

"""Tables that are ready to paste."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from kaczbench.reports import maths
from kaczbench.reports.tables import characters
from kaczbench.reports.tables.table import Table
from tests.helpers.labels import FORMULAS, NOT_FORMULAS

HOSTILE = r"=<script>alert(1)</script> & $\input{a}$ | 100% \input{a} [b] é β"
TABLE = Table(HOSTILE, ["", HOSTILE], [[[HOSTILE, "-0.5"], ["[x]", ">7"]]], [HOSTILE])


def compiles(folder, *tables):
    body = "\n\\clearpage\n".join(table.latex for table in tables)
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}"
    (folder / "t.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    return subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], cwd=folder, capture_output=True).returncode == 0


def test_names_stay_text():
    rows = list(csv.reader(io.StringIO(TABLE.csv)))
    assert rows[1][:2] == ["'" + HOSTILE, "-0.5"]
    assert {len(row) for row in rows} == {3}
    assert not re.search(r"(?<!\\)[<$][s\\]", TABLE.markdown)
    assert {len(re.findall(r"(?<!\\)\|", line)) for line in TABLE.markdown.splitlines() if line[:1] == "|"} == {3}
    assert r"\& \$\textbackslash{}input\{a\}\$ $|$ 100\% \textbackslash{}input\{a\} {[}b{]} é $\beta$" in TABLE.latex
    assert "<script" not in TABLE._repr_html_()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
def test_every_symbol_and_every_refusal_compiles(tmp_path):
    commands = [rf"\{name}" + "{x}" * form.count("{}") for name, form in maths.COMMANDS.items()]
    spans = [*FORMULAS, *NOT_FORMULAS, *commands, *(rf"a\{name} b" for name in maths.SYMBOLS)]
    every = Table("$x$", [""], [[[f"${tex}$"] for tex in spans]], label="a b#{")
    assert compiles(tmp_path, TABLE, every)
    assert not compiles(tmp_path, replace(every, names=0, groups=[[["a", "b"]]]))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
def test_every_european_letter_compiles(tmp_path):
    latin = [chr(point) for point in range(0xC0, 0x17F) if chr(point) not in "ĦħĸŉŦŧ"]
    letters = " ".join([*latin, *characters.WRITTEN, *"șțȘȚάέήίόύώΐΆΏ⁰ⁿ₀ᵢ"])
    table = Table(letters, [""], [[[f"${sign}x$"] for sign in maths.CHARACTERS]])
    assert "U+" not in table.latex
    assert compiles(tmp_path, table)
    assert b"Missing character" not in (tmp_path / "t.log").read_bytes()

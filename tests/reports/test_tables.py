"""Tables that are ready to paste, and maths in labels."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from kaczbench.reports import maths
from kaczbench.reports.plots import words
from kaczbench.reports.tables.table import Table
from kaczbench.solvers import InputError
from tests.helpers.runs import made_up

HOSTILE = r"=<script>alert(1)</script> & $\input{a}$ | 100% \input{a} [b] é β"
TABLE = Table(HOSTILE, ["", HOSTILE], [[[HOSTILE, "-0.5"], ["[x]", ">7"]]], [HOSTILE])
FORMULAS = {
    r"\theta=1/2": "θ=1/2",
    r"\|Ax-b\|_2 \le 10^{-6}": "‖Ax-b‖_2 ≤ 10^-6",
    r"\frac{1}{1+\xi}": "1/(1+ξ)",
    r"\tfrac12 \mathbb{R}^n": "1/2 R^n",
    r"x_\mathrm{true}^\top": "x_true^T",
    r"\left\lfloor m/\beta \right\rfloor": "⌊ m/β ⌋",
    r"\sigma_{\min}(A) > |t|": "σ_min(A) > |t|",
}
NOT_FORMULAS = [
    *(
        r"\input{/etc/passwd}",
        r"\write18{ls}",
        r"\csname input\endcsname a",
        "^^5cinput a",
        r"\def\x{1}",
        r"\catcode`a",
    ),
    *(r"\openin1=a", r"\foo", r"\frac{1}", "x^", "x^1^2", "{x", "x}", "a%b", "a&b", "a#b", r"\left(x", r"\\", "é"),
]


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


@pytest.mark.parametrize(("tex", "plain"), FORMULAS.items())
def test_maths_is_maths_and_the_rest_is_text(tex, plain):
    label = f"a_b(${tex}$) 5%"
    table = Table("", [label], [])
    assert rf"a\_b(${tex}$) 5\%" in table.latex
    assert maths.plain_text(label) == f"a_b({plain}) 5%"
    assert table.markdown.splitlines()[2].count("|") == 2
    assert words.safe(label).count(r"\$") == 0


@pytest.mark.parametrize("tex", NOT_FORMULAS)
def test_anything_else_between_dollars_is_text(tex):
    assert list(maths.pieces(f"${tex}$")) == [f"${tex}$"]


def test_prices_are_text():
    assert r"\$5 or \$6" in Table("$5 or $6", [""], []).latex
    assert words.safe("$5 or $6") == r"\$5 or \$6"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
def test_every_symbol_and_every_refusal_compiles(tmp_path):
    commands = [rf"\{name}" + "{x}" * form.count("{}") for name, form in maths.COMMANDS.items()]
    spans = [*FORMULAS, *NOT_FORMULAS, *commands, *(rf"a\{name} b" for name in maths.SYMBOLS)]
    every = Table("$x$", [""], [[[f"${tex}$"] for tex in spans]], label="a b#{")
    assert compiles(tmp_path, TABLE, every)
    assert not compiles(tmp_path, replace(every, names=0, groups=[[["a", "b"]]]))


RESULTS = made_up(
    {
        ("p", "RK"): [100, 110, 120],
        ("p", r"GRK($\theta=1/2$)"): [20, 22, 24],
        ("p", "slow"): [-900, -900, -900],
        ("q", "RK"): [-500, -500, -500],
        ("q", r"GRK($\theta=1/2$)"): [50, 40, 60],
        ("q", "slow"): [-900, -900, -900],
    },
    title="Three methods",
)


def line(table, name):
    return [row[2:] for row in table.rows if row[1] == name]


def test_a_speed_up_is_a_bound_where_a_run_was_capped():
    table = RESULTS.table(speedup="rk")
    assert line(table, "speed-up") == [["1.00", ""], ["5.00", ">10.0"], ["<0.122", ""]]
    with pytest.raises(InputError, match="did you mean 'RK'"):
        RESULTS.table(speedup="RKK")


def test_only_the_best_solved_entry_is_bold():
    table = RESULTS.table(bold=True, rows=["IT"])
    assert re.findall(r"\\textbf\{(.*?)\}", table.latex) == ["22", "50"]
    assert "| **22** | **50** |" in table.markdown
    assert "textbf" not in RESULTS.table().latex


def test_rows_are_chosen():
    table = RESULTS.table(rows=["IT", "spread"], versus="RK", measure="iterations", transpose=True)
    assert table.rows[:3] == [
        ["p", "IT", "110", "22", ">900 (0/3)"],
        ["", "IT spread", "105–115", "21–23", "900–900"],
        ["", "vs RK", "", "win", "loss"],
    ]


def test_the_caption_is_clean():
    latex = RESULTS.table(label="tab:mine").latex
    assert "\\caption{Three methods}\n\\label{tab:mine}" in latex
    assert r"$\|x-x_*\|_2^2/\|x_*\|_2^2 \le 10^{-6}$" in latex
    assert r"GRK($\theta=1/2$)" in latex


def test_a_library_s_own_count_is_marked_and_drawn_as_one_point(cli):
    cli("-m solver=skm,highs_simplex problem=gaussian problem.m=200 problem.n=10 out=o")
    from kaczbench.reports import load

    results = load("o")
    assert ["†" in row[0] for row in line(results.table(), "IT")] == [False, True]
    drawn = {each.get_label(): len(each.get_xdata()) for each in results.figure().axes[0].lines}
    assert drawn == {"skm": 200, "highs_simplex": 1}

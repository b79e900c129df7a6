"""The lines of a run's table."""

import re

import pytest

from kaczbench.reports import Results, load
from kaczbench.reports.tables.table import Bold
from kaczbench.solvers import InputError
from tests.helpers.runs import made_up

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
    results = load("o")
    assert ["†" in row[0] for row in line(results.table(), "IT")] == [False, True]
    drawn = {each.get_label(): len(each.get_xdata()) for each in results.figure().axes[0].lines}
    assert drawn == {"skm": 200, "highs_simplex": 1}


def test_a_table_honours_the_mean():
    counts = {("p", "A"): [10, 10, 100], ("p", "B"): [20, 20, 20], ("p", "C"): [1, 1, -4]}
    for statistic, shown, best in (("median", ["10", "20", "1 (2/3)"], 2), ("mean", ["40", "20", ">2 (2/3)"], 1)):
        table = made_up(counts, statistic=statistic).table(rows=["IT"], bold=True)
        assert [row[2] for row in table.rows] == shown
        assert [k for k, row in enumerate(table.rows) if isinstance(row[2], Bold)] == [best]
        assert f"{statistic}s of 3 trials" in table.notes[0]


def test_a_time_that_does_not_compare_neither_wins_nor_loses():
    made = made_up({("p", "A"): [10, 11, 12], ("p", "B"): [50, 52, 54]}, claims=[{"text": "t", "winner": "A"}])
    trials = made.trials.assign(compiled=[True, False, True] + [True] * 3)
    results = Results.of(made.run, {"trials": trials.to_dict("records")})
    table = results.table(rows=["CPU"], versus="B", bold=True)
    assert table.rows == [["A", "CPU", "~0.0110"], ["B", "CPU", "0.0520"]]
    assert [isinstance(row[2], Bold) for row in table.rows] == [False, True]
    assert ["", "vs B", "win"] in results.table(versus="B", measure="iterations").rows
    assert (list(made.claims["measure"]), list(results.claims["measure"])) == (
        ["iterations", "own", "paper"],
        ["iterations"],
    )

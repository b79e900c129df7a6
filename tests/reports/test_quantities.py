"""Errors and metrics in tables, figures, claims and verdicts."""

from pathlib import Path

import numpy as np
import pytest

from kaczbench.reports.judging.pairs import lead
from kaczbench.reports.tables.table import Bold
from kaczbench.runners import run
from kaczbench.solvers import InputError

NOISY = {"name": "gaussian", "m": 80, "n": 8, "noise": 0.2, "label": "noisy"}


def nearness(x, system):
    return -abs(x - system.truth).max()


nearness.more_is_better = True


def spent(**settings):
    """CGLS reaches the least-squares solution, and RK stays at its horizon."""
    grid = {"solvers": ["rk", "cgls"], "problems": [NOISY], "metrics": ["psnr", nearness], "trials": 6, "jobs": 1}
    return run(**grid | {"budget": {"passes": 12}, "stop": {"tol": 0}} | settings)


def cells(table):
    return {(group[0][0], row[1]): row[2] for group in table.groups for row in group}


def test_a_spent_budget_is_a_result_and_its_errors_are_compared():
    results = spent()
    table = results.table()
    bold = {key for key, text in cells(table).items() if isinstance(text, Bold)}
    assert bold == {("cgls", line) for line in ("error to truth", "PSNR (dB)", "nearness")}
    assert cells(table)["cgls", "vs rk"] == cells(results.table(measure="nearness"))["cgls", "vs rk"] == "win"
    assert cells(results.table(measure="psnr", versus="cgls"))["rk", "vs cgls"] == "loss"
    assert not any(mark in table.csv for mark in (">", "/6)"))
    assert "with a budget of 12 passes}" in table.latex
    figure = results.figure(plot="curves", x="passes", y="nearness")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["rk", "cgls"]
    assert figure.axes[0].lines[1].get_ydata()[-1] == pytest.approx(results.summary["nearness_median"][1], rel=0.05)


def test_a_method_that_the_budget_does_not_hold_wins_nothing():
    table = spent(solvers=["rk", "lstsq"], budget={"passes": 2}).table()
    assert isinstance(cells(table)["rk", "error to truth"], Bold)
    assert ("lstsq", "vs rk") not in cells(table)
    assert "Not held to the budget, and so not compared with the others: lstsq." in table.notes


def test_claims_and_published_numbers_may_be_of_metrics():
    ours = spent().summary["psnr_median"][1]
    rows = [f"noisy,cgls,PSNR,{ours:.1f}", "noisy,rk,psnr,99", "noisy,rk,nearness,-50"]
    Path("numbers.csv").write_text("\n".join(["problem,label,quantity,value", *rows]))
    claims = [
        {"text": "by default", "winner": "cgls"},
        {"text": "sharper", "winner": "cgls", "measures": ["psnr"]},
        {"text": "fewer steps", "winner": "cgls", "measures": ["iterations"], "until": {"psnr": 18}},
    ]
    results = spent(claims=claims, published="numbers.csv")
    assert results.claims[["claim", "measure", "verdict"]].to_numpy().tolist() == [
        ["by default", "truth_error", "holds"],
        ["sharper", "psnr", "holds"],
        ["sharper", "published", "fails"],
        ["fewer steps", "iterations", "holds"],
    ]
    shown = cells(results.table())
    assert [shown[label, "paper PSNR (dB)"] for label in ("rk", "cgls")] == ["99 differs", f"{ours:.1f} match"]
    assert "PSNR (dB)" in (results.folder / "claims.md").read_text()


def test_success_is_the_share_of_trials_that_met_the_rule():
    problem = {"name": "gaussian", "m": [4, 18], "n": 20, "sparsity": [1, 6], "rhs": "consistent"}
    stop, solver = {"rule": "truth", "tol": 1e-4}, {"name": "sparse_kaczmarz", "lam": 3}
    results = run(solver=solver, problems=[problem], stop=stop, budget={"iterations": 5000}, trials=4, jobs=1)
    shares = (results.trials["truth_error"] <= 1e-4).to_numpy().reshape(2, 2, 4).mean(axis=2)
    assert (shares[0, 1], shares[1, 0]) == (0, 1)
    image = results.figure(plot="heatmap", x="m", y="sparsity", z="success").axes[0].images[0]
    np.testing.assert_array_equal(image.get_array(), shares.T)
    assert ["", "error to truth"] not in [row[:2] for row in results.table(measure="error").rows]  # it is the error


def test_a_metric_without_a_value_says_what_it_needs():
    results = run(solver="rp", problem={"name": "gaussian", "m": 40, "n": 4}, metrics="psnr", jobs=1)
    assert "PSNR" not in results.table().markdown
    with pytest.raises(InputError, match="needs a true signal"):
        results.figure(plot="curves", y="psnr")


@pytest.mark.parametrize(("better", "worse"), [(1, 2), (0, 1), (-2, -1), (-1, 1), (-np.inf, 3), (3, np.inf)])
def test_a_lead_has_the_right_sign_for_any_numbers(better, worse):
    a, b = np.array([better], float), np.array([worse], float)
    assert 0 < lead(a, b, False)[0] == pytest.approx(lead(b, a, True)[0]) == pytest.approx(-lead(b, a, False)[0])
    assert lead(a, a, False)[0] == 0

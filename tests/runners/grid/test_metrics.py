"""Metrics and budgets, from the settings of a run to its stored trials."""

from pathlib import Path

import numpy as np
import pytest

from kaczbench.problems import System
from kaczbench.reports import load
from kaczbench.runners import run
from kaczbench.runners.grid.product import grid
from kaczbench.runners.settings.keywords import from_keywords
from kaczbench.solvers import InputError, method

NOISY = {"name": "gaussian", "m": 60, "n": 6, "noise": 0.1}
SMALL = {"solvers": ["rk"], "problems": [NOISY], "budget": {"iterations": 30}, "jobs": 1}
MISS = "def miss(x, system):\n    return {} * abs(x - system.truth).max()\n"


def miss(x, system):
    return abs(x - system.truth).max()


def named(name):
    def metric(x, system):
        return 0.0

    metric.__name__ = name
    return metric


@method(solves="equations")
def undeclared(A, b, x, rng, *, budget=1.0, metrics=1.0):
    while True:
        i = rng.integers(b.size)
        x = x + budget * metrics * (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]
        yield x


def test_each_metric_has_its_columns_and_its_direction_on_disk():
    run(**SMALL, metrics=["psnr", "support", miss], trials=3, out="o")
    results = load("o")
    x, truth = results.solutions.loc[0, ["x", "exact"]]
    first = results.trials.iloc[0]
    assert first["miss"] == abs(x - truth).max()
    assert first["psnr"] == pytest.approx(10 * np.log10(np.ptp(truth) ** 2 / np.mean((x - truth) ** 2)))
    assert (first["support"], first["status"], first["iterations"]) == (6, "budget", 30)
    assert results.curves.query("trial == 0")["miss"].iloc[[0, -1]].tolist() == [abs(truth).max(), first["miss"]]
    assert results.summary["miss_mean"][0] == pytest.approx(results.trials["miss"].mean())
    assert (results.metrics["psnr"], results.metrics["miss"]) == (True, False)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        *(({"metrics": [named(name)]}, "has a meaning") for name in ("error", "cpu", "success", "rse", "psnr", "IT")),
        ({"metrics": [named("a"), named("a")]}, "two metrics have the name a"),
        ({"metrics": ["pnsr"]}, "psnr"),
        ({"metrics": ["absent.py:f"]}, "cannot read absent.py"),
        ({"view": {"rows": ["psnr"]}}, "add it to metrics"),
        ({"claims": [{"text": "t", "winner": "rk", "measures": ["mis"]}], "metrics": miss}, "miss"),
        ({"budget": {"pases": 3}}, "passes"),
        ({"budget": {"passes": -1}}, "passes"),
        ({"budget": 60}, "budget must hold keys and values"),
    ],
)
def test_bad_settings_are_refused_before_any_trial(settings, message):
    with pytest.raises(InputError, match=message):
        run(**SMALL | settings)
    assert not Path("results").exists()


def test_a_metric_is_a_rule_with_an_exact_count():
    exact = {"solvers": ["rk"], "problems": [NOISY | {"noise": 0}], "jobs": 1}
    stopped = run(**exact, stop={"rule": miss, "tol": 1e-3})
    trial = stopped.trials.iloc[0]
    before = run(**exact, metrics=[miss], budget={"iterations": int(trial["iterations"]) - 1}).trials.iloc[0]
    assert (trial["rule"], trial["status"]) == ("miss", "converged")
    assert trial["miss"] == trial["error"] <= 1e-3 < before["miss"]
    assert r"to PSNR (dB) $\ge 40$" in run(**exact, stop={"rule": "psnr", "tol": 40}).table().latex


@pytest.mark.slow
def test_a_file_s_metric_reaches_the_workers_and_an_edit_is_seen(cli):
    line = "solver=rk problem=gaussian problem.m=60 problem.n=6 budget.passes=3 metrics=[mine.py:miss] trials=2 out=o"
    values = []
    for factor, jobs in ((1, 2), (2, 1)):
        Path("mine.py").write_text(MISS.format(factor))
        cli(f"{line} jobs={jobs}")
        values.append(load("o").trials["miss"].to_numpy())
    assert values[0].all()
    np.testing.assert_allclose(values[1], 2 * values[0])
    assert "2 of 2 trials are already stored" in cli(line).err


def test_a_metric_that_reads_a_changed_file_gets_no_old_trials():
    def weight(x, system):
        return float(Path("w.txt").read_text())

    for value in (1.0, 2.0):
        Path("w.txt").write_text(str(value))
        assert list(run(**SMALL, metrics=[weight], trials=2).trials["weight"]) == [value, value]


def test_a_system_s_noise_is_in_the_key_of_its_trials_but_not_in_their_seed():
    A = np.random.default_rng(0).standard_normal((60, 6))
    systems = [System(A, A.sum(axis=1), "equations", noise=noise) for noise in (1.0, 1e-3, None)]
    loose, tight = (run(solver="rk", problem=one, stop="discrepancy", jobs=1).trials.iloc[0] for one in systems[:2])
    assert loose["iterations"] < tight["iterations"]
    assert loose["seed"] == tight["seed"] == run(solver="rk", problem=systems[2], jobs=1).trials["seed"][0]
    assert loose["tol"] == 1.01


def test_a_method_s_own_parameters_may_have_the_names_of_the_new_settings():
    results = run(**SMALL | {"solvers": [{"name": undeclared, "budget": 0.0, "metrics": 1.0}]}, metrics="support")
    assert results.trials.loc[0, ["iterations", "support"]].tolist() == [30, 0]


def test_a_budget_of_passes_tells_a_numpy_method_what_it_lacks():
    with pytest.warns(RuntimeWarning, match="call declare_work"):
        run(**SMALL | {"solvers": [undeclared], "budget": {"passes": 5}})


def test_metrics_join_an_experiment_s_and_a_budget_replaces_its_own():
    experiment = from_keywords("standard/tomography", {"metrics": "support", "budget": {"iterations": 5}})
    assert (experiment.metrics, experiment.budget) == (["psnr", "support"], {"iterations": 5})
    assert not experiment.follows_protocol


def test_a_quick_run_plants_no_more_entries_than_x_has():
    problems = [{"name": name, "n": 100, "sparsity": 30} for name in ("gaussian", "phillips")]
    cells = grid(from_keywords(None, {"solver": "cgls", "problems": problems, "scale": "quick"}))
    assert [cell.problem.description()["sparsity"] for cell in cells] == [10, 10]

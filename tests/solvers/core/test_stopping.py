"""Budgets, metrics as rules, and the discrepancy principle."""

import numpy as np
import pytest

from kaczbench.problems import System, load
from kaczbench.problems.metrics import as_metric
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import InputError, declare_work, method, solve
from kaczbench.solvers.api import as_method, run
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.steppers import Spent, Stepper
from kaczbench.solvers.core.stopping import Budget, Stop
from tests.helpers.systems import normal

A, X = normal(300, 20), normal(20)
EXACT, NOISY = System(A, A @ X, "equations", truth=X), System(A, A @ X + normal(300), "equations", truth=X)


def measured(solver, system, budget=None, metrics=(), **stop):
    found = as_method(solver)
    recording = Recording(metrics=tuple(map(as_metric, metrics)))
    parameters = bind(found.name, found.setup, {})
    return run(found, parameters, system, Stop.of(**stop), 0, recording, budget=budget and Budget(**budget))


@method(solves="equations")
def landweber(A, b, x, rng, *, declares=True):
    while True:
        if declares:
            declare_work(2 * A.size)
        yield (x := x + 1e-4 * A.T @ (b - A @ x))


@pytest.mark.parametrize("solver", ["rk", "skm", "lbfgs", landweber])
def test_a_run_ends_at_the_first_iterate_that_spends_its_budget(solver):
    result = measured(solver, NOISY, {"passes": 9})
    before = measured(solver, NOISY, {"iterations": result.iterations - 1})
    assert (result.status, result.message, before.status) == ("budget", "", "budget")
    assert before.passes < 9 <= result.passes
    assert before.iterations == result.iterations - 1


def test_a_budget_of_time_lifts_the_default_cap(monkeypatch):
    system, per_step = System([[1.0], [1.0]], [0, 1], "equations"), 2.0**-25
    monkeypatch.setattr(Stepper, "spent", property(lambda s: Spent(s.iterations, s.iterations * per_step)))
    result = measured("rk", system, {"seconds": 0.125})
    assert (result.status, result.iterations) == ("budget", 2**22)


def test_the_rule_still_ends_a_run_and_a_method_that_rests_has_spent_its_budget():
    assert measured("rk", EXACT, {"passes": 1e6}).status == "converged"
    assert measured("cgls", NOISY, {"iterations": 500}).status == "budget"


def test_a_method_without_passes_cannot_spend_them():
    silent = method(solves="equations")(lambda A, b, x, rng: (yield from landweber.setup(A, b, x, rng, declares=False)))
    with pytest.raises(InputError, match="has no passes"):
        measured(silent, NOISY, {"passes": 9})


def largest_miss(x, system):
    return abs(x - system.truth).max()


@pytest.mark.parametrize("solver", ["rk", "gskm", "lbfgs"])
@pytest.mark.parametrize(("rule", "tol"), [(largest_miss, 1e-3), ("psnr", 60)])
def test_a_metric_as_the_rule_gives_an_exact_count(solver, rule, tol):
    seen = []
    solve(A, A @ X, solver, kind="equations", callback=seen.append)
    decibels = 10 * np.log10(np.ptp(X) ** 2 / np.mean((np.array(seen) - X) ** 2, axis=1))
    passes = decibels >= tol if rule == "psnr" else np.abs(np.array(seen) - X).max(axis=1) <= tol
    result = solve(A, A @ X, solver, kind="equations", truth=X, stop=rule, tol=tol)
    assert (result.status, result.iterations, result.exact) == ("converged", passes.argmax() + 1, True)


def test_each_sample_has_the_metrics_and_they_can_change_nothing():
    def spoils_x(x, system):
        x[:] = 0
        return 1

    result = measured("rk", EXACT, metrics=[spoils_x, largest_miss, "support"])
    assert result.iterations == measured("rk", EXACT).iterations
    assert result.curve[0].metrics == {"spoils_x": 1, "largest_miss": abs(X).max(), "support": 0}
    assert result.curve[-1].metrics["largest_miss"] == abs(result.x - X).max()
    with pytest.raises(InputError, match="the metric .* failed: ValueError: .*read-only"):
        measured("rk", EXACT, metrics=[lambda x, system: system.truth.fill(0)])
    with pytest.raises(InputError, match="must return one real number"):
        measured("rk", EXACT, metrics=[lambda x, system: x])


def test_the_discrepancy_principle():
    clean, noisy = (load("gaussian", m=200, n=100, rhs="consistent", noise=level) for level in (0, 0.1))
    assert noisy.noise == pytest.approx(np.linalg.norm(noisy.b - noisy.A @ noisy.truth))
    result = measured("cgls", noisy, rule="discrepancy")
    before = measured("cgls", noisy, {"iterations": result.iterations - 1})
    residuals = [np.linalg.norm(noisy.A @ r.x - noisy.b) for r in (result, before)]
    assert residuals[0] <= 1.01 * noisy.noise < residuals[1]
    with pytest.raises(InputError, match="needs the size of the noise"):
        measured("cgls", clean, rule="discrepancy")

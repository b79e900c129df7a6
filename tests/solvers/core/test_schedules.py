"""`solve(..., measure=False)`: a verified answer, the same errors, and no copy of A."""

import numpy as np
import pytest

from kaczbench.solvers import InputError, method, solve
from kaczbench.solvers.core.stopping import Criterion
from kaczbench.solvers.registry import find, names
from tests.helpers.systems import KINDS, error, normal, problem, right_side


@pytest.mark.parametrize("name", names())
def test_every_method_gives_a_verified_answer(name):
    A, b, x0, kind = problem(name)
    result = solve(A, b, name, x0=x0, tol=1e-6, measure=False)
    assert (result.status, result.curve, result.exact) == ("converged", [], False)
    assert error(A, b, result.x, kind) <= 1e-6
    assert name == "hildreth" or result.error == pytest.approx(error(A, b, result.x, kind), abs=1e-14)
    if find(name).style == "compiled":  # the same steps, and not many more
        assert result.iterations <= 1.5 * solve(A, b, name, x0=x0, tol=1e-6).iterations + 1000


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stop", ["relative", "absolute", "initial", "max_violation", "normal"])
def test_each_rule_means_what_it_does_in_a_measured_run(stop, kind):
    if (stop, kind) == ("normal", "inequalities"):
        return
    A, x0 = normal(3000, 30), normal(30, seed=4)
    options = {"kind": kind, "stop": stop, "x0": x0, "max_iter": 1, "tol": 0}
    quick, measured = (solve(A, right_side(A, kind) + normal(3000), measure=m, **options) for m in (False, True))
    assert quick.error == pytest.approx(measured.error, rel=1e-12, abs=1e-14)


def test_full_tests_are_few(monkeypatch):
    A, tested, error = normal(3000, 30), [], Criterion.error
    monkeypatch.setattr(Criterion, "error", lambda self, *given: tested.append(1) or error(self, *given))
    result = solve(A, A @ normal(30), "rk", measure=False)
    assert result.iterations > 1000
    assert len(tested) <= 3


def test_limits_and_the_callback():
    A, b, _, _ = problem("skm")
    capped = solve(A, b, "skm", max_iter=7, measure=False)
    assert (capped.status, capped.iterations) == ("max_iter", 7)
    np.testing.assert_allclose(capped.x, solve(A, b, "skm", max_iter=7).x, atol=1e-14)
    assert solve([[1], [-1]], [-1, -1], "rp", max_iter=10**15, max_seconds=0.05, measure=False).status == "timeout"
    seen = []
    stopped = solve(A, b, "skm", callback=lambda x: seen.append(x) or len(seen) == 7, measure=False)
    assert (stopped.status, stopped.iterations) == ("stopped", 7)
    assert np.array_equal(seen[-1], capped.x)


def test_a_method_s_own_parameter_outranks_the_keyword():
    @method(solves="equations")
    def mine(A, b, x, rng, *, measure: float = 1.0):
        while True:
            yield np.full_like(x, measure)

    result = solve([[1]], [0.5], mine, measure=0.5)
    assert result.status == "converged"
    assert result.curve
    with pytest.raises(InputError, match="measure must be true or false"):
        solve([[1]], [1], "rk", measure="no")


def test_a_method_that_never_yields_times_out():
    @method()
    def stuck(A, b, x, rng):
        while True:
            if x.size < 0:
                yield x

    assert solve([[1]], [-1], stuck, max_seconds=0.01, measure=False).status == "timeout"

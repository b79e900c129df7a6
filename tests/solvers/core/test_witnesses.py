"""The cheap tests of a measured run, against a full test of every iterate."""

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from kaczbench.problems import System, load
from kaczbench.problems.metrics import BUILT_IN
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import method, solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core.curve import Curve
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.steppers import KernelStepper
from kaczbench.solvers.core.stopping import Criterion, Stop
from kaczbench.solvers.core.witnesses import Renewal
from kaczbench.solvers.registry import find

LAYOUTS = pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])


def measured(name, system, stop, recording=None, **given):
    method = find(name)
    return run(method, bind(name, method.setup, given), system, stop, 0, recording or Recording())


def first_to_pass(name, system, stop, **given):
    method, criterion = find(name), Criterion(system, stop)
    steps = KernelStepper(method, bind(name, method.setup, given), system, 0)
    steps.prepare()
    if steps.floor is not None:
        criterion.tighten(steps.floor)
    while criterion.error(steps.x) > stop.tol:
        steps.advance_to(steps.iterations + 1)
    return steps.iterations


@pytest.mark.parametrize("rule", ["initial", "max_violation"])
def test_a_residual_that_swings_about_the_tolerance(monkeypatch, rule):
    system = load("correlated", m=1500, n=40, rhs="halfnormal", normalize=True, x0=10)
    stop, renewals, add = Stop(rule=rule, tol=2**-14), [], Renewal.refutes
    monkeypatch.setattr(Renewal, "refutes", lambda watch, x: renewals.append(1) or add(watch, x))
    result = measured("skm", system, stop, beta=30, delta=1.6)
    assert result.iterations == first_to_pass("skm", system, stop, beta=30, delta=1.6) > 500
    assert len(renewals) < 60


@pytest.mark.parametrize("rule", ["relative", "rse"])
@pytest.mark.parametrize("tol", [1e-2, 1e-5])
def test_long_sums_of_suspects_on_a_wide_matrix(rule, tol):
    system, stop = load("sparse", m=150, n=3000, density=0.002, rhs="consistent"), Stop(rule=rule, tol=tol)
    assert measured("rk", system, stop).iterations == first_to_pass("rk", system, stop)


@LAYOUTS
def test_a_floor_that_moves(layout):
    posed, stop = load("gaussian", m=100, n=10, rhs="slack", x0=3), Stop(tol=3e-2)
    system = System(layout(posed.A), posed.b, x0=posed.x0)
    assert measured("hildreth", system, stop).iterations == first_to_pass("hildreth", system, stop)


@pytest.mark.parametrize("tol", [0, 1e-15])
def test_a_run_that_ends_at_rounding_level(tol):
    system, stop = load("gaussian", m=100, n=10, rhs="slack", x0=1000), Stop(tol=tol)
    assert measured("skm", system, stop, beta=5, delta=1.3).iterations == first_to_pass(
        "skm", system, stop, beta=5, delta=1.3
    )


@LAYOUTS
@pytest.mark.parametrize("size", [1e-170, 1.0])
@pytest.mark.parametrize(
    ("name", "rhs", "rule"),
    [
        ("rp", "tight", "relative"),
        ("rp", "tight", "max_violation"),
        ("rk", "consistent", "max_violation"),
        ("rk", "consistent", "initial"),
        ("rek", "inconsistent", "normal"),
    ],
)
def test_samples_that_are_measured_together(name, rhs, rule, size, layout):
    posed, stop = load("gaussian", m=150, n=20, rhs=rhs), Stop(rule=rule, tol=1e-5)
    system = System(layout(posed.A), size * posed.b, posed.kind)
    curve = measured(
        name, system, stop, Recording(per_decade=40, metrics=(BUILT_IN["satisfied"],), iterates=True)
    ).curve
    criterion = Criterion(system, stop)
    assert Curve(criterion, Recording()).can_wait()
    assert [s.error for s in curve] == pytest.approx([criterion.error(s.x) for s in curve], rel=1e-8)
    shares = [np.mean(system.A @ s.x <= system.b) for s in curve]
    assert [s.satisfied for s in curve] == pytest.approx(shares, abs=2.5 / 150)  # rounding decides the last rows used


@settings(max_examples=300)
@given(
    seed=st.integers(0, 10**6),
    shape=st.tuples(st.integers(1, 40), st.integers(1, 12)),
    layout=st.sampled_from([np.asarray, sp.csr_array]),
    kind=st.sampled_from(["inequalities", "equations"]),
    rule=st.sampled_from(["relative", "absolute", "initial", "max_violation", "normal", "truth"]),
    digits=st.floats(1, 9),
    jitter=st.floats(0, 3),
)
def test_the_count_is_the_first_that_passes_on_any_path(seed, shape, layout, kind, rule, digits, jitter):
    """The iterates close in on a solution at random, so the rule may hold once and then fail again."""
    rng, tol, (m, n), norm = np.random.default_rng(seed), 10**-digits, shape, np.linalg.norm
    A, solution = rng.standard_normal(shape) * 10 ** rng.uniform(-2, 2, (m, 1)), rng.standard_normal(n)
    b, kind = A @ solution, "equations" if rule == "normal" else kind
    sizes = 10 ** (-np.arange(300) / 25 + jitter * rng.standard_normal(300) / 2)
    path = solution + sizes[:, None] * rng.standard_normal((300, n))

    def r(x):
        return np.maximum(A @ x - b, 0) if kind == "inequalities" else A @ x - b

    error = {
        "relative": lambda x: norm(r(x)) / norm(b),
        "absolute": lambda x: norm(r(x)),
        "initial": lambda x: norm(r(x)) / (norm(r(0 * x)) or 1),
        "max_violation": lambda x: abs(r(x)).max() / (abs(r(0 * x)).max() or 1),
        "normal": lambda x: norm(A.T @ r(x)) / norm(A.T @ b),
        "truth": lambda x: (norm(x - solution) / norm(solution)) ** 2,
    }[rule]

    @method(solves=kind)
    def wandering(A, b, x, rng):
        yield from path

    expected = next((k for k, x in enumerate([np.zeros(n), *path]) if error(x) <= tol), 300)
    assert solve(layout(A), b, wandering, stop=rule, tol=tol, truth=solution, max_iter=300).iterations == expected

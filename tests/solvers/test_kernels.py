"""Each kernel against the plain NumPy statement of its paper's formulas, given the same draws."""

from itertools import islice

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.statements import STATEMENTS
from kaczbench.problems import System, load
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers import solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core.primitives.momentum import Lazy
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.stopping import Stop
from kaczbench.solvers.inequalities.paskm import by_rule
from kaczbench.solvers.registry import find, names
from tests.helpers.stepping import stepper
from tests.helpers.systems import problem

VARIANTS = [
    *((name, {}) for name in STATEMENTS),
    ("motzkin", {"delta": 1.7}),
    ("skm", {"beta": 1, "delta": 0.4}),
    ("skm", {"beta": 7, "delta": 2}),
    *(("gskm", {"beta": 9, "delta": 0.7, "xi": xi}) for xi in (-0.4, 0.5, 1)),
    *(("paskm", {"beta": 9, "delta": 0.6, "rule": rule}) for rule in (30, 31, 32)),
    ("paskm", {"rule": 31, "mu1": 0.3}),
    ("paskm", {"alpha": 0.3, "omega": 0.5, "gamma": 1.2}),
    *(("grabp_a", {"w": 1, "theta": theta, "blocks": 7}) for theta in (0, 1)),
    ("grabp_a", {"p": 3, "theta": 0}),
    ("grabp_a", {"mu": 0.5, "theta": 0, "blocks": 1000}),
    ("grabp_c", {"alpha": 1, "blocks": 3, "p": 1, "theta": 0.1}),
    ("rmr", {"alpha": 1.3, "block_size": 7}),
    ("grmr", {"alpha": 0.8, "block_size": 1, "xi": 0.6}),
    *((name, {"block_order": order}) for name in ("rmr", "grmr") for order in ("uniform", "reshuffled")),
    ("hildreth", {"delta": 1.4}),
    *(("two_cut", {"block_size": 7, "relax": relax}) for relax in (0.3, 1, 1.9)),
    *((name, {"block_size": 7}) for name in ("block_kaczmarz", "rabk", "amrabk")),
    *(("cyclic", {"order": order}) for order in ("shuffled", "reshuffled")),
    *(("grk", {"theta": theta}) for theta in (0, 1)),
    ("reabk", {"block_size": 7, "relax": 1.75}),
    ("reabk", {"block_size": 100}),
]


def test_every_kernel_has_a_statement():
    assert set(STATEMENTS) == {name for name in names() if find(name).style == "compiled"}


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize(("name", "parameters"), VARIANTS, ids=str)
def test_step_for_step(name, parameters, layout):
    A, b, x0, _ = problem(name)
    kernel = stepper(name, layout(A), b, x0, parameters)
    steps = 400 if name in ("hildreth", "cyclic") else 40  # their later sweeps differ from the first
    for k, expected in enumerate(islice(STATEMENTS[name](A, b, x0, np.random.default_rng(3), **parameters), steps), 1):
        kernel.advance_to(k)
        np.testing.assert_allclose(kernel.x, expected, rtol=0, atol=1e-9)
    assert not np.allclose(kernel.x, x0)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        *(("gskm", {"beta": 3, "delta": 0.5, "xi": xi}) for xi in (-0.5, -0.01, 0, 0.7)),
        ("paskm", {"beta": 3, "delta": 0.5, "mu1": 0.3}),
        ("paskm", {"beta": 3, "delta": 1, "rule": 31, "mu1": 0.3}),  # its velocity lasts a single step
        ("grmr", {"block_size": 4, "xi": -0.3}),
    ],
    ids=str,
)
def test_momentum_without_a_dense_pass(name, parameters):
    rng = np.random.default_rng(1)
    A = sp.random_array((400, 900), density=0.008, rng=rng, data_sampler=rng.standard_normal).tocsr()
    b, x0 = A @ rng.standard_normal(900), rng.standard_normal(900)
    kernel = stepper(name, A, b, x0, parameters)
    assert isinstance(kernel.state.x, Lazy)
    for k, expected in enumerate(
        islice(STATEMENTS[name](A.toarray(), b, x0, np.random.default_rng(3), **parameters), 1500), 1
    ):
        kernel.advance_to(k)
        np.testing.assert_allclose(kernel.x, expected, rtol=0, atol=1e-9)


def first_passing(iterates, passes):
    return next(k for k, x in enumerate(iterates, 1) if passes(x))


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize("name", sorted(set(STATEMENTS) - {"hildreth"}))
def test_iteration_count_is_that_of_a_test_after_every_step(name, layout):
    for seed, tol in enumerate([1e-1, 1e-2, 1e-3, 1e-5]):
        A, b, x0, kind = problem(name, seed=seed)

        def passes(x, A=A, b=b, kind=kind, tol=tol):
            r = A @ x - b
            if kind == "least_squares":
                return np.linalg.norm(A.T @ r) <= tol * np.linalg.norm(A.T @ b)
            return np.linalg.norm(np.maximum(r, 0) if kind == "inequalities" else r) <= tol * np.linalg.norm(b)

        result = solve(layout(A), b, name, tol=tol, x0=x0, seed=seed)
        assert result.iterations == first_passing(STATEMENTS[name](A, b, x0, np.random.default_rng(seed)), passes)
        assert result.status == "converged"
        assert passes(result.x)


@pytest.mark.parametrize("rule", ["absolute", "initial", "max_violation", "rse", "distance"])
@pytest.mark.parametrize(("name", "kind"), [("rp", "inequalities"), ("gskm", "inequalities"), ("rk", "equations")])
def test_every_rule_is_exact(name, kind, rule):
    for seed in range(12):
        A, _, x0, _ = problem(name, seed=seed)
        solution, tol = np.ones(30), 10 ** (-1 - seed / 4)
        b = A @ solution

        def residual(x, A=A, b=b):
            return np.maximum(A @ x - b, 0) if kind == "inequalities" else np.abs(A @ x - b)

        measure = {
            "absolute": lambda x: np.linalg.norm(residual(x)),
            "initial": lambda x, x0=x0: np.linalg.norm(residual(x)) / np.linalg.norm(residual(x0)),
            "max_violation": lambda x, x0=x0: residual(x).max() / residual(x0).max(),
            "rse": lambda x: np.mean((x - 1) ** 2),
            "distance": lambda x: np.sum((x - 1) ** 2),
        }[rule]
        method, system = find(name), System(A, b, kind, x0, solution)
        result = run(method, bind(name, method.setup, {}), system, Stop(rule=rule, tol=tol), seed, Recording())
        iterates = STATEMENTS[name](A, b, x0, np.random.default_rng(seed))
        assert result.iterations == first_passing(iterates, lambda x, measure=measure, tol=tol: measure(x) <= tol)
        assert result.error == pytest.approx(measure(result.x))


@pytest.mark.parametrize("delta", [0.5, 0.8])
def test_on_gaussian_rows_momentum_is_skm_with_another_step(delta):
    system = load("gaussian", m=800, n=200, rhs="tight", x0=10)

    def count(name, **parameters):
        return solve(system.A, system.b, name, x0=system.x0, beta=1, **parameters).iterations

    alpha, omega, gamma = by_rule(30, delta, 0.25)
    longer = delta + alpha * (gamma - delta) / (1 - omega * (1 - alpha))
    for ours, step in (
        (count("gskm", delta=delta, xi=0.5), delta / 1.5),
        (count("paskm", delta=delta, mu1=0.25), longer),
    ):
        assert ours == pytest.approx(count("skm", delta=step), rel=0.03)
        assert ours != pytest.approx(count("skm", delta=delta), rel=0.1)


def test_a_feasibility_method_solves_equations_as_pairs_of_inequalities():
    A, b, x0, _ = problem("rk")
    method = find("skm")
    result = run(method, {"beta": 20, "delta": 1.0}, System(A, b, "equations", x0), Stop(tol=1e-5), 0, Recording())
    iterates = STATEMENTS["skm"](np.vstack([A, -A]), np.append(b, -b), x0, np.random.default_rng(0), beta=20)
    assert result.iterations == first_passing(iterates, lambda x: np.linalg.norm(A @ x - b) <= 1e-5 * np.linalg.norm(b))

"""The papers' bounds, the rule that judges them, and a user's own."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from kaczbench.conf.studies import read_study
from kaczbench.problems import System, load
from kaczbench.reports.theory.findings import Findings
from kaczbench.reports.theory.verdicts import by_step, judge
from kaczbench.runners import check_bounds
from kaczbench.solvers import InputError, bound, method
from kaczbench.solvers.bounds import gskm
from kaczbench.solvers.bounds.declaration import as_bound, built_in
from kaczbench.solvers.bounds.trials import Trials
from tests.helpers.paths import ROOT

EXAMPLE = ROOT / "examples" / "rk_bound.py"
METHODS = {"rp", "skm", "gskm", "paskm", "grabp_c", "grabp_a", "rmr", "grmr", "rgs2", "trgs"}
LINE = System([[1.0]], [0.0], "equations", x0=[1.0])  # as pairs: x <= 0 and -x <= 0
ISOTROPIC = load("spectrum", m=12, n=4, kappa=1, rhs="consistent")
UNIT_ROWS = load("gaussian", m=8, n=3, rhs="consistent", normalize=True)


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr(Findings, "redraw", lambda self: None)


def measure(name, system, steps, trials, **parameters):
    runs = Trials(as_bound(name), parameters, system, steps)
    sides = np.array([runs.sides(seed) for seed in range(trials)])
    return by_step(sides[:, 0], sides[:, 1])


def test_only_the_misprinted_theorems_fail(tmp_path, undrawn):
    table = check_bounds(trials=8, steps=60, results=tmp_path).table()
    failed = [row[:2] for row in table.rows if row[5] == "fails"]
    assert failed == [["paskm", "Theorem 3.22 as printed"], ["grmr", "Theorem 3 as printed"]]
    assert {row[0] for row in table.rows} == METHODS
    assert [panel.bound for panel in read_study().panels] == list(built_in())


@pytest.mark.parametrize(
    ("name", "system", "parameters", "factor"),
    [
        ("rp/theorem_4_3", ISOTROPIC, {}, 1 - 1 / 8),
        ("rmr/theorem_1", ISOTROPIC, {"block_size": 1, "alpha": 0.5}, 1 - 0.75 / 8),
        ("skm/theorem_1", LINE, {"beta": 1, "delta": 0.5}, 1 - 0.75 / 2),
        ("trgs/theorem_1", ISOTROPIC, {}, 1 - 2 / 4),
        ("trgs/theorem_2", ISOTROPIC, {}, 1 - 2 / 4),
    ],
)
def test_a_bound_that_is_an_equality_holds_with_no_slack(name, system, parameters, factor):
    steps = measure(name, system, 2, 300, **parameters)
    assert steps["bound"].to_numpy() == pytest.approx(steps["mean"][0] * factor ** np.arange(3))
    assert judge(steps).holds
    assert judge(steps).looseness == pytest.approx(1, abs=0.3)


@pytest.mark.parametrize(("name", "step"), [("grabp/theorem_3_2", "alpha"), ("grabp/theorem_3_3", "w")])
def test_grabp_is_held_to_the_zeta_of_its_blocks(name, step):
    # One block of [A; -A] has zeta = 1/4, and |A|_F^2 L^2 = 8.
    steps = measure(name, ISOTROPIC, 1, 1, blocks=1, **{step: 0.5})
    assert steps["bound"][1] / steps["bound"][0] == pytest.approx(1 - 0.75 * 4 / 8)


def test_a_rate_that_is_a_quarter_too_fast_fails():
    @bound("rp")
    def too_fast(t):
        d = t.distance(t.x)
        return d**2, (1 - 1.25 / 8) ** t.k * d[0] ** 2

    assert not judge(measure(too_fast, ISOTROPIC, 12, 400)).holds


@pytest.mark.parametrize("trials", [1, 3, 100])
def test_chance_does_not_refute_a_true_bound(trials):
    # Each step keeps all or a tenth. A few trials often all keep all, which would fool a standard error.
    factors = np.random.default_rng(0).choice([1, 0.1], (40, trials, 20))
    paths = np.cumprod(np.insert(factors, 0, 1, axis=2), axis=2)
    assert all(judge(by_step(path, np.tile(0.55 ** np.arange(21), (trials, 1)))).holds for path in paths)


def test_rounding_refutes_nothing_and_divergence_does():
    limit = np.tile([1, 1e-3, 1e-6, 1e-40], (50, 1))
    settled = judge(by_step(np.tile([1, 1e-4, 1e-12, 1e-30], (50, 1)), limit))
    assert settled.holds
    assert settled.looseness == pytest.approx(8 / 3)
    assert not judge(by_step(np.tile([1, 1e-4, 1e-8, np.inf], (50, 1)), limit)).holds


def test_the_smallest_counterexamples():
    grmr = {"block_size": 1, "xi": -0.2}
    printed, corrected = (measure(f"rmr/theorem_3{end}", LINE, 1, 300, **grmr) for end in ("_as_printed", ""))
    assert (printed["bound"][1], corrected["bound"][1]) == pytest.approx((0.5**0.5 - 0.4, 0.5**0.5))
    assert (printed["low"][1], printed["high"][1]) == (0, 1)  # the first step is a plain one
    assert (judge(printed).holds, judge(corrected).holds) == (False, True)
    paskm = {"beta": 1, "mu1": 0.5}
    printed, corrected = (measure(f"gskm/theorem_3_22{end}", LINE, 1, 20, **paskm) for end in ("_as_printed", ""))
    assert (printed["bound"][1], corrected["bound"][1]) == pytest.approx((-0.386, 0.9), abs=1e-3)
    assert (judge(printed).holds, judge(corrected).holds) == (False, True)


def test_the_corrected_closed_form_is_the_power_of_its_matrix():
    runs = Trials(as_bound("gskm/theorem_3_22"), {"beta": 2, "mu1": 0.05}, UNIT_ROWS, 6)
    Pi = np.reshape(gskm.acceleration(runs.trajectory(0)), (2, 2))
    quantity, limit = runs.sides(0)
    assert limit == pytest.approx([np.linalg.matrix_power(Pi, k)[1].sum() * quantity[0] for k in range(7)])


def test_paskm_steps_from_the_recovered_y():
    t = Trials(as_bound("gskm/theorem_3_22"), {"mu1": 0.05, "delta": 0.7}, UNIT_ROWS, 10).trajectory(0)  # beta = m
    alpha, _, _ = gskm.step_sizes(t)
    y = alpha * gskm.v_sequence(t) + (1 - alpha) * t.x
    residuals = y @ t.A.T - t.b
    after = y - 0.7 * residuals.max(axis=1, keepdims=True) * t.A[residuals.argmax(axis=1)]
    assert t.x[1:] == pytest.approx(after[:-1])


def test_f_is_the_mean_over_all_samples():
    t = Trials(as_bound("gskm/theorem_3_16"), {"beta": 3}, UNIT_ROWS, 1).trajectory(0)
    violations = np.maximum(t.A @ t.x[0] - t.b, 0)
    assert gskm.f(t, 3, t.x)[0] == pytest.approx(np.mean([max(s) ** 2 / 2 for s in combinations(violations, 3)]))


def test_distance_and_hoffman_constant_ignore_the_null_space():
    system = System([[2.0, 0, 0], [0, 0.5, 0]], [2.0, 1.0], "equations")
    known = Trials(as_bound("rp/theorem_4_3"), {}, system, 1).constants
    assert (known.L, known.frobenius, known.distance(np.array([4.0, 6, 9]))) == pytest.approx((2, 8.5, 5))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("gskm/theorem_3_15 solver.xi=-0.1", "gskm, Theorem 3.15: the theorem needs xi in Q2, which is (-0.00"),
        ("gskm/theorem_3_14 solver.xi=-0.1", "0 <= xi <= 1"),
        ("gskm/theorem_3_16 solver.delta=1.6", "delta < 2 (1 + xi) / (1 - 2 xi) = 1.5"),
        ("solver=paskm solver.mu1=null", "condition (28)"),
        ("gskm/theorem_3_23 solver.mu1=0.1", "mu1 <= 1 / (m L^2)"),
        ("gskm/theorem_3_23 solver.alpha=0.5", "by rule=32"),
        ("skm problem.normalize=false", "rows of unit norm"),
        ("grabp_a solver.theta=1", "theta = 1/2"),
        ("trgs problem=gaussian problem.m=3 problem.n=5 problem.rhs=consistent", "has rank 3"),
        ("rp problem.rhs=slack", "known only for equations"),
        ("rp problem.noise=0.1", "have no solution"),
        ("hildreth", "no bound is built in"),
        ("trails=3", "did you mean 'trials'"),
        ("trials=0", "trials must be an integer"),
    ],
)
def test_what_is_outside_a_theorem_is_refused(cli, tmp_path, arguments, cause):
    assert cause in cli(f"theory {arguments}", expect=2).err
    assert not list(tmp_path.iterdir())


@method(solves="equations")
def halving(A, b, x, rng):
    solution = np.linalg.lstsq(A, b)[0]
    while True:
        x += (solution - x) / 2
        yield x


def test_a_bound_as_an_object(tmp_path, undrawn):
    true = bound(halving, "true")(lambda t: (t.distance(t.x), 0.5 ** (t.k / 2) * t.distance(t.x[0])))
    false = bound(halving, "false")(lambda t: (t.distance(t.x), 0.4**t.k * t.distance(t.x[0])))
    rows = check_bounds([true, false], trials=10, steps=20, out=tmp_path).table().rows
    assert [(row[5], row[-1]) for row in rows] == [("holds", "2.00"), ("fails", "0.756")]
    for sides, cause in [
        (lambda t: 1.0, "must return a quantity and its bound"),
        (lambda t: (-t.k, t.k), "never negative"),
        (lambda t: (1, np.sqrt(-t.k)), "NaN at step 1"),
        (lambda t: t.kappa, "AttributeError"),
    ]:
        with pytest.raises(InputError, match=cause):
            check_bounds(replace(true, sides=sides), steps=3, out=tmp_path)


def test_a_file_is_judged_drawn_and_reported_but_not_published(cli, tmp_path):
    assert "Strohmer and Vershynin" in cli(f"theory solver={EXAMPLE} trials=5 steps=20 results=r").out
    folder = tmp_path / "r" / "theory" / "rk_bound"
    assert "| holds |" in (folder / "table.md").read_text()
    assert (folder / "figure.pdf").read_bytes().startswith(b"%PDF")
    (tmp_path / "r" / "bounds.parquet").write_text("damaged")
    assert "left out" in cli("report r").err
    page = (tmp_path / "r" / "report.html").read_text()
    assert "Strohmer and Vershynin" in page
    assert "data:image/png" in page
    cli("publish r ref")
    assert not (tmp_path / "ref").exists()
    for file in list(folder.iterdir()):  # where the built-in study goes
        file.rename(folder.parent / file.name)
    cli("publish r ref")
    assert {path.name for path in (tmp_path / "ref" / "theory").iterdir()} == {
        "bounds.parquet",
        "figure.png",
        "table.md",
    }

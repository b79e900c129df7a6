"""Studies of bounds: the papers', and a user's own."""

from dataclasses import replace

import numpy as np
import pytest

from kaczbench.conf.studies import read_study
from kaczbench.reports.theory.findings import Findings
from kaczbench.runners import check_bounds
from kaczbench.solvers import InputError, bound, method
from kaczbench.solvers.bounds.declaration import built_in
from tests.helpers.paths import ROOT

EXAMPLE = ROOT / "examples" / "rk_bound.py"
METHODS = {"rp", "motzkin", "skm", "gskm", "paskm", "grabp_c", "grabp_a", "rmr", "grmr", "rgs", "rgs2", "trgs"}


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr(Findings, "redraw", lambda self: None)


def test_only_the_misprint_and_the_preprints_slip_fail(tmp_path, undrawn):
    table = check_bounds(trials=4, results=tmp_path).table()
    failed = [row[:2] for row in table.rows if row[5] == "fails"]
    assert failed == [["paskm", "Theorem 3.22 as in the preprint"], ["grmr", "Theorem 3 as misprinted"]]
    assert {row[0] for row in table.rows} == METHODS
    assert [panel.bound for panel in read_study().panels] == list(built_in())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("gskm/theorem_3_15 solver.xi=-0.1", "gskm, Theorem 3.15: the theorem needs xi in Q2, which is (-0.00"),
        ("gskm/theorem_3_14 solver.xi=-0.1", "0 <= xi <= 1"),
        ("gskm/theorem_3_16 solver.delta=1.6", "delta < 2 (1 + xi) / (1 - 2 xi) = 1.5"),
        ("gskm/theorem_3_22 solver.mu1=null", "condition (28)"),
        ("gskm/theorem_3_23 solver.mu1=0.1", "mu1 <= 1 / (m L^2)"),
        ("gskm/theorem_3_23 solver.alpha=0.5", "by rule=32"),
        ("skm problem.normalize=false", "rows of unit norm"),
        ("gskm/theorem_3_24 solver.gamma=1", "= 1.2, not 1"),
        ("gskm/theorem_3_24 solver.delta=1.6", "delta < 1.5"),
        ("gskm/theorem_3_24 solver.omega=1", "omega < 1"),
        ("solver=motzkin problem.n=20", "up to a rank of 6, not 20"),
        ("skm/theorem_2 problem.n=5", "only A and b; it has A, b, n"),
        ("skm/theorem_2 problem.A=[[1],[2,3]]", "skm, Theorem 2: A"),
        ("rgs problem=gaussian problem.m=3 problem.n=5 problem.rhs=consistent", "has rank 3"),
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


@pytest.mark.parametrize("setting", ["problem.n=5", "solver.beta=50", "steps=10"])
def test_a_setting_leaves_out_the_theorems_that_it_does_not_suit(cli, undrawn, setting):
    printed = cli(f"theory skm trials=2 {setting}")
    assert "left out: skm, Theorem 2" in printed.err
    assert "Theorem 1, sharper" in printed.out
    assert "Theorem 2" not in printed.out


def test_a_study_as_written_must_meet_every_hypothesis(cli, tmp_path):
    (tmp_path / "own.yaml").write_text("panels: [{bound: skm/theorem_1}, {bound: skm/theorem_2}]")
    assert "of integers" in cli("theory own.yaml", expect=2).err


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

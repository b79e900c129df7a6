"""Labels that are filled in, and tell cells apart."""

import numpy as np
import pytest

from kaczbench.problems import System, generator
from kaczbench.runners import run
from kaczbench.runners.grid.labels import filled
from tests.helpers.sweeps import CELL, executed


def test_methods_of_one_name_and_systems_of_one_shape_stay_apart():
    def relaxed(delta):
        return executed(CELL.replace("[1.0]", f"[{delta}]"))

    systems = [System(np.eye(2), [1, k], "equations") for k in (2, 3)]
    results = run(solvers={"a": relaxed(1.0), "b": relaxed(0.5)}, problems=systems, jobs=1)
    assert len(results.summary) == 4
    assert sorted(results.solutions["x"].map(lambda x: round(x[1]))) == [2, 2, 3, 3]


@pytest.mark.parametrize(
    ("label", "right"),
    [
        (r"$\mathbb{R}^{m}$", r"$\mathbb{R}^{60}$"),
        (r"$x_{m}^{n} y^ {noise}$", r"$x_{60}^8 y^ {0.1}$"),
        (r"$\frac{m}{n} \tfrac{x^{2}}{m} \frac1{m}$", r"$\frac{60}{8} \tfrac{x^{2}}{60} \frac1{60}$"),
        (r"$\sqrt{n} \sqrt[3]{m}$", r"$\sqrt{8} \sqrt[3]{60}$"),
        (r"$\mathrm{m}={m}, \text{noise}={noise}, \hat{n}$", r"$\mathrm{m}=60, \text{noise}=0.1, \hat{n}$"),
        (r"$\mathbf{{m}} x^{{m}} \text{noise {noise}}$", r"$\mathbf{60} x^{60} \text{noise 0.1}$"),
        (r"$\mathbb{R}^{{m}\times{n}}$", r"$\mathbb{R}^{60\times8}$"),
        (r"$b\in{rhs}$", r"$b\in{tight}$"),
        (r"run_{m} $\beta=${m} {other}", r"run_60 $\beta=$60 {other}"),
    ],
)
def test_maths_keeps_its_braces(label, right):
    assert filled(label, {"m": 60, "n": 8, "R": 3, "noise": 0.1, "rhs": "tight"}) == right


def test_a_label_takes_every_parameter_and_changes_no_seed():
    @generator
    def scaled(rng, *, scale=2.5):
        return scale * rng.standard_normal((30, 4))

    problem = {"name": scaled, "noise": 0.1, "sparsity": 2, "x0": "randn", "rhs": "consistent", "kind": "equations"}
    label = "{scale} {noise} {corrupted} {sparsity} {x0} {rhs} {kind} {normalize}"
    bare, named = (run(solvers=["cgls"], problems=[p], jobs=1).trials for p in (problem, problem | {"label": label}))
    assert set(named["problem"]) == {"2.5 0.1 0 2 randn consistent equations False"}
    assert list(named["seed"]) == list(bare["seed"])

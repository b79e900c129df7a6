"""Labels that tell cells apart."""

import numpy as np

from kaczbench.problems import System
from kaczbench.runners import run
from tests.helpers.sweeps import CELL, executed


def test_methods_of_one_name_and_systems_of_one_shape_stay_apart():
    def relaxed(delta):
        return executed(CELL.replace("[1.0]", f"[{delta}]"))

    systems = [System(np.eye(2), [1, k], "equations") for k in (2, 3)]
    results = run(solvers={"a": relaxed(1.0), "b": relaxed(0.5)}, problems=systems, jobs=1)
    assert len(results.summary) == 4
    assert sorted(results.solutions["x"].map(lambda x: round(x[1]))) == [2, 2, 3, 3]

"""From trials to cells."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from kaczbench.reports import load, notes
from kaczbench.reports.summary import summarise, typical_costs


def test_an_early_divergence_does_not_lower_the_median(cli):
    cli("solver=rp problem=gaussian trials=3 out=o")
    ran = load("o").trials.assign(iterations=[5, 100, 200], status=["diverged", "converged", "converged"])
    assert summarise(ran, {})["iterations_median"][0] == 200


def test_a_method_is_not_ranked_by_the_part_of_its_passes_that_was_counted():
    cells = pd.DataFrame(
        {
            "label": ["hands over"] * 2 + ["is refused"] * 2 + ["always fails"] * 2,
            "problem": ["easy", "hard"] * 3,
            "passes_median": [1.0, np.nan, 5.0, np.nan, np.nan, np.nan],
            "converged": [1, 1, 1, 0, 0, 0],
            "errors": [0, 0, 0, 1, 1, 1],
            "trials": 1,
        }
    )
    assert typical_costs(cells, "passes", "median").to_dict() == {"is refused": {"easy": 5.0, "hard": np.inf}}
    (note,) = notes.without_passes(SimpleNamespace(summary=cells.assign(series=cells["label"])))
    assert note.endswith("not counted or declared: hands over.")

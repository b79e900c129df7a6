"""Whether a published number holds."""

import numpy as np
import pandas as pd
import pytest

from kaczbench.reports.judging.verdicts import count_verdict, property_verdict


def trials(*outcomes):
    """A count, or a negative one for a trial that was capped there."""
    return pd.DataFrame(
        {"iterations": np.abs(outcomes), "status": ["converged" if k > 0 else "max_iter" for k in outcomes]}
    )


@pytest.mark.parametrize(
    ("outcomes", "published", "capped", "statistic", "verdict"),
    [
        ((80, 80, 80), 100, False, "median", "match"),
        ((125, 125, 125), 100, False, "median", "match"),
        ((79, 79, 79), 100, False, "median", "differs"),
        ((126, 126, 126), 100, False, "median", "differs"),
        ((99, 200, 300), 100, False, "median", "within spread"),
        ((100, 100, 400), 100, False, "median", "match"),
        ((100, 100, 400), 100, False, "mean", "within spread"),
        ((-100, -100, -100), 100, False, "median", "differs"),
        ((-100, -100, 50), 100, True, "median", "match"),
        ((500, 900, 50), 100, True, "mean", "match"),
        ((90, 95, 500), 100, True, "median", "within spread"),
        ((90, 95, 99), 100, True, "median", "differs"),
        ((-50, -50, -50), 100, True, "median", "differs"),
    ],
)
def test_verdicts(outcomes, published, capped, statistic, verdict):
    assert count_verdict(trials(*outcomes), published, capped, statistic)["verdict"] == verdict


@pytest.mark.parametrize(
    ("values", "printed", "verdict"),
    [
        ([0.0926], "0.09", "match"),
        ([3.22], "3.2014", "differs"),
        ([1e15], "8.0481e+15", "match"),
        ([17, 19], "18.90", "match"),
        ([2403], "2402", "differs"),
    ],
)
def test_property_verdicts(values, printed, verdict):
    assert property_verdict(np.array(values, float), printed) == verdict

"""An experiment's cells."""

from kaczbench.runners import run
from tests.helpers.sweeps import GAUSSIAN


def test_a_family_s_own_noise_reaches_no_other(capsys):
    shared = {"name": "tomography", "pixels": 4, "rays": 5, "spacing": 20, "noise": 0.1}
    results = run(solver="rk", each_problem=shared, problems=[{}, *GAUSSIAN], stop={"max_iter": 500}, jobs=1)
    assert list(results.trials["status"]) == ["max_iter", "converged"]

import numpy as np
import pytest

from kaczbench.solvers import InputError, solve


@pytest.mark.parametrize("name", ["cyclic", "sirt"])
@pytest.mark.parametrize("box", [{"lower": 1, "upper": 0}, {"lower": np.inf}, {"upper": -np.inf}], ids=str)
def test_an_empty_box_is_refused(name, box):
    with pytest.raises(InputError, match="no number lies between"):
        solve([[1.0]], [1], name, **box)


@pytest.mark.parametrize("name", ["cyclic", "sirt"])
def test_a_start_that_solves_the_equations_outside_the_box_is_no_answer(name):
    x0 = np.array([3.0, -1, -5])
    result = solve([[1.0, 1, 0]], [2], name, x0=x0, lower=0)
    assert result.status == "converged"
    assert result.x.min() >= 0
    assert result.x[:2].sum() == pytest.approx(2)
    assert x0.tolist() == [3, -1, -5]

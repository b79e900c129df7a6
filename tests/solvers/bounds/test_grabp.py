"""The GRABP paper's bounds."""

import pytest

from tests.helpers.bounds import ISOTROPIC, measure


@pytest.mark.parametrize(("name", "step"), [("grabp/theorem_3_2", "alpha"), ("grabp/theorem_3_3", "w")])
def test_grabp_is_held_to_the_zeta_of_its_blocks(name, step):
    # One block of [A; -A] has zeta = 1/4, and |A|_F^2 L^2 = 8.
    steps = measure(name, ISOTROPIC, 1, 1, blocks=1, **{step: 0.5})
    assert steps["bound"][1] / steps["bound"][0] == pytest.approx(1 - 0.75 * 4 / 8)

"""Two half-planes, to watch a method's iterates."""

from typing import Annotated

import numpy as np

from ..support.parameters import Within
from ..system import System
from .family import generator


@generator
def wedge(rng: np.random.Generator, *, angle: Annotated[float, Within("(0, 180)")] = 40.0) -> System:
    """The feasible set is a wedge of `angle` degrees that opens to the left from the origin."""
    sin, cos = np.sin(np.radians(angle / 2)), np.cos(np.radians(angle / 2))
    return System([[sin, cos], [sin, -cos]], [0, 0], x0=[9, 5])

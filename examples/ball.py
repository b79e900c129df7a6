"""Random half-spaces that touch a small ball, seen from far away.

kaczbench solver=grabp_a problem=examples/ball.py problem.radius=0.01
"""

import numpy as np

from kaczbench.problems import System, generator


@generator
def ball(rng: np.random.Generator, *, m: int = 2000, n: int = 50, radius: float = 0.1) -> System:
    A = rng.standard_normal((m, n))
    return System(A, radius * np.linalg.norm(A, axis=1), "inequalities", x0=np.full(n, 10.0))

"""The normal equations, by Cholesky, as a baseline for min |Ax - b|.

With $r = b - Ax$, a tall matrix takes the first of these, and a wide one the second:

    x += (A'A)^+ A'r
    x += A'(AA')^+ r

The first iteration is the solve. Later ones refine it with the same factor, which wins back what squaring the
condition number lost, up to a condition of about 1e7. The answer is the minimiser that is nearest to $x_0$.

The factor is sparse (SuperLU's) where a banded order shows that to be cheaper. If the rank is deficient, singular
values below about $(epsilon max(m, n))^{1/2} |A|$ count as zero, or below $10^{-5} |A|$ with a sparse factor.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass, spend
from ..core.library import Answer, Task, baseline
from ..core.primitives.rows import first_residual
from .direct import answer
from .gram_factor import gram_inverse


@baseline("least_squares")
def cholesky(task: Task) -> Answer:
    return answer(task, refinements)


def refinements(A: Matrix, b: np.ndarray, x0: np.ndarray, seconds: float = math.inf) -> Iterator[np.ndarray]:
    """The solution, and then better ones while the corrections shrink.

    Raises `InputError` before the first if memory or `seconds` cannot suffice.
    """
    At, tall = A.T, A.shape[0] >= A.shape[1]
    inverse = gram_inverse(A, seconds)
    x, last = x0, math.inf
    while True:
        r = first_residual(A, b, x)
        r_unit = unit(norm(r))
        correction = r_unit * (inverse(At @ (r / r_unit)) if tall else At @ inverse(r / r_unit))
        spend(one_pass(A))
        if not (size := norm(correction)) < 0.9 * last:
            return
        x, last = x + correction, size
        yield x

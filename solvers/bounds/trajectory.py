"""What a theorem speaks of: a system whose constants are known, and one trial's iterates on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...problems.linalg.arrays import Matrix
from ...problems.support.errors import InputError, require_memory
from ...problems.system import System


@dataclass(frozen=True, kw_only=True)
class Constants:
    A: np.ndarray  # (m, n), dense, as the method gets it: [A; -A] for a method that solves inequalities
    b: np.ndarray
    sigma: np.ndarray  # the nonzero singular values of A, falling
    frobenius: float  # |A|_F^2
    L: float  # Hoffman's constant: the least L with distance(x) <= L |violation at x|
    solution: np.ndarray  # the minimiser of |Ax - b| of least norm
    row_space: np.ndarray  # (n, rank), orthonormal

    def distance(self, x: np.ndarray) -> np.ndarray:
        """From a point, or from each row of x, to the set of solutions."""
        return np.linalg.norm((x - self.solution) @ self.row_space, axis=-1)

    def require(self, holds: Any, hypothesis: str) -> None:
        if not holds:
            raise InputError(f"the theorem needs {hypothesis}")

    def require_unit_rows(self) -> None:
        self.require(np.allclose(np.linalg.norm(self.A, axis=1), 1), "rows of unit norm, which normalize=true gives")


@dataclass(frozen=True, kw_only=True)
class Trajectory(Constants):
    """One trial of a method, with the constants of its system. A `bound` gets one.

    Besides these, ``distance(x)`` goes from a point, or from each row of x, to the solutions.
    ``require(holds, hypothesis)`` and ``require_unit_rows()`` refuse what a theorem does not cover.

    Attributes
    ----------
    x : (steps + 1, n) ndarray
        ``x[k]`` is the iterate after k steps.
    k : ndarray
        0, 1, 2, ...
    A, b : ndarray
        The system as the method gets it, dense.
    sigma : ndarray
        The nonzero singular values of A, falling.
    frobenius : float
        The squared Frobenius norm of A.
    L : float
        Hoffman's constant.
    solution : (n,) ndarray
        The one of least norm.
    parameters : dict
        All of the method's.
    state : object
        What a compiled method's set-up returned, as the last step left it.
    """

    x: np.ndarray
    parameters: dict[str, Any]
    state: Any

    @property
    def k(self) -> np.ndarray:
        return np.arange(len(self.x))


def constants(system: System, as_pairs: bool) -> Constants:
    """The violation of [A; -A] x <= [b; -b] is |Ax - b|, so L is 1 / sigma_min(A) in either form."""
    if system.kind == "inequalities":
        raise InputError("Hoffman's constant is known only for equations; give the problem rhs=consistent")
    require_memory("the singular value decomposition of A", 64.0 * system.A.shape[0] * system.A.shape[1])
    A, b = _dense(system.A), system.b
    U, sigma, Vt = np.linalg.svd(A, full_matrices=False)
    rank = int(np.sum(sigma > sigma[0] * max(A.shape) * np.finfo(float).eps))
    if not rank:
        raise InputError("A is zero, so it has no Hoffman constant")
    U, sigma, V = U[:, :rank], sigma[:rank], Vt[:rank].T
    if system.kind == "equations" and np.linalg.norm(b - U @ (U.T @ b)) > 1e-10 * np.linalg.norm(b):
        raise InputError("the equations have no solution; give the problem kind=least_squares")
    shared: dict[str, Any] = {"L": float(1 / sigma[-1]), "solution": V @ (U.T @ b / sigma), "row_space": V}
    if as_pairs:
        A, b, sigma = np.vstack([A, -A]), np.concatenate([b, -b]), np.sqrt(2) * sigma
    return Constants(A=A, b=b, sigma=sigma, frobenius=float(np.sum(A * A)), **shared)


def _dense(A: Matrix) -> np.ndarray:
    return A.toarray() if sp.issparse(A) else A

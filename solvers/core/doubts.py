"""Cheap checks of an x that has met a rule on the residual. Each can show that x is poor, and none that it is good."""

import math

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.csr import rows_at
from ...problems.linalg.scaling import norm, unit
from ...problems.system import System
from .method import Method
from .result import Sample
from .stopping import Criterion

POOR = "met the rule at a poor x"
STEPS = 4  # of conjugate gradients
SMALL = 30_000  # entries of A, up to which those steps cost next to nothing
LONG = 60  # passes of a run, from which on they cost little beside it


def about(x: np.ndarray, last: Sample, method: Method, criterion: Criterion) -> tuple[str, ...]:
    """A note, if one is due. It has no figures of its own, so the trials of a cell share it."""
    system, share = criterion.system, max(100 * math.sqrt(criterion.tol), 1e-3)  # what nobody would take for `tol`
    if criterion.target is not None or share >= 1 or not last.error:
        return ()
    if criterion.rule != "normal" and _misses_a_row(system, x, last.error * criterion.scale, share):
        cause = "rows of large size or with loose bounds hide what the others miss; scale the rows, or drop such bounds"
    elif system.kind == "inequalities":
        cause = ""
    else:
        is_cheap = system.A.size <= SMALL or criterion.rule == "normal" or (last.passes or 0) >= LONG
        cause = _why_it_moves_on(system, x, share) if is_cheap else ""
    return (f"{method.name} {POOR}: {cause}",) if cause else ()


def _misses_a_row(system: System, x: np.ndarray, residual: float, share: float) -> bool:
    """By more than that share of the row's own size. Only the rows that a residual of this norm allows are read."""
    rows = np.flatnonzero(np.abs(system.b) < residual / share)
    size = max(2**17 * system.b.size // max(system.A.size, 1), 1)
    for first in range(0, rows.size, size):
        block, b = rows_at(system.A, part := rows[first : first + size]), system.b[part]
        r, sizes = block @ x - b, abs(block)
        own = np.where(b == 0, sizes.sum(axis=1) * np.abs(x).max(), np.abs(b) + sizes @ np.abs(x))
        if np.any((r if system.kind == "inequalities" else np.abs(r)) > share * own):
            return True
    return False


def _why_it_moves_on(system: System, x: np.ndarray, share: float) -> str:
    """If a few steps of CGLS on scaled columns lower the residual and change x by that share, the likely cause."""
    A, At, sizes = system.A, system.A.T, _column_norms(system.A)
    r = system.b - A @ x
    r_unit = unit(norm(r))
    if r_unit <= 1e-14 * norm(sizes * x):  # it is rounding
        return ""
    r, y, p, gamma = r / r_unit, np.zeros(x.size), np.zeros(x.size), 1.0
    for _ in range(STEPS):
        s = At @ r / sizes
        before, gamma = gamma, float(s @ s)
        if not gamma > 1e-28 * float(r @ r):
            break
        p = s + gamma / before * p
        q = A @ (p / sizes)
        alpha = gamma / float(q @ q)
        y, r = y + alpha * p, r - alpha * q
    if not (r_unit * norm(y / sizes) > share * norm(x) and norm(y) > 1e-10):
        return ""
    if sizes.max() > 100 * sizes.min():
        return "the columns of A differ so much in size that the rule overlooks the small ones; scale them"
    return "A is ill-conditioned, so a small residual allows a large error; lower tol"


def _column_norms(A: Matrix) -> np.ndarray:
    """An empty column gets the largest."""
    if isinstance(A, np.ndarray):
        squares = np.einsum("ij,ij->j", A, A)
    else:
        squares = np.bincount(A.indices, A.data * A.data, A.shape[1])
    return np.sqrt(np.where(squares > 0, squares, squares.max() or 1.0))

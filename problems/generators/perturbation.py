"""Errors in b: small ones in every entry, and gross ones in a few."""

from dataclasses import replace

import numpy as np

from ..support.errors import InputError
from ..system import System


def perturbed(system: System, noise: float, corrupted: float, corruption: float, rng: np.random.Generator) -> System:
    """The system with b + e. `noise` is |e| / |b| for a white e, and `corrupted` the share of entries that are off.

    Those are off by U(-corruption, corruption) times the root mean square of b. Infinite bounds stay as they are.
    """
    finite = np.isfinite(system.b)
    m, size = int(finite.sum()), np.linalg.norm(system.b[finite])
    if size == 0:
        raise InputError("noise and corrupted are relative to the size of b, and this problem's b is zero")
    # All three are drawn whatever the levels, so that a sweep over one level changes nothing else.
    white, order, gross = rng.standard_normal(m), rng.permutation(m), rng.uniform(-1, 1, m)
    error = white * (noise * size / np.linalg.norm(white))
    hit = order[: max(1, round(corrupted * m)) if corrupted else 0]
    error[hit] += gross[hit] * (corruption * size / np.sqrt(m))
    b = system.b.copy()
    b[finite] += error
    if system.kind == "inequalities":
        notes = [*system.notes, "b is perturbed, so the system may be infeasible"]
        return replace(system, b=b, solution=None, program=None, notes=notes)
    return replace(system, b=b, solution=None)

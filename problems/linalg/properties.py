"""Numbers that describe a matrix, for the papers' tables of properties."""

from collections.abc import Sequence

import numpy as np

from .arrays import Matrix, entries
from .spectrum import condition_number, gram, gram_eigenvalues, squared_norm

BASIC = {
    "m": lambda A: A.shape[0],
    "n": lambda A: A.shape[1],
    "density": lambda A: 100 * np.count_nonzero(entries(A)) / A.shape[0] / A.shape[1],  # per cent
    "cond": condition_number,
    "norm2": squared_norm,
}
FACTORS = ("coherence", "psi_rgs", "psi_rgs_squared", "psi_rgs2", "psi_trgs")
NAMES = (*BASIC, *FACTORS)


def measure(A: Matrix, names: Sequence[str]) -> dict[str, float]:
    factors = convergence_factors(A) if set(names) & set(FACTORS) else {}
    return {name: float(BASIC[name](A) if name in BASIC else factors[name]) for name in names}


def convergence_factors(A: Matrix) -> dict[str, float]:
    """For a tall A: Liao, Lu and Yin's mean column correlation (Example 4.1) and their bounds (Remark 1)."""
    G, n = gram(A), A.shape[1]
    norms = np.diag(G)
    cosines = np.abs(G / np.sqrt(np.outer(norms, norms)))[np.triu_indices(n, 1)]
    gamma = min(c**2 * (1 - c) / (1 + c) for c in (cosines.min(), cosines.max()))
    smallest, frobenius = gram_eigenvalues(A)[0], norms.sum()
    tau_max, tau_min = frobenius - norms.min(), frobenius - norms.max()
    rgs = 1 - smallest / frobenius
    rgs2 = (1 - smallest / tau_max) * rgs
    trgs = rgs2 - smallest * gamma * tau_min / (frobenius * tau_max)
    return dict(zip(FACTORS, (2 / (n**2 + n) * cosines.sum(), rgs, rgs**2, rgs2, trgs), strict=True))

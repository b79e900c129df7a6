"""Phillips' (1962) integral equation on [-6, 6], with Tikhonov regularisation.

Both the kernel phi(s - t) and the solution are phi(x) = 1 + cos(pi x / 3) on |x| < 3, and 0 elsewhere.
"""

import numpy as np
from scipy.linalg import lstsq, toeplitz

from ..support.parameters import Count, NonNegative, Positive
from ..system import System
from .family import sized
from .right_hand_sides import sparsified


@sized(lambda p: 24.0 * p["n"] ** 2)
def phillips(
    rng: np.random.Generator,
    *,
    n: Count = 1024,
    tikhonov: Positive = 0.01,
    noise: NonNegative = 0.01,
    sparsity: Count | None = None,
) -> System:
    """min |Kx - f|^2 + tikhonov |x|^2, as least squares on [K; sqrt(tikhonov) I], with white noise in f.

    With `sparsity`, the true signal is that many standard normal spikes instead.
    """
    K, exact = galerkin(n)
    if sparsity:
        exact = sparsified(rng.standard_normal(n), sparsity, rng)
    f, r = K @ exact, rng.standard_normal(n)
    f += r * (noise * np.linalg.norm(f) / np.linalg.norm(r))
    A, b = np.vstack([K, np.sqrt(tikhonov) * np.eye(n)]), np.concatenate([f, np.zeros(n)])
    solution = lstsq(A, b, lapack_driver="gelsy")[0]  # pyright: ignore
    size = float(np.linalg.norm(b - A @ exact))  # to the true signal, the zeros in b are errors too
    return System(A, b, "least_squares", solution=solution, truth=exact, noise=size)


def galerkin(n: int) -> tuple[np.ndarray, np.ndarray]:
    """The kernel and the solution in a basis of n orthonormal box functions."""
    h = 12 / n
    edges = np.clip(np.linspace(-6, 6, n + 1), -3, 3)
    exact = np.diff(edges + 3 / np.pi * np.sin(np.pi * edges / 3)) / np.sqrt(h)
    # The double integral over two boxes is a second difference of F, where F'' = phi.
    x = np.abs(h * np.arange(-1, n + 1))
    inside = np.minimum(x, 3)
    F = inside**2 / 2 + (3 / np.pi) ** 2 * (1 - np.cos(np.pi * inside / 3)) + 3 * (x - inside)
    return toeplitz(np.where(h * np.arange(-1, n - 1) < 3, np.diff(F, 2) / h, 0.0)), exact

"""The baselines that are compiled here."""

import numpy as np
from numpy.linalg import norm
from numpy.random import Generator

from .draws import Array, Iterates


def lsqr(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    def split(vector: Array) -> tuple[float, Array]:
        return float(norm(vector)), vector / norm(vector)

    phi_bar, u = split(b - A @ x)
    alpha, v = split(A.T @ u)
    w, rho_bar = v, alpha
    while True:
        beta, u = split(A @ v - alpha * u)
        alpha, v = split(A.T @ u - beta * v)
        rho = np.hypot(rho_bar, beta)
        c, s = rho_bar / rho, beta / rho
        x, w = x + c * phi_bar / rho * w, v - s * alpha / rho * w
        rho_bar, phi_bar = -c * alpha, s * phi_bar
        yield x


def cgls(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    r = b - A @ x
    p = s = A.T @ r
    while True:
        q, gamma = A @ p, s @ s
        x, r = x + gamma / (q @ q) * p, r - gamma / (q @ q) * q
        s = A.T @ r
        p = s + (s @ s) / gamma * p
        yield x

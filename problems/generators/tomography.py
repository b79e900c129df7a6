"""Parallel-beam tomography of the modified Shepp-Logan phantom."""

from typing import Literal

import numpy as np
import scipy.sparse as sp
from scipy.special import cosdg, sindg

from ..linalg.arrays import Matrix
from ..support.errors import InputError
from ..support.parameters import Count, NonNegative, Positive
from ..system import System
from .family import sized
from .right_hand_sides import orthogonal_noise, sparsified

# Shepp and Logan (1974), with Toft's (1996) intensities: intensity, semi-axes, centre, angle in degrees.
ELLIPSES = (
    (1.0, 0.69, 0.92, 0.0, 0.0, 0),
    (-0.8, 0.6624, 0.874, 0.0, -0.0184, 0),
    (-0.2, 0.11, 0.31, 0.22, 0.0, -18),
    (-0.2, 0.16, 0.41, -0.22, 0.0, 18),
    (0.1, 0.21, 0.25, 0.0, 0.35, 0),
    (0.1, 0.046, 0.046, 0.0, 0.1, 0),
    (0.1, 0.046, 0.046, 0.0, -0.1, 0),
    (0.1, 0.046, 0.023, -0.08, -0.605, 0),
    (0.1, 0.023, 0.023, 0.0, -0.606, 0),
    (0.1, 0.023, 0.046, 0.06, -0.605, 0),
)


@sized(lambda p: 24.0 * p["pixels"] * (p["rays"] * (p["angles"] or 180 / p["spacing"]) + p["pixels"]))
def tomography(
    rng: np.random.Generator,
    *,
    pixels: Count = 35,
    rays: Count = 50,
    spacing: Positive = 1.5,
    angles: Count | None = None,
    noise: NonNegative = 0.01,
    noise_model: Literal["orthogonal", "white"] = "orthogonal",
    sparsity: Count | None = None,
) -> System:
    """Angles 0 : spacing : 178 degrees, or else that many `angles` in equal steps over [0, 180).

    The noise r has |r| = noise * |Ax|. If orthogonal it has A'r = 0, so the image is still a least-squares solution.
    With `sparsity`, the image is black but for that many pixels, which are uniform on (0, 1].
    """
    degrees = np.arange(angles) * 180 / angles if angles else np.arange(int(178 / spacing) + 1) * spacing
    A = ray_lengths(pixels, rays, degrees)
    image = sparsified(1 - rng.random(pixels**2), sparsity, rng) if sparsity else phantom(pixels).ravel()
    b, white = A @ image, noise_model == "white"
    if noise:
        if not white and b.size <= image.size:
            why = f"orthogonal noise needs more rays in all than pixels, and there are {b.size} and {image.size}"
            raise InputError(f"tomography: {why}; set noise_model=white or noise=0")
        r = rng.standard_normal(b.size) if white else orthogonal_noise(A, rng)
        b += r * (noise * np.linalg.norm(b) / np.linalg.norm(r))
    solution, size = None if noise and white else image, float(np.linalg.norm(b - A @ image))
    return System(A, b, "least_squares", solution=solution, truth=image, image_shape=(pixels, pixels), noise=size)


def phantom(pixels: int) -> np.ndarray:
    """The image, top row first."""
    x, y = np.meshgrid(np.linspace(-1, 1, pixels), np.linspace(1, -1, pixels))
    image = np.zeros((pixels, pixels))
    for intensity, a, b, x0, y0, angle in ELLIPSES:
        u = (x - x0) * cosdg(angle) + (y - y0) * sindg(angle)
        v = (y - y0) * cosdg(angle) - (x - x0) * sindg(angle)
        image += intensity * ((u / a) ** 2 + (v / b) ** 2 <= 1)
    return np.maximum(image, 0)


def ray_lengths(pixels: int, rays: int, angles: np.ndarray) -> Matrix:
    """Each ray's length in each unit pixel. Rays are one pixel apart; one that misses leaves a zero row.

    A ray along a grid line belongs to the pixels above it or to its right.
    """
    lines = np.arange(pixels + 1) - pixels / 2
    offsets = (np.arange(rays) - (rays - 1) / 2)[:, None]
    blocks = []
    for cos, sin in zip(cosdg(angles), sindg(angles), strict=True):
        origin, heading = (offsets * cos, offsets * sin), (-sin, cos)
        crossings = [(lines - start) / speed for start, speed in zip(origin, heading, strict=True) if speed]
        times = np.sort(np.hstack(crossings), axis=1)
        length, middle = np.diff(times), (times[:, 1:] + times[:, :-1]) / 2
        column, level = (np.floor(origin[k] + heading[k] * middle + pixels / 2).astype(int) for k in (0, 1))
        inside = (length > 1e-10) & (np.minimum(column, level) >= 0) & (np.maximum(column, level) < pixels)
        pixel = (pixels - 1 - level) * pixels + column
        blocks.append(sp.csr_array((length[inside], (np.nonzero(inside)[0], pixel[inside])), shape=(rays, pixels**2)))
    return sp.vstack(blocks, format="csr")

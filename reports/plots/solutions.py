"""Stored vectors of the first trial: as images, as profiles, or as iterates in the plane."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...problems.linalg.scaling import norm
from ...problems.support.errors import InputError
from .panel import Panel


def _vector(panel: Panel, cell: Any, name: str) -> np.ndarray:
    stored = panel.of("solutions", cell)
    if stored.empty or stored[name].iloc[0] is None:
        raise InputError(f"a panel shows '{name}' of {cell['label']}, which is not stored; set keep: solution")
    return stored[name].iloc[0]


def image(axes: Axes, panel: Panel) -> None:
    """`show` is x, exact, or b as a sinogram. x has the greys of the true image, and its squared relative error."""
    cell, show = panel.cells.iloc[0], panel.spec.show or "x"
    axes.grid(False)
    if cell["errors"] == cell["trials"]:
        axes.set(xticks=[], yticks=[], xlabel="failed", box_aspect=1)
        return
    vector = _vector(panel, cell, show)
    if show == "b":
        axes.imshow(vector.reshape(-1, cell["rays"]).T, cmap="gray", aspect="auto", interpolation="none")
        axes.set(xlabel="angle number", ylabel="ray", box_aspect=1)
        return
    exact, shape = panel.of("solutions", cell).iloc[0][["exact", "image_shape"]]
    side = math.isqrt(vector.size)
    if shape is None and side * side != vector.size:
        raise InputError(f"x has {vector.size} entries, which make no square image; give the System an image_shape")
    greys: Any = {} if exact is None else {"vmin": exact.min(), "vmax": exact.max()}
    axes.imshow(vector.reshape((side, side) if shape is None else shape), cmap="gray", interpolation="none", **greys)
    axes.set(xticks=[], yticks=[])
    if show == "x":
        error = [] if exact is None else [f"error {(norm(vector - exact) / (norm(exact) or 1.0)) ** 2:.2e}"]
        status = panel.of("trials", cell)["status"].iloc[0]
        mark = [] if status in ("converged", "budget") else ["diverged" if status == "diverged" else "capped"]
        axes.set_xlabel(", ".join(error + mark))


def profile(axes: Axes, panel: Panel) -> None:
    axes.plot(_vector(panel, panel.cells.iloc[0], "exact"), color="0.75", linewidth=4, label="exact")
    for k, (cells, style) in enumerate(panel.lines()):
        x = _vector(panel, cells.iloc[0], "x")
        axes.plot(x, markevery=(k * x.size // 24, x.size // 8 + 1), **style)
    axes.set(xlabel="index $j$", ylabel="$x_j$")


def plane(axes: Axes, panel: Panel) -> None:
    """For the problem `wedge`: its two lines, its feasible set and each method's iterates."""
    slope, reach = math.tan(math.radians(panel.cells["angle"].iloc[0] / 2)), np.array([-2.0, 11.0])
    for sign, name in ((1, "$H_1$"), (-1, "$H_2$")):
        axes.plot(reach, -sign * slope * reach, color="0.55", linewidth=0.8)
        axes.annotate(name, (reach[1], -sign * slope * reach[1]), ha="left", va="center")
    axes.fill([0, reach[0], reach[0]], [0, slope * reach[0], -slope * reach[0]], color="0.85", label="feasible set")
    for cells, style in panel.lines():
        if (iterates := panel.of("curves", cells.iloc[0]).query("trial == 0")["x"]).isna().to_numpy().any():
            raise InputError("a panel shows iterates, so the experiment needs keep: iterates")
        path = np.stack(list(iterates))
        axes.plot(*path.T, **style)
        axes.annotate("$x_0$", path[0], xytext=(4, 3), textcoords="offset points")
        axes.annotate(f"$x_{{{len(path) - 1}}}$", path[-1], xytext=(-14, 8), textcoords="offset points")
    axes.set(xlabel="first coordinate", ylabel="second coordinate", aspect="equal", xlim=(-2, 12.5))

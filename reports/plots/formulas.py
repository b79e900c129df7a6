"""Figures that a paper computes from a formula."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .panel import Panel
from .style import value_style


def gain(axes: Axes, *, m: int, n: int, c: float, overhead: float, satisfied: Sequence[int]) -> None:
    """De Loera, Haddock and Needell's (8), with each curve's maximum marked."""
    beta = np.arange(1, m + 1)
    for k, s in enumerate(satisfied):
        values = (1 - (s / m) ** beta) / (overhead + c * n * beta)
        axes.plot(beta, values, label=f"s={s}", markevery=[values.argmax()], **value_style(k, len(satisfied)))
    axes.set(xlabel="sample size β", ylabel="gain(β); a marker is the maximum", xscale="log")


def gskm_region(axes: Axes, *, mu1: float, mu2: float) -> None:
    """Morshed, Islam and Noor-E-Alam's set Q of (26), and their two linear approximations of its edge."""
    delta = np.linspace(0, 2, 401)
    root = np.sqrt(1 - (2 * delta - delta**2) * mu1)  # of h(delta)
    edge = -(1 - root) / np.maximum(1 - root + delta * np.sqrt(mu2), 1e-300)
    first, second = mu1 / (mu1 + np.sqrt(mu2)), (1 - np.sqrt(1 - mu1)) / (1 - np.sqrt(1 - mu1) + np.sqrt(mu2))
    edge[0] = -first  # the limit of 0 / 0
    axes.fill_between(delta, edge, 0, color="0.85", label="allowed ξ < 0")
    axes.plot(delta, edge, color="black", label="edge of $Q_2$")
    axes.plot([0, 1, 2], [-first, -second, 0], label="piecewise linear", **value_style(1, 4))
    axes.plot([0, 2], [-first, 0], label="inner line", **value_style(2, 4))
    axes.set(xlabel="δ", ylabel="ξ")


def paskm_region(axes: Axes, *, mu1: float, p: float, deltas: Sequence[float]) -> None:
    """Their (29): PASKM converges for any alpha under the curve."""
    gamma = np.linspace(0, 2, 401)
    for k, delta in enumerate(deltas):
        h = 1 - (2 * delta - delta**2) * mu1
        below = 1 - h + p + gamma + (gamma - p) * h - gamma**2 * h + mu1 * p * gamma * (gamma - 2)
        alpha, style = (1 + p - gamma + gamma**2) * (1 - h) / below, value_style(k, len(deltas))
        axes.fill_between(gamma, alpha, color=style["color"], alpha=0.12, linewidth=0)
        axes.plot(gamma, alpha, label=f"δ={delta:g} or {2 - delta:g}".replace("1 or 1", "1"), markevery=50, **style)
    axes.set(xlabel="γ", ylabel="largest allowed α", ylim=(0, 1.05))


FORMULAS = {"gain": gain, "gskm_region": gskm_region, "paskm_region": paskm_region}


def formula(axes: Axes, panel: Panel) -> None:
    FORMULAS[str(panel.spec.name)](axes, **panel.spec.with_ or {})

"""Ticks of logarithmic axes. On a short one, matplotlib would write 0.026 as 2.6 x 10^-2, or give one label only."""

from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, NullLocator

PLAIN = (1e-5, 1e5)  # numbers outside this range are shorter as powers
WIDEST = 3000  # the ratio of the axis's ends


def simplify(axis: Axis) -> None:
    """Write plain numbers: at each decade, at 1, 2 and 5, or evenly, whichever first gives enough labels."""
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() != "log" or not PLAIN[0] <= low < high <= min(WIDEST * low, PLAIN[1]):
        return
    if high > 5 * low:
        axis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5), numticks=20))
    else:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda value, _: f"{value:.10f}".rstrip("0").rstrip("."))
    axis.set_minor_formatter(NullFormatter())


def thin(*axes: Axis) -> None:
    """Over many decades, minor ticks tell nothing, and take most of the time to draw a figure."""
    for axis in axes:
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high > 50 * low:
            axis.set_minor_locator(NullLocator())

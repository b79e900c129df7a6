"""A run as a figure: a grid of panels over one legend."""

import io
import math
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...conf.views import View
from ...problems.support.errors import InputError
from ..data import RunData
from ..notes import mixed_cpus
from . import comparisons, convergence, formulas, lettering, solutions, style
from .panel import Panel, panels

PLOTS = {
    "curves": convergence.curves,
    "sweep": comparisons.sweep,
    "heatmap": comparisons.heatmap,
    "properties": comparisons.properties,
    "image": solutions.image,
    "profile": solutions.profile,
    "plane": solutions.plane,
    "formula": formulas.formula,
    "performance": comparisons.performance,
}
WIDTHS = {"column": 3.4, "page": 7.0}  # inches: one column of a journal's two, and both
NARROW = 3.0  # inches; such a panel is too low for the name of a clock in one line
PANEL_SIZES = {1: (4.6, 3.1), 2: (3.6, 2.7), 3: (2.7, 2.3), 4: (2.3, 2.0)}  # by their number in a row


class Picture(Figure):
    """A figure that keeps our fonts when it is saved, and shows itself in a notebook without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with lettering.fonts_for(self, arguments[0] if arguments else options.get("fname")):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        content = io.BytesIO()
        self.savefig(content, format="png", dpi=200)
        return content.getvalue(), {"width": round(110 * self.get_figwidth())}


def draw(results: RunData, view: View) -> Figure:
    shown = list(panels(results, view))
    if not shown:
        raise InputError("the figure has no panel: no cell has the variables of its split")
    columns = min(view.columns or (1 if view.width == "column" else 2), len(shown))
    rows = math.ceil(len(shown) / columns)
    width, height = _panel_size(view, columns)
    with matplotlib.rc_context(style.SETTINGS):
        figure = Picture((width * columns, height * rows + 0.5), layout="constrained")
        drawn = [figure.add_subplot(rows, columns, k + 1) for k in range(len(shown))]
        for axes, panel in zip(drawn, shown, strict=True):
            _fill(axes, panel, width)
        _legend(figure, drawn)
        _warn(figure, results)
    return figure


def encoded(figure: Figure, suffix: str) -> bytes:
    if engine := figure.get_layout_engine():  # laid out once, for all formats; `savefig` would draw twice for each
        with matplotlib.rc_context(style.SETTINGS):
            engine.execute(figure)
            figure.set_layout_engine(None)
    content = io.BytesIO()
    figure.savefig(content, format=suffix[1:], dpi=200, metadata={"CreationDate": None} if suffix == ".pdf" else {})
    return content.getvalue()


def _panel_size(view: View, columns: int) -> tuple[float, float]:
    width, height = PANEL_SIZES[min(columns, 4)]
    if view.width is None:
        return width, height
    fitted = (WIDTHS[view.width] if isinstance(view.width, str) else view.width) / columns
    return fitted, min(height * fitted / width, 3.5)


def _fill(axes: Axes, panel: Panel, width: float) -> None:
    spec = panel.spec
    try:
        PLOTS[spec.plot](axes, panel)
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError) as error:  # such as an image of a vector that is no square
        raise InputError(f"the plot '{spec.plot}' does not suit these results ({error!r})") from error
    settings = {"xscale": spec.xscale, "yscale": spec.yscale, "xlim": spec.xlim, "ylim": spec.ylim}
    labels = {"xlabel": spec.xlabel, "ylabel": spec.ylabel}
    axes.set(**{key: value for key, value in settings.items() if value is not None})
    axes.set(**{key: lettering.safe(text) for key, text in labels.items() if text is not None})
    axes.set_title(lettering.safe(lettering.wrapped(panel.title, int(13 * width))))
    if width < NARROW and axes.get_ylabel().endswith(" clock"):
        axes.set_ylabel(axes.get_ylabel().replace(", ", ",\n"))
    lettering.plain_ticks(axes.yaxis)
    lettering.drop_minor_ticks(axes.xaxis, axes.yaxis)


def _legend(figure: Figure, drawn: list[Axes]) -> None:
    """Under the panels, where it can cover no data."""
    # Not get_legend_handles_labels, which drops a name that starts with an underscore.
    artists = [artist for axes in drawn for artist in (*axes.lines, *axes.patches, *axes.collections)]
    entries = {str(a.get_label()): a for a in artists if not str(a.get_label()).startswith("_child")}
    labels = sorted(entries, key=lambda label: label in style.UNSOLVED)
    if not labels:
        return
    fit = max(1, int(figure.get_figwidth() / (0.62 + 0.062 * max(map(lettering.length, labels)))))
    rows = math.ceil(len(labels) / fit)
    figure.set_figheight(figure.get_figheight() + 0.16 * (rows - 1))
    handles, columns = [entries[label] for label in labels], math.ceil(len(labels) / rows)
    legend = figure.legend(handles, ["-"] * len(labels), loc="outside lower center", ncols=columns)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(lettering.safe(label))


def _warn(figure: Figure, results: RunData) -> None:
    warnings = ["scale=quick: not the paper's size"] if results.experiment.scale == "quick" else []
    if results.reading == "fitted":
        warnings.append("reading=fitted: not the paper's text")
    if mixed_cpus(results.trials["host_cpu"].dropna()):
        warnings.append("times from different CPUs")
    if warnings:
        figure.suptitle("; ".join(warnings), color="#B00020", fontsize=8)

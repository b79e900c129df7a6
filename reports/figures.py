"""A run as a figure: a grid of panels over one legend."""

import io
import math
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..problems.errors import InputError, unknown
from .caveats import caveats, mixed_cpus, title
from .files import write_atomically
from .plots import convergence, formulas, profiles, solutions, style, sweeps, ticks
from .plots.panel import Panel, panels
from .results import Results

PLOTS = {
    "curves": convergence.curves,
    "sweep": sweeps.sweep,
    "properties": sweeps.properties,
    "image": solutions.image,
    "profile": solutions.profile,
    "plane": solutions.plane,
    "formula": formulas.formula,
    "performance": profiles.performance,
}
CHOICES = {
    "curves": {"x": convergence.AXES, "y": ("error", "satisfied")},
    "sweep": {"y": sweeps.COSTS},
    "image": {"show": ("x", "exact", "b")},
    "formula": {"name": formulas.FORMULAS},
}
NEEDS = {"sweep": ("x",), "properties": ("x", "quantities"), "formula": ("name", "with")}
AXES_SETTINGS = ("xscale", "yscale", "xlabel", "ylabel", "xlim", "ylim")
KEYS = ("plot", "x", "y", "by", "split", "where", "title", "show", "quantities", "name", "with", *AXES_SETTINGS)


def check(view: Mapping[str, Any]) -> None:
    specs = view.get("panels")
    if not (specs and isinstance(specs, list) and all(isinstance(spec, dict) for spec in specs)):
        raise InputError("a figure needs view.panels, a list such as [{plot: curves}]")
    for spec in specs:
        for key in spec.keys() - set(KEYS):
            raise unknown("key in view.panels", key, KEYS)
        if (plot := spec.get("plot")) not in PLOTS:
            raise unknown("plot", plot, PLOTS)
        for key in set(NEEDS.get(plot, ())) - spec.keys():
            raise InputError(f"the plot '{plot}' needs a value for '{key}'")
        for key, choices in CHOICES.get(plot, {}).items():
            if key in spec and spec[key] not in choices:
                raise unknown(f"{key} of the plot '{plot}'", spec[key], choices)


def write(results: Results, stem: Path) -> None:
    with matplotlib.rc_context(style.SETTINGS):
        figure = draw(results)
        for suffix, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
            content = io.BytesIO()
            figure.savefig(content, format=suffix, dpi=200, metadata=metadata)
            figure.set_layout_engine("none")  # the second format keeps the layout of the first
            write_atomically(stem.with_suffix(f".{suffix}"), content.getvalue())
    write_atomically(stem.with_suffix(".txt"), "\n".join([title(results), *caveats(results), ""]))


def draw(results: Results) -> Figure:
    shown = list(panels(results))
    columns = min(results.config["view"].get("columns", 2), len(shown)) or 1
    rows = math.ceil(len(shown) / columns)
    width, height = {1: (4.6, 3.1), 2: (3.6, 2.7), 3: (2.7, 2.3)}.get(columns, (2.3, 2.0))
    figure = Figure((width * columns, height * rows + 0.5), layout="constrained")
    entries = {}
    for k, panel in enumerate(shown):
        axes = figure.add_subplot(rows, columns, k + 1)
        PLOTS[panel.spec["plot"]](axes, panel)
        axes.set(**{key: panel.spec[key] for key in AXES_SETTINGS if key in panel.spec})
        ticks.simplify(axes.yaxis)
        _as_typed(axes.set_title(textwrap.fill(panel.title, int(13 * width))))
        # Not get_legend_handles_labels, which drops a name that starts with an underscore.
        artists = (*axes.lines, *axes.patches, *axes.collections)
        entries |= {str(a.get_label()): a for a in artists if not str(a.get_label()).startswith("_child")}
    _legend(figure, entries, shown)
    warnings = ["scale=quick: not the paper's size"] * (results.config["scale"] == "quick")
    warnings += ["times from different CPUs"] * bool(mixed_cpus(results.trials["host_cpu"].dropna()))
    if warnings:
        figure.suptitle("; ".join(warnings), color="#B00020", fontsize=8)
    return figure


def _legend(figure: Figure, entries: dict[str, Any], shown: list[Panel]) -> None:
    """Under the panels, where it can cover no data."""
    labels = sorted(entries, key=lambda label: label in style.UNSOLVED)
    if not labels:
        return
    fit = max(1, int(figure.get_figwidth() / (0.62 + 0.062 * max(map(len, labels)))))
    rows = math.ceil(len(labels) / fit)
    figure.set_figheight(figure.get_figheight() + 0.16 * (rows - 1))
    handles = [entries[label] for label in labels]
    legend = figure.legend(
        handles, ["-"] * len(labels), loc="outside lower center", ncols=math.ceil(len(labels) / rows)
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
        if not shown[0].everything.empty:  # the names are the user's
            _as_typed(text)


def _as_typed(text: Text) -> None:
    text.set_parse_math(False)

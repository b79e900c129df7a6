"""The tables and the figure that a run's `view` asks for."""

import base64
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..conf.checking import build, keys, plain
from ..conf.views import Axes, View
from . import notes, quantities
from .data import RunData
from .judging.claims import Finding
from .tables import claims, layout
from .tables.table import Table, as_html, html

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def table(results: RunData, changes: Mapping[str, Any]) -> Table:
    """`changes` are keys of the view, or `clock`."""
    changes = dict(changes)
    results = results.under(changes.pop("clock", results.experiment.clock))
    return layout.table(results, _view(results, changes))


def figure(results: RunData, changes: Mapping[str, Any]) -> "Figure":
    """`changes` are keys of the view or of a single panel, or `clock`."""
    from .plots.figure import draw  # matplotlib is slow to import

    changes = dict(changes)
    results = results.under(changes.pop("clock", results.experiment.figure_clock))
    if changes.keys() & keys(Axes):
        whole = {key: changes.pop(key) for key in ("width", "columns", "names") if key in changes}
        changes = {"panels": [{"plot": "curves"} | changes], **whole}
    return draw(results, _view(results, changes))


def tables(results: RunData, findings: Sequence[Finding]) -> dict[str, Table]:
    """By the stem of their files."""
    made = {} if results.experiment.view.kind == "figure" else {"table": table(results, {})}
    return made | ({"claims": claims.table(findings)} if findings else {})


def as_fragment(results: RunData, findings: Sequence[Finding]) -> str:
    """All of them as HTML, for a notebook."""
    from .plots.figure import encoded

    parts = [html(one, with_title=True) for one in tables(results, findings).values()]
    if results.experiment.view.has_figure:
        picture = data_url(encoded(figure(results, {}), ".png"))
        parts.append(f'<img alt="the figure" style="zoom: 0.6; max-width: 100%" src="{picture}">')
        parts += [f"<p>{as_html(note)}</p>" for note in notes.of_figure(results)]
    return "\n".join(parts)


def data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _view(results: RunData, changes: Mapping[str, Any]) -> View:
    view = build(View, plain(results.experiment.view) | plain(changes), "view")
    quantities.check_view(view, results.metrics)
    return view

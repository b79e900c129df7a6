"""Everything stored, as one HTML page that needs no other file."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from . import glance, notes, outputs, scorecard
from .files import write_atomically
from .judging.readings import Readings, order
from .judging.verdicts import VERDICTS
from .results import Results
from .tables.table import as_html, html
from .theory.findings import Findings
from .views import data_url

CLOCKS = {"paper": "The paper's clock: a full stopping test at every iteration", "own": "Our own clock"}


def write(runs: Sequence[Results], path: Path, studies: Sequence[Findings] = ()) -> None:
    """The answer comes first. Of the runs, the user's own do."""
    ordered = sorted(runs, key=lambda run: (run.experiment.is_built_in, *order(run)))
    sections = []
    for paper, group in groupby(ordered, lambda run: run.experiment.paper):
        own = list(group)
        sections.append({"key": paper, "heading": glance.heading(own[0]), "entries": list(map(_entry, own))})
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"text": lambda text: Markup(as_html(text)), "table": lambda table: Markup(html(table))}
    template = environment.from_string(Path(__file__).with_name("page.html.jinja").read_text("utf-8"))
    readings = Readings(runs)
    answer = {"pictures": list(map(data_url, glance.pictures(readings))), "paragraphs": glance.paragraphs(readings)}
    verdicts = [table for table in scorecard.tables(runs, readings).values() if table.rows]
    bounds = [{"name": s.folder.name, "table": s.table(), "picture": data_url(s.picture())} for s in studies]
    write_atomically(path, template.render(answer=answer, verdicts=verdicts, sections=sections, bounds=bounds))


def _entry(results: Results) -> dict[str, Any]:
    experiment, made = results.experiment, outputs.tables(results)
    assert results.folder is not None
    stems = {clock: stem for stem, clock in outputs.pictures(experiment).items()}
    pictures = [
        {"address": data_url((results.folder / f"{stem}.png").read_bytes()), "clock": CLOCKS[clock]}
        for clock, stem in stems.items()
    ]
    counts = results.scorecard["verdict"].value_counts()
    return {
        "name": experiment.name + notes.mark(results),
        "title": notes.title(results),
        "subject": experiment.title or "",
        "size": f"{len(results.summary)} × {experiment.trials}" if len(results.summary) else "",
        "verdicts": ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts),
        "table": made.get("table"),
        "claims": made.get("claims"),
        "pictures": pictures,
        "notes": [] if "table" in made else notes.of_figure(results),
        "run": results.run,
        "cpus": sorted(set(results.trials["host_cpu"].dropna())) or [results.run["cpu"]],
    }

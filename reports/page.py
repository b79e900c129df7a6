"""Everything that is stored, as one HTML page that needs no other file."""

import base64
from collections.abc import Mapping
from pathlib import Path

import jinja2

from . import outputs, scorecard
from .caveats import caveats, title
from .files import write_atomically
from .formats import typeset
from .published import PAPERS, natural
from .results import Results
from .terminal import verdict_colour

OTHERS = {"leaderboard": "Every method under one protocol", "custom": "Your experiments", "runs": "Your runs"}


def write(runs: Mapping[Path, Results], path: Path) -> None:
    sections = []
    for key, heading in (PAPERS | OTHERS).items():
        own = [(folder, run) for folder, run in runs.items() if run.config["paper"] == key]
        own.sort(key=lambda item: (item[1].config["view"]["kind"] == "figure", natural(item[1].name)))
        if own:
            sections.append({"key": key, "heading": heading, "entries": [_entry(*item) for item in own]})
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"typeset": typeset, "colour": verdict_colour}
    template = environment.from_string(Path(__file__).with_name("page.html.jinja").read_text("utf-8"))
    write_atomically(path, template.render(scorecard=scorecard.tables(list(runs.values())), sections=sections))


def _entry(folder: Path, results: Results) -> dict[str, object]:
    picture, image = folder / "figure.png", None
    if results.config["view"]["kind"] != "table":
        if not picture.exists():
            outputs.write(results, folder)
        image = base64.b64encode(picture.read_bytes()).decode()
    return {
        "name": results.config["name"],
        "title": title(results),
        "tables": outputs.tables(results),
        "image": image,
        "caveats": caveats(results),
        "run": results.run,
        "cpus": sorted(set(results.trials["host_cpu"].dropna())) or [results.run["cpu"]],
    }

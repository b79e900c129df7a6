"""What a run's `view` makes of its results: files beside the Parquet, and terminal output."""

from pathlib import Path
from typing import Any

from ..problems.errors import unknown
from . import formats, terminal
from .caveats import caveats, title
from .files import write_atomically
from .formats import Table
from .results import Results
from .tables import table

KINDS = ("table", "figure", "leaderboard")


def check(view: dict[str, Any]) -> None:
    """Refuse a bad view before any trial runs."""
    if view["kind"] not in KINDS:
        raise unknown("kind of view", view["kind"], KINDS)
    if view["kind"] != "table":
        from . import figures

        figures.check(view)


def needs_no_trials(config: dict[str, Any]) -> bool:
    """A figure of formulas alone."""
    return config["view"]["kind"] == "figure" and all(p["plot"] == "formula" for p in config["view"]["panels"])


def tables(results: Results) -> list[Table]:
    view = results.config["view"]
    if view["kind"] == "leaderboard":
        from . import leaderboard

        return [leaderboard.table(results)]
    return [table(results, view.get("transpose", False))] if view["kind"] == "table" else []


def write(results: Results, folder: Path) -> None:
    for each in tables(results):
        formats.write(each, folder / "table")
    if results.config["view"]["kind"] != "table":
        from . import figures  # matplotlib is slow to import

        figures.write(results, folder / "figure")
    if _has_one_solution(results):
        write_atomically(
            folder / "solution.csv", "".join(f"{value!r}\n" for value in results.solutions["x"][0].tolist())
        )
    else:
        (folder / "solution.csv").unlink(missing_ok=True)


def show(results: Results, folder: Path) -> None:
    if results.trials.empty or set(results.trials["status"]) != {"error"}:
        for each in tables(results):
            terminal.show(each)
    if results.config["view"]["kind"] == "figure":
        print("", title(results), *caveats(results), sep="\n")
    if _has_one_solution(results):
        only = results.trials.iloc[0]
        print(f"Status: {only['status']} on the {only['m']} x {only['n']} system. x is in solution.csv.")
    print(f"Results are in {folder}")


def _has_one_solution(results: Results) -> bool:
    return len(results.summary) == len(results.solutions) == 1

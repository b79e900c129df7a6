"""From trials' records to the rows of the Parquet files."""

import json
from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from ..solvers.core.user_code import UNCOMPILED
from .grid.cell import Cell, Problem
from .trial import Record, Trial

Row = dict[str, Any]


def rows(trials: Sequence[Trial], records: Mapping[str, Record]) -> dict[str, list[Row]]:
    """By the name of the file. Each cell's trials come together, and cells keep the order of the grid."""
    files: dict[str, list[Row]] = {"trials": [], "curves": [], "properties": [], "solutions": []}
    place = {id(cell): k for k, cell in enumerate(trial.cell for trial in trials if trial.number == 0)}
    for trial in sorted(trials, key=lambda trial: place[id(trial.cell)]):
        record, cell = records[trial.key], trial.cell
        if cell.solver is None:
            files["properties"] += _properties(trial, record)
            continue
        key = {"problem": cell.problem.label, "label": cell.solver.label, "trial": trial.number}
        row = record | record.get("metrics", {}) | key | described(cell) | {"seed": trial.seed}
        files["trials"].append(row | {"compiled": row["compiled"] and UNCOMPILED not in record.get("warnings", "")})
        files["curves"] += [key | sample for sample in record.get("curve", ())]
        if "vectors" in record:
            files["solutions"].append(key | record["vectors"])
    _pool_test_seconds(files["trials"])
    return files


def _pool_test_seconds(trials: list[Row]) -> None:
    """A full test costs the same whichever method is tested, so all trials on a problem get one figure for it.

    The papers' clock multiplies it by IT, and its noise would otherwise decide between methods.
    """
    alike: dict[tuple[str, ...], list[Row]] = {}
    for trial in trials:
        if trial.get("test_seconds"):  # a library has none added
            alike.setdefault((trial["problem"], trial["rule"], trial["host_cpu"]), []).append(trial)
    for group in alike.values():
        finite = [trial for trial in group if trial["status"] != "diverged"]  # a test of NaN ends at once
        seconds = median(trial["test_seconds"] for trial in finite or group)
        for trial in group:
            trial["test_seconds"] = seconds


def described(cell: Cell) -> Row:
    assert cell.solver is not None
    return {
        "problem": cell.problem.label,
        "problem_params": _problem_params(cell.problem),
        "solver": cell.solver.name,
        "label": cell.solver.label,
        "series": cell.solver.series,
        "params": json.dumps(cell.solver.parameters, default=repr),
        "tol": cell.stop.tol,
        "max_seconds": cell.stop.max_seconds,
        "compiled": cell.solver.method().style != "numpy",
    }


def _problem_params(problem: Problem) -> str:
    return json.dumps({"name": problem.name, "group": problem.group, **problem.description()}, default=repr)


def _properties(trial: Trial, record: Record) -> list[Row]:
    problem = trial.cell.problem
    row = {"problem": problem.label, "problem_params": _problem_params(problem), "trial": trial.number}
    measured = record.get("properties", {})
    return [row | {"quantity": name, "value": value, "notes": record["notes"]} for name, value in measured.items()]


def failed_properties(trials: Sequence[Trial], records: Mapping[str, Record]) -> list[str]:
    """The messages of measurements that failed, which have no row in any file."""
    failed = [trial for trial in trials if trial.cell.solver is None and records[trial.key]["status"] == "error"]
    return sorted({f"properties on {trial.cell.problem.label}: {records[trial.key]['message']}" for trial in failed})

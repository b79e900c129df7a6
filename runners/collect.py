"""From trials' records to the rows of the Parquet files."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ..reports.summary import billed
from .trial import Record, Trial

Row = dict[str, Any]


def rows(trials: Sequence[Trial], records: Mapping[str, Record], clock: str) -> dict[str, list[Row]]:
    """By the name of the file. Each cell's trials come together, and cells keep the order of the grid."""
    files: dict[str, list[Row]] = {"trials": [], "curves": [], "properties": [], "solutions": []}
    place = {id(cell): k for k, cell in enumerate(trial.cell for trial in trials if trial.number == 0)}
    for trial in sorted(trials, key=lambda trial: place[id(trial.cell)]):
        record, problem, solver = records[trial.key], trial.cell.problem, trial.cell.solver
        row = {"problem": problem.label, "trial": trial.number}
        described = {
            "problem_params": json.dumps(
                {"name": problem.name, "group": problem.group, **problem.description()}, default=repr
            )
        }
        if solver is None:
            for quantity, value in record.get("properties", {}).items():
                files["properties"].append(
                    row | described | {"quantity": quantity, "value": value, "notes": record["notes"]}
                )
            continue
        row["label"] = solver.label
        described |= {
            "solver": solver.name,
            "series": solver.series,
            "params": json.dumps(solver.parameters, default=repr),
            "seed": trial.seed,
            "tol": trial.cell.stop.tol,
            "compiled": solver.method().style != "numpy",
        }
        per_test = record.get("test_seconds")
        if record["status"] != "error":
            described["cpu_seconds"] = billed(record["own_seconds"], record["iterations"], per_test, clock)
        files["trials"].append(record | row | described)
        for iteration, seconds, error, satisfied, x in record.get("curve", ()):
            sample = {"iteration": iteration, "error": error, "satisfied": satisfied, "x": x}
            files["curves"].append(row | sample | {"cpu_seconds": billed(seconds, iteration, per_test, clock)})
        if "vectors" in record:
            files["solutions"].append(row | record["vectors"])
    return files

"""The stored format. docs/reference/results.md describes every column.

Results of a released version must open in every later one. So a change to a schema raises
`FORMAT_VERSION`, and comes with a migration in migrations.py and a test on files of the old version.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
import pyarrow as pa

FORMAT_VERSION = 3

TEXT, COUNT, NUMBER, VECTOR = pa.string(), pa.int64(), pa.float64(), pa.list_(pa.float64())


def _columns(*groups: tuple[str, pa.DataType]) -> pa.Schema:
    return pa.schema([(name, kind) for names, kind in groups for name in names.split()])


CELL = (
    ("problem solver label series params problem_params kind rule", TEXT),
    ("tol", NUMBER),
    ("m n", COUNT),
    ("compiled", pa.bool_()),
    ("notes", TEXT),
)
ADDED_TO_CELL = (("exact", pa.bool_()), ("max_seconds", NUMBER))  # in version 2
STATISTICS = ("median", "mean", "min", "q1", "q3", "max")
FIRST_METRICS = {"accuracy": True, "truth_error": False}  # every run has these; and whether more is better

SCHEMAS = {
    "trials": _columns(
        *CELL,
        ("trial seed", COUNT),
        ("status", TEXT),
        ("iterations", COUNT),
        ("cpu_seconds own_seconds setup_seconds test_seconds error accuracy", NUMBER),
        ("message host_cpu", TEXT),
        ("passes truth_error", NUMBER),
        *ADDED_TO_CELL,
        ("warnings", TEXT),
    ),
    "summary": _columns(
        *CELL,
        ("trials converged diverged errors", COUNT),
        (" ".join(f"{measure}_{s}" for measure in ("iterations", "cpu") for s in STATISTICS), NUMBER),
        ("error_median accuracy_median", NUMBER),
        (" ".join(f"passes_{s}" for s in STATISTICS), NUMBER),
        ("truth_error_median", NUMBER),
        *ADDED_TO_CELL,
        ("spent_budget", COUNT),
        ("success error_mean error_min error_q1 error_q3 error_max", NUMBER),
    ),
    "curves": _columns(
        ("problem label", TEXT),
        ("trial iteration", COUNT),
        ("cpu_seconds error satisfied", NUMBER),
        ("x", VECTOR),
        ("passes truth_error", NUMBER),
    ),
    "scorecard": _columns(
        ("paper table problem label", TEXT), ("published ours ratio", NUMBER), ("verdict flag note", TEXT)
    ),
    "properties": _columns(
        ("problem problem_params", TEXT), ("trial", COUNT), ("quantity", TEXT), ("value", NUMBER), ("notes", TEXT)
    ),
    "solutions": _columns(
        ("problem label", TEXT), ("trial", COUNT), ("x exact b", VECTOR), ("image_shape", pa.list_(COUNT))
    ),
    "published": _columns(("problem label entry quantity", TEXT), ("value", NUMBER), ("printed flag note", TEXT)),
    "claims": _columns(("paper source claim measure", TEXT), ("wins ties losses", COUNT), ("verdict", TEXT)),
}
OPTIONAL = ("properties", "solutions", "published", "claims")  # written only if they have rows


def schema(name: str, metrics: Iterable[str] = ()) -> pa.Schema:
    """With the columns of a run's metrics."""
    endings = {"trials": [""], "curves": [""], "summary": [f"_{statistic}" for statistic in STATISTICS]}.get(name, [])
    more = [metric + ending for metric in metrics for ending in endings]
    return pa.schema(
        [*SCHEMAS[name], *(pa.field(column, NUMBER) for column in more if column not in SCHEMAS[name].names)]
    )


def frame(name: str, rows: Sequence[Mapping[Any, Any]], metrics: Iterable[str] = ()) -> pd.DataFrame:
    """The rows as that file holds them. What a row lacks is null."""
    columns = {
        field.name: pa.array([row.get(field.name) for row in rows], field.type, from_pandas=True)
        for field in schema(name, metrics)
    }
    return pa.table(columns).to_pandas()

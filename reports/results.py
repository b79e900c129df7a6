"""A run's stored results."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ..problems.errors import InputError
from .files import write_atomically
from .published import natural
from .schema import FORMAT_VERSION, OPTIONAL, SCHEMAS
from .summary import summarise
from .verdicts import score


@dataclass(frozen=True)
class Results:
    """One data frame for each Parquet file, and in `run` the config, versions and machine."""

    run: dict[str, Any]
    trials: pd.DataFrame
    summary: pd.DataFrame
    curves: pd.DataFrame
    scorecard: pd.DataFrame
    properties: pd.DataFrame
    solutions: pd.DataFrame

    @classmethod
    def of(cls, run: dict[str, Any], rows: Mapping[str, Sequence[Mapping[str, Any]]]) -> "Results":
        frames = {name: frame(name, rows.get(name, ())) for name in SCHEMAS}
        frames["summary"] = frame("summary", summarise(frames["trials"]))
        frames["scorecard"] = frame("scorecard", score(frames["trials"], run["config"]))
        return cls(run, **frames)

    @property
    def config(self) -> dict[str, Any]:
        return self.run["config"]

    @property
    def name(self) -> str:
        return f"{self.config['paper']}/{self.config['name']}"

    @property
    def guests(self) -> set[str]:
        """The labels of the solver and the problem that the user added to an experiment."""
        return set(self.run["guests"])

    @property
    def follows_protocol(self) -> bool:
        return self.config["scale"] == "paper" and not self.config["changes"]


def frame(name: str, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    columns = {
        field.name: pa.array([row.get(field.name) for row in rows], field.type, from_pandas=True)
        for field in SCHEMAS[name]
    }
    return pa.table(columns).to_pandas()


def save(results: Results, folder: Path) -> None:
    for name in SCHEMAS:
        data, path = getattr(results, name), folder / f"{name}.parquet"
        if name in OPTIONAL and data.empty:
            path.unlink(missing_ok=True)
        else:
            write_parquet(name, data, path, results.run)
    write_atomically(folder / "run.json", json.dumps({"format_version": FORMAT_VERSION, **results.run}, indent=1))


def write_parquet(name: str, data: pd.DataFrame, path: Path, run: Mapping[str, Any]) -> None:
    table = pa.Table.from_pandas(data, SCHEMAS[name], preserve_index=False)
    metadata = {"kaczbench.format_version": str(FORMAT_VERSION), "kaczbench.run": json.dumps(run)}
    buffer = pa.BufferOutputStream()
    pq.write_table(table.replace_schema_metadata(metadata), buffer, compression="zstd")
    write_atomically(path, buffer.getvalue().to_pybytes())


def read_parquet(path: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    """A stored file, and the run that wrote it."""
    try:
        table = pq.ParquetFile(path).read()
        version, run = (table.schema.metadata[key] for key in (b"kaczbench.format_version", b"kaczbench.run"))
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; run its experiment first") from None
    except (pa.ArrowException, OSError, KeyError, TypeError):
        raise InputError(f"{path} is damaged or is not a kaczbench result; run its experiment again") from None
    if int(version) > FORMAT_VERSION:
        raise InputError(f"{path} has format version {int(version)}; upgrade kaczbench to read it")
    return table.to_pandas(), json.loads(run)


def load(folder: str | Path) -> Results:
    """Open the results of one run, such as "results/grabp/table1"."""
    paths = {name: Path(folder, f"{name}.parquet") for name in SCHEMAS}
    files = {name: read_parquet(path) for name, path in paths.items() if name not in OPTIONAL or path.exists()}
    run = files["trials"][1]
    if any(other != run for _, other in files.values()):
        raise InputError(f"the files in {folder} come from different runs; repeat the last command to finish them")
    return Results(run, **{name: files[name][0] if name in files else frame(name, ()) for name in SCHEMAS})


def folders(root: Path) -> list[Path]:
    """Every run under `root`, in natural order."""
    found = sorted((path.parent for path in root.rglob("trials.parquet")), key=lambda path: natural(str(path)))
    if not found:
        raise InputError(f"there are no results in {root}; run an experiment first, such as experiment=grabp/table1")
    return found

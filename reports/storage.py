"""Results on disk: a folder of Parquet files."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ..conf.files import natural
from ..conf.readings import Reading
from ..problems.support.errors import InputError
from . import migrations
from .files import write_atomically
from .results import Results
from .schema import FORMAT_VERSION, OPTIONAL, SCHEMAS, frame, schema

TRIALS = "trials.parquet"  # the file that makes a folder a run


def under(root: Path, reading: Reading) -> Path:
    """The fitted reading has a tree of its own, laid out as the text's is."""
    return root / "fitted" if reading == "fitted" else root


def save(results: Results, folder: Path) -> None:
    for name in SCHEMAS:
        data, path = getattr(results, name), folder / f"{name}.parquet"
        if name in OPTIONAL and data.empty:
            path.unlink(missing_ok=True)
        else:
            write_parquet(name, data, path, results.run)
    write_atomically(folder / "run.json", json.dumps({"format_version": FORMAT_VERSION, **results.run}, indent=1))


def load(folder: str | Path) -> Results:
    """Open the stored results of one run, of this release or an earlier one.

    Parameters
    ----------
    folder : str or path
        Such as "results/grabp/table1".

    Returns
    -------
    Results
        As `run` returned them.

    Examples
    --------
    >>> import kaczbench as kb
    >>> results = kb.run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "n": 10}], trials=3, jobs=1)
    >>> len(kb.load_results(results.folder).trials)
    6
    """
    paths = {name: Path(folder, f"{name}.parquet") for name in SCHEMAS}
    files = {name: _read(path) for name, path in paths.items() if name not in OPTIONAL or path.exists()}
    _, run, version = files["trials"]
    if any(other != run for _, other, _ in files.values()):
        raise InputError(f"the files in {folder} come from different runs; repeat the last command to finish them")
    frames = {name: files[name][0] if name in files else frame(name, ()) for name in SCHEMAS}
    if version == 1:
        run, frames = migrations.from_version_1(run, frames)
    if "metrics" not in run:
        run, frames = migrations.with_metrics(run, frames)
    return Results(run, folder=Path(folder), **frames)


def folders(root: Path, or_reference: bool = False) -> list[Path]:
    """Every run under `root`, in natural order. The reference run in it counts only if asked, and if it is alone."""
    found = sorted((path.parent for path in root.rglob(TRIALS)), key=lambda path: natural(str(path)))
    reference = root / "reference"
    own = [f for f in found if not (f.is_relative_to(reference) and (reference / "claims.parquet").exists())]
    if not own and not (found and or_reference):
        raise InputError(f"there are no results in {root}; run an experiment first, such as experiment=grabp/table1")
    return own or found


def write_parquet(name: str, data: pd.DataFrame, path: Path, run: Mapping[str, Any]) -> None:
    write_frame(data, path, run, schema(name, run.get("metrics", ())))


def write_frame(data: pd.DataFrame, path: Path, run: Mapping[str, Any], columns: pa.Schema | None = None) -> None:
    """With the format's version and the run in its metadata."""
    table = pa.Table.from_pandas(data, columns, preserve_index=False)
    metadata = {"kaczbench.format_version": str(FORMAT_VERSION), "kaczbench.run": json.dumps(run)}
    buffer = pa.BufferOutputStream()
    repetitive: Any = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    # Arrow's copy of the schema would hold the run a second time, and make the reference run a sixth larger.
    writer = pq.ParquetWriter(buffer, table.schema, compression="zstd", use_dictionary=repetitive, store_schema=False)
    with writer:
        writer.write_table(table)
        writer.add_key_value_metadata(metadata)
    write_atomically(path, buffer.getvalue().to_pybytes())


def read_parquet(path: Path) -> pd.DataFrame:
    """One file, with the columns of the version that wrote it."""
    return _read(path)[0]


def _read(path: Path) -> tuple[pd.DataFrame, dict[str, Any], int]:
    """A stored file, the run that wrote it, and its format's version."""
    try:
        table = pq.ParquetFile(path).read()
        version, run = (table.schema.metadata[key] for key in (b"kaczbench.format_version", b"kaczbench.run"))
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; run its experiment first") from None
    except (pa.ArrowException, OSError, KeyError, TypeError):
        raise InputError(f"{path} is damaged or is not a kaczbench result; run its experiment again") from None
    if int(version) > FORMAT_VERSION:
        raise InputError(f"{path} has format version {int(version)}; upgrade kaczbench to read it")
    return table.to_pandas(), json.loads(run), int(version)

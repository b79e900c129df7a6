"""Finished trials on disk: one small file each, named by the trial's key.

This is a cache. What is missing or unreadable is computed again, and it may be deleted at any time.
A key cannot cover all that a user's code reads, so `stale` repeats a little of what is stored before it is reused.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..reports.files import write_atomically
from . import provenance
from .grid.metrics import user_code
from .trial import Record, Trial

REPEAT_SECONDS = 1.0  # of a method's own time, after its set-up


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, key: str) -> Record | None:
        try:
            record = json.loads(self._path(key).read_bytes())
        except (OSError, ValueError):
            return None
        return record if isinstance(record, dict) and "status" in record else None

    def put(self, key: str, record: Record) -> None:
        """A failed trial is not kept, so the next run tries it again."""
        if record["status"] != "error":
            write_atomically(self._path(key), json.dumps(record))

    def forget(self, key: str) -> None:
        self._path(key).unlink(missing_ok=True)

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key}.json"


def stale(
    trials: Sequence[Trial], stored: dict[str, Record], perform: Callable[[list[Trial]], dict[str, Record]]
) -> list[Trial]:
    """The stored trials of a user's method, metric or generator that no longer behaves as it did.

    One trial stands for those of its cell that the same run computed. Another run may have seen other code.
    """
    groups: dict[tuple[int, str], list[Trial]] = {}
    for trial in trials:
        if trial.cell.has_user_code and trial.key in stored:
            groups.setdefault((id(trial.cell), stored[trial.key]["run_id"]), []).append(trial)
    # A timeout goes first: of all outcomes, it alone depends on speed.
    chosen = [max(group, key=lambda trial: stored[trial.key]["status"] == "timeout") for group in groups.values()]
    repeats = [_repeat(trial, stored[trial.key]) for trial in chosen]
    repeated = perform(repeats)
    return [
        member
        for group, trial, repeat in zip(groups.values(), chosen, repeats, strict=True)
        if not _agree(stored[trial.key], repeated[repeat.key], trial, whole=repeat is trial)
        for member in group
    ]


def _repeat(trial: Trial, record: Record) -> Trial:
    """The whole trial if it was short or timed out, else its start. If only the problem is the user's, its instance."""
    cell = trial.cell
    if not cell.runs_user_code:
        return replace(trial, cell=replace(cell, solver=None), properties=(), code_hash=provenance.code_hash(None))
    curve = record["curve"]
    early = sum(sample["cpu_seconds"] <= curve[0]["cpu_seconds"] + REPEAT_SECONDS for sample in curve)
    if record["status"] == "timeout" or max(early, 2) >= len(curve):
        return trial
    stop = replace(cell.stop, max_iter=curve[max(early - 1, 1)]["iteration"])
    return replace(trial, cell=replace(cell, stop=stop))


def _agree(old: Record, new: Record, trial: Trial, whole: bool) -> bool:
    """The same instance, the same end, and the same errors and metrics on the way, but for rounding."""
    if new["status"] == "error" or new["instance"] != old["instance"]:
        return False
    if new["status"] == "measured":
        return True
    cell = trial.cell
    if not (cell.budget and cell.budget.seconds):  # where such a run ends depends on speed
        if new["status"] != (old["status"] if whole else "max_iter"):
            return False
        if whole and new["status"] != "timeout" and new["iterations"] != old["iterations"]:
            return False
    names = ["error", *(metric.name for metric in cell.metrics if user_code(metric))]
    return all(_same_curve(old["curve"], new["curve"], name) for name in names)


def _same_curve(old: list[Record], new: list[Record], name: str) -> bool:
    before, now = ({sample["iteration"]: sample[name] for sample in curve} for curve in (old, new))
    values = np.array([(before[k], now[k]) for k in before.keys() & now.keys()], float).reshape(-1, 2)
    rounding = 1e-13 * np.nan_to_num(abs(old[0][name] or 0.0), posinf=0)
    return np.allclose(values[:, 0], values[:, 1], 1e-9, rounding, equal_nan=True)

"""`auto` on the leaderboards' problems, with one trial each, against the few methods that lead them."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from kaczbench.runners import run

from .speed import Row

FOLDER = Path(__file__).parent.parent / "conf" / "experiment" / "leaderboard"
ROW_METHODS, KRYLOV = ["grmr", "grabp_a", "lbfgs"], ["lsqr", "cholesky"]
LEADERS = {
    ("inequalities", "synthetic"): ROW_METHODS,
    ("inequalities", "SuiteSparse"): ROW_METHODS,
    ("inequalities", "Netlib"): ["highs_ipm", "highs_simplex"],
    ("inequalities", "large"): ["grmr", "lbfgs"],
    ("inequalities", "wide"): ROW_METHODS,
    ("equations", "synthetic"): ["gtrk", "amrabk", *KRYLOV],
    ("equations", "SuiteSparse"): KRYLOV,
    ("equations", "large"): ["gtrk", "amrabk", "lsqr"],
    ("equations", "wide"): KRYLOV,
    **{("least_squares", group): KRYLOV for group in ("synthetic", "SuiteSparse", "large", "wide")},
}
SHIFT = 1e-3  # seconds, as in the leaderboards' geometric means


def auto_leaderboard() -> Iterator[Row]:
    for (kind, group), leaders in LEADERS.items():
        trials = _trials(kind, group, ["auto", *leaders])
        solved = trials["status"] == "converged"
        logs = np.log(trials["cpu_seconds"].where(solved, trials["max_seconds"]) + SHIFT)
        means = np.exp(logs.groupby(trials["solver"]).mean()) - SHIFT
        best = means[leaders].idxmin()
        target = ">= 3" if (kind, group) == ("inequalities", "synthetic") else ">= 0.5"
        yield f"leaderboard, {group} {kind}: {best} / auto", means[best] / means["auto"], target
        if group == "Netlib":
            counts = solved.groupby(trials["solver"]).sum()
            missed = counts[leaders].max() - counts["auto"]
            yield "leaderboard, Netlib: LPs that HiGHS solves, less auto's", missed, "<= 3"


def _trials(kind: str, group: str, solvers: list[str]) -> Any:
    protocol, board = (yaml.safe_load((FOLDER / f"{name}.yaml").read_text("utf-8")) for name in ("_protocol", kind))
    problems = [board.get("each_problem", {}) | own for own in board["problems"] if own["group"] == group]
    stop = protocol["stop"] | board.get("stop", {})
    with tempfile.TemporaryDirectory() as out:
        return run(solvers=solvers, problems=problems, stop=stop, trials=1, jobs=1, out=out).trials

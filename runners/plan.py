"""The trials of a grid, and the memory that they need."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

import joblib
import numpy as np
import psutil

from ..problems import properties
from ..problems.catalogue import Stored
from ..problems.datasets.shelf import Shelf
from ..problems.errors import require_memory, unknown
from ..problems.family import Generator
from ..problems.system import System
from ..solvers.core.loop import Recording
from . import provenance
from .cell import Cell, Problem
from .config import Config
from .grid import BYTES_PER_TRIAL
from .trial import Trial

IDLE_WORKER = 300e6  # bytes
COPIES = 4  # of the matrix, at the worst moment: drawing it, stacking equations, or a transpose


@dataclass(frozen=True)
class Plan:
    cells: list[Cell]
    trials: list[Trial]  # in the order to run them: solvers alternate, so a slow minute hits all alike
    worker_bytes: float
    jobs_wanted: int
    jobs: int


def plan(cells: list[Cell], config: Config) -> Plan:
    count = len(cells) * config["trials"]
    require_memory(f"a grid of {count:,} trials", count * BYTES_PER_TRIAL)
    for name in set(config["properties"]) - set(properties.NAMES):
        raise unknown("property", name, properties.NAMES)
    local = config["backend"]["name"] == "local"
    shelf, loaded, data_hashes, largest = Shelf(**config["data"]), {}, {}, 0.0
    for label, problem in {cell.problem.label: cell.problem for cell in cells}.items():
        loaded[label], data_hashes[label], size = _load(problem, shelf)
        if local:
            require_memory(f"the problem {label}", COPIES * size)
        largest = max(largest, size)

    recording = Recording(
        per_decade=config["samples"], satisfied=config["satisfied"], iterates=config["keep"] == "iterates"
    )
    hashes = [provenance.code_hash(cell.solver and cell.solver.method()) for cell in cells]
    trials = [
        Trial(
            cell,
            k,
            config["seed"],
            loaded[cell.problem.label],
            data_hashes[cell.problem.label],
            code,
            recording,
            bool(config["keep"]) and k == 0,
            tuple(config["properties"]),
        )
        for k in range(config["trials"])
        for cell, code in zip(cells, hashes, strict=True)
    ]
    worker_bytes = IDLE_WORKER + COPIES * largest
    wanted = joblib.cpu_count() if config["jobs"] == -1 else config["jobs"]
    fitting = max(1, int(psutil.virtual_memory().available // worker_bytes))
    return Plan(cells, trials, worker_bytes, wanted, min(wanted, fitting))


def _load(problem: Problem, shelf: Shelf) -> tuple[Stored | None, str, float]:
    """A problem's data, a hash of its values, and the bytes of its matrix."""
    family = problem.family()
    if isinstance(family, Generator):
        return None, "", family.size(problem.parameters)
    data = family(shelf, problem.name.partition("/")[2], **problem.parameters)
    content = data.content
    matrix, vectors = (content.A, [content.b, content.x0]) if isinstance(content, System) else (content, [])
    arrays: list[Any] = [matrix] if isinstance(matrix, np.ndarray) else [matrix.data, matrix.indices, matrix.indptr]
    digest = hashlib.sha256(json.dumps([matrix.shape, data.notes]).encode())
    for array in arrays + vectors:
        digest.update(array)
    return data, digest.hexdigest(), sum(array.nbytes for array in arrays) + 8.0 * sum(matrix.shape)

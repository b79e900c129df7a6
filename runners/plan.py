"""The trials of a grid, and the memory that they need."""

import uuid
from dataclasses import dataclass
from typing import Any, NamedTuple

import joblib
import numpy as np

from ..conf.settings import Experiment
from ..problems.catalogue import Stored
from ..problems.datasets.store import DataStore
from ..problems.generators.family import Generator
from ..problems.linalg import properties
from ..problems.support import memory
from ..problems.support.errors import require_memory, unknown
from ..problems.system import System
from ..solvers.core.result import Recording
from . import fingerprint, provenance
from .grid.cell import Cell, Code, Problem
from .grid.metrics import user_code
from .grid.product import BYTES_PER_TRIAL
from .serialization import Attachment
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


class Loaded(NamedTuple):
    data: Stored | None  # None for a generated problem
    hash: str
    size: float  # the bytes of its matrix


def plan(cells: list[Cell], experiment: Experiment) -> Plan:
    count = len(cells) * experiment.trials
    require_memory(f"a grid of {count:,} trials", count * BYTES_PER_TRIAL)
    for name in set(experiment.properties) - set(properties.NAMES):
        raise unknown("property", name, properties.NAMES)
    problems = {cell.problem.label: cell.problem for cell in cells}
    loaded = {label: _load(problem, experiment) for label, problem in problems.items()}

    worker_bytes = IDLE_WORKER + COPIES * max((each.size for each in loaded.values()), default=0)
    wanted = joblib.cpu_count() if experiment.jobs == -1 else experiment.jobs
    jobs = min(wanted, max(1, int(memory.available() // worker_bytes)))
    if jobs > 1 or experiment.backend.name != "local":
        _pack(cells)
    return Plan(cells, _trials(cells, loaded, experiment), worker_bytes, wanted, jobs)


def _trials(cells: list[Cell], loaded: dict[str, Loaded], experiment: Experiment) -> list[Trial]:
    keep = experiment.keep
    recording = Recording(per_decade=experiment.samples, iterates=keep == "iterates")
    hashes = [provenance.code_hash(cell.solver and cell.solver.method()) for cell in cells]
    solvers = {id(cell.solver.code): cell.solver for cell in cells if cell.solver and cell.solver.code}
    users = {key: _user_hash(solver.code, solver.method()) for key, solver in solvers.items()}
    run_id = uuid.uuid4().hex
    return [
        Trial(
            cell=cell,
            number=number,
            run_seed=experiment.seed,
            run_id=run_id,
            data=loaded[cell.problem.label].data,
            problem_hash=loaded[cell.problem.label].hash,
            solver_hash=users.get(id(cell.solver and cell.solver.code), ""),
            code_hash=code_hash,
            recording=recording,
            keep_solution=bool(keep) and number == 0,
            properties=tuple(experiment.properties),
        )
        for number in range(experiment.trials)
        for cell, code_hash in zip(cells, hashes, strict=True)
    ]


def _load(problem: Problem, experiment: Experiment) -> Loaded:
    family = None if problem.held else problem.family()
    if isinstance(family, Generator):
        loaded = Loaded(None, _user_hash(problem.code, family), family.size(problem.parameters))
    else:
        member = problem.name.partition("/")[2]
        data = family(_data_store(experiment), member, **problem.parameters) if family else problem.held
        assert data is not None
        loaded = Loaded(data, fingerprint.of_instance(data), _bytes(data))
    if experiment.backend.name == "local":
        require_memory(f"the problem {problem.label}", COPIES * loaded.size)
    return loaded


def _user_hash(code: Code, found: Any) -> str:
    """For a FILE.py it covers the text, and what the function uses of the modules that the file imports."""
    if code is None:
        return ""
    return code.source if isinstance(code, Attachment) else fingerprint.Fingerprint([code.source, found]).digest


def _data_store(experiment: Experiment) -> DataStore:
    default, data = DataStore(), experiment.data
    for name in data.urls.keys() - default.urls.keys():
        raise unknown("key in data.urls", name, default.urls)
    return DataStore(data.folders or default.folders, data.urls)


def _bytes(data: Stored) -> float:
    A = data.content.A if isinstance(data.content, System) else data.content
    stored = A.nbytes if isinstance(A, np.ndarray) else A.data.nbytes + A.indices.nbytes + A.indptr.nbytes
    return stored + 8.0 * sum(A.shape)


def _pack(cells: list[Cell]) -> None:
    """Now, so that what cannot travel is refused in plain words and not by joblib."""
    for cell in cells:
        for code in (cell.problem.code, cell.solver and cell.solver.code, *map(user_code, cell.metrics)):
            if isinstance(code, Attachment):
                code.pack()

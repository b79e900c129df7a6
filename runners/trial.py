"""One trial: what identifies it, and how a worker runs it."""

import hashlib
import json
import threading
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..problems import catalogue
from ..problems.catalogue import Stored
from ..problems.generators.family import Generator
from ..problems.linalg import properties
from ..problems.support.errors import InputError
from ..problems.support.plugins import describe
from ..problems.system import System
from ..solvers.api import run
from ..solvers.core.clock import one_thread
from ..solvers.core.doubts import POOR
from ..solvers.core.protection import WRITES
from ..solvers.core.result import Recording, Result, Sample
from ..solvers.core.stopping import FROM_SOLUTION
from ..solvers.core.user_code import UNCOMPILED
from . import provenance
from .fingerprint import Fingerprint, of_instance
from .grid.cell import Cell
from .grid.metrics import user_code

Record = dict[str, Any]  # a trial's outcome, as plain JSON


@dataclass(frozen=True)
class Trial:
    """Everything that a worker needs, so that it reads no file."""

    cell: Cell
    number: int
    run_seed: int
    run_id: str  # of this call of `run`
    data: Stored | None  # None for a generated problem
    problem_hash: str  # of the data, or of a user's generator
    solver_hash: str  # of a user's method
    code_hash: str  # of kaczbench
    recording: Recording  # but for the metrics, which are the cell's
    keep_solution: bool
    properties: tuple[str, ...]

    @cached_property
    def seed(self) -> int:
        """From the run's seed, the problem and the trial's number alone; never from how a file was saved."""
        problem = self.cell.problem
        parameters = (problem.seeded_by or problem.parameters) if self.data is None else {}
        return catalogue.trial_seed(self.run_seed, problem.seed_name or problem.name, parameters, self.number)

    @cached_property
    def instance_key(self) -> str:
        return _digest(self.seed, self.cell.problem.description(), self.problem_hash)

    @cached_property
    def key(self) -> str:
        """Its name in the store: a hash of all that is known to decide its outcome. Labels play no part."""
        solver = self.cell.solver
        if solver is None:
            work = self.properties
        else:
            cell = self.cell
            metrics = {metric.name: (code := user_code(metric)) and code.source for metric in cell.metrics}
            ends = asdict(cell.stop), cell.budget and asdict(cell.budget)
            asked = (*ends, asdict(self.recording), metrics, self.keep_solution)
            work = (solver.name, solver.parameters, self.solver_hash, *asked)
        return _digest(self.instance_key, work, self.code_hash, provenance.numerical_libraries())


def _digest(*values: Any) -> str:
    text = json.dumps(values, sort_keys=True, default=lambda value: Fingerprint(value).digest)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def perform(trial: Trial) -> tuple[str, Record]:
    """The trial's key and its record. A failure is a record too."""
    try:
        record = _outcome(trial)
    except (Exception, SystemExit) as error:
        record = failure(describe(error))
        drop_instance()  # the fault may have damaged it
    return trial.key, record | {"host_cpu": provenance.cpu_model(), "run_id": trial.run_id}


def failure(message: str) -> Record:
    return {"status": "error", "message": message}


def _outcome(trial: Trial) -> Record:
    solver = trial.cell.solver
    method = solver.method() if solver else None
    if provenance.code_hash(method) != trial.code_hash:
        raise InputError("this worker has different kaczbench code; install the same version everywhere")
    system, values = _instance(trial)
    m, n = system.A.shape
    record: Record = {"m": m, "n": n, "kind": system.kind, "notes": "; ".join(system.notes), "instance": values}
    if solver is None or method is None:
        return record | {"status": "measured", "properties": properties.measure(system.A, trial.properties)}
    cell = trial.cell
    stop, recording = cell.stop_with_metric(), replace(trial.recording, metrics=cell.metrics)
    result = run(method, dict(solver.parameters), system, stop, [trial.seed, 1], recording, budget=cell.budget)
    record |= _measured(result) | {"rule": cell.stop.rule_for(system)}
    if trial.keep_solution:
        record["vectors"] = _vectors(result.x, system, record["rule"])
    return record


def _vectors(x: np.ndarray, system: System, rule: str) -> Record:
    """`exact` is the true signal, or else x*. That may cost more than the run, so it is not computed without need."""
    exact = system.truth
    if exact is None and (rule in FROM_SOLUTION or system.image_shape):
        exact = system.nearest_solution()
    vectors = {"x": x.tolist(), "exact": None if exact is None else exact.tolist(), "b": system.b.tolist()}
    return vectors | {"image_shape": system.image_shape}


def _measured(result: Result) -> Record:
    """Under the names of the stored columns. Times are the method's own; `Results` bills the run's clock."""
    return {
        "status": result.status,
        "iterations": int(result.iterations),
        "exact": result.exact,
        "passes": result.passes,
        "cpu_seconds": result.cpu_seconds,
        "own_seconds": result.cpu_seconds,
        "setup_seconds": result.setup_seconds,
        "test_seconds": result.test_seconds,
        "error": result.error,
        "metrics": dict(result.curve[-1].metrics),
        "message": "; ".join(filter(None, (result.message, *result.notes))),
        "warnings": "\n".join(
            note for note in result.notes if any(sign in note for sign in (POOR, WRITES, UNCOMPILED))
        ),
        "curve": [_point(sample) for sample in result.curve],
    }


def _point(sample: Sample) -> Record:
    point = {name: getattr(sample, name) for name in ("iteration", "cpu_seconds", "passes", "error")}
    return point | {"x": None if sample.x is None else sample.x.tolist(), **sample.metrics}


_last = threading.local()


def _instance(trial: Trial) -> tuple[System, str | None]:
    """With a hash of its values, if a user's generator drew it. Consecutive trials mostly share it, so it is kept."""
    if getattr(_last, "key", None) != (trial.run_id, trial.instance_key):
        drop_instance()  # before the next is drawn
        problem, rng = trial.cell.problem, np.random.default_rng([trial.seed, 0])
        source = trial.data or problem.family()
        assert isinstance(source, Stored | Generator)
        with one_thread():  # the rounding of BLAS depends on its threads, and so would the instance on `jobs`
            system = catalogue.instance(source, problem.parameters, problem.posing, rng)
        _last.instance = system, of_instance(Stored(system)) if problem.code else None
        _last.key = trial.run_id, trial.instance_key
    return _last.instance


def drop_instance() -> None:
    _last.key = _last.instance = None

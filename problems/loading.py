"""Any named problem as a `System`, outside a run."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from . import catalogue
from .datasets.store import DataStore
from .generators.family import Generator
from .support.errors import InputError, require_memory
from .support.parameters import Natural, checked
from .support.plugins import plugin
from .system import System


def load(name: str | os.PathLike[str] | Generator, *, seed: int = 0, **parameters: Any) -> System:
    """Give a named problem, as the first trial of a run with this seed gets it.

    Parameters
    ----------
    name : str or generator
        Such as "gaussian", "netlib/afiro", "suitesparse/ash219", "file", ``FILE.py`` or a function marked `generator`.
    seed : int, default 0
        That of the run.
    **parameters
        The problem's own, such as `m` and `n`, and those of every problem, such as `kind`, `rhs` and `noise`. A bare
        matrix is posed as Ax <= b, unless `kind`, `rhs`, `sparsity` or errors in b say otherwise.

    Returns
    -------
    System
        With `A`, `b` and `x0`, and the `truth` if it has one.

    Examples
    --------
    >>> import kaczbench as kb
    >>> system = kb.load_problem("gaussian", m=200, n=20, kind="equations")
    >>> system.A.shape
    (200, 20)
    """
    seed = checked("seed", seed, Natural)
    name, family = _named(name)
    given = {key: _plain(value) for key, value in parameters.items()}
    collection, _, member = name.partition("/")
    defaults = _defaults(collection) if member and collection in catalogue.COLLECTIONS else {}
    own, posing = catalogue.split(name, family, defaults | given)
    if isinstance(family, Generator):
        require_memory(f"the problem {name}", family.size(own))
        source, drawn_from = family, own
    else:
        source, drawn_from = family(DataStore(), member, **own), {}
    rng = np.random.default_rng([catalogue.trial_seed(seed, name, drawn_from, 0), 0])
    with threadpool_limits(1):  # as in a run: the rounding of BLAS depends on its threads
        return catalogue.instance(source, own, posing, rng)


def _defaults(collection: str) -> Any:
    """What the command line sets for every member of a collection."""
    from omegaconf import OmegaConf

    config: Any = OmegaConf.to_container(OmegaConf.load(Path(__file__).parents[1] / f"conf/problem/{collection}.yaml"))
    return config.get("problem", config)


def _plain(value: Any) -> Any:
    """A value as a config would hold it, since the seed derives from that."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if isinstance(value, np.ndarray) else value


def _named(problem: object) -> tuple[str, catalogue.Family]:
    """A problem's family, and the name from which its seed derives."""
    if isinstance(problem, str | os.PathLike):
        name = str(os.fspath(problem))
        family = file.find(Generator, "generator") if (file := plugin(name)) else catalogue.find(name)
        return family.name if isinstance(family, Generator) else name, family
    if isinstance(problem, Generator):
        return problem.name, problem
    raise InputError(f"a problem is a name or a function with the decorator @generator, not a {type(problem).__name__}")

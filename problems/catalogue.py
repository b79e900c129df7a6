"""From a problem's name and parameters to its instances.

Data is loaded once, where the command runs. Instances are then drawn wherever a trial runs.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Annotated, Any, Literal, get_args

import numpy as np
import scipy.sparse as sp

from .generators.family import Generator
from .generators.right_hand_sides import FORMULAS, Recipe, perturbed, pose
from .linalg.arrays import as_matrix
from .linalg.spectrum import squared_row_norms
from .support.errors import InputError, unknown
from .support.parameters import Count, Finite, NonNegative, Positive, Within, bind, checked, declared
from .system import Kind, Stored, System

GENERATORS = {
    **dict.fromkeys(("gaussian", "correlated", "sparse", "udv", "uniform", "spectrum"), "matrices"),
    **{name: name for name in ("tomography", "phillips", "wedge")},
}
COLLECTIONS = ("netlib", "suitesparse", "svm")  # named as netlib/share2b
Family = Generator | Callable[..., Stored]


@dataclass(frozen=True, kw_only=True)
class Posing:
    """The parameters that every problem takes."""

    rhs: str | None = None
    kind: Kind | None = None
    between: Mapping[str, float] | None = None  # {low, high}: draw x1 and x2 uniformly
    sparsity: Count | None = None  # the non-zeros of the planted x
    x0: Finite | Literal["randn"] | None = None
    normalize: bool = False
    noise: NonNegative = 0.0  # |e| / |b|
    corrupted: Annotated[float, Within("[0, 1]")] = 0.0  # the share of b's entries with a gross error
    corruption: Positive = 5.0  # the largest such error, over the root mean square of b

    @property
    def perturbs(self) -> bool:
        return bool(self.noise or self.corrupted)


REPLACEABLE = {"noise", "corrupted", "corruption", "sparsity"}  # by a family's own parameter of that name
# Parameters that a generator gained after its first release. At these defaults they stay out of its seeds.
GAINED: dict[str, dict[str, Any]] = {
    "tomography": {"angles": None, "noise_model": "orthogonal", "sparsity": None},
    "phillips": {"sparsity": None},
}


def find(name: str) -> Family:
    """The generator of that name, or the loader `load(store, member, **parameters)` of its data."""
    family, _, member = name.partition("/")
    if name in GENERATORS:
        return getattr(import_module(f".generators.{GENERATORS[name]}", __package__), name)
    if name == "file" or (family in COLLECTIONS and member):
        return import_module(f".datasets.{family}", __package__).load
    raise unknown("problem", name, [*GENERATORS, "file", *(f"{c}/{member or 'NAME'}" for c in COLLECTIONS)])


def split(name: str, family: Family, given: Mapping[str, Any]) -> tuple[dict[str, Any], Posing]:
    """The family's own parameters, checked and with their defaults, and the common ones."""
    function = _draw(family)
    own, common = declared(function), declared(Posing)
    for key in given.keys() - own.keys() - common.keys():
        raise unknown(f"{name} parameter", key, [*own, *common])
    posed = common.keys() - (own.keys() & REPLACEABLE)
    posing = Posing(**bind(name, Posing, {key: given[key] for key in given.keys() & posed}))
    if posing.rhs is not None and "rhs" not in own:
        checked(f"{name}: rhs", posing.rhs, Recipe)
    if posing.between is not None and not (
        isinstance(posing.between, Mapping) and set(posing.between) == {"low", "high"}
    ):
        raise InputError(f"{name}: between must be {{low: ..., high: ...}}, not {posing.between!r}")
    return bind(name, function, {key: given[key] for key in given.keys() & own.keys()}), posing


def _draw(family: Family) -> Callable[..., Any]:
    return family.draw if isinstance(family, Generator) else family


def trial_seed(run_seed: int, name: str, parameters: Mapping[str, Any], number: int) -> int:
    """`parameters` are a generator's own. For data they are empty, so that how a file was saved plays no part."""
    gained = GAINED.get(name, {})
    if gained and parameters.keys() == declared(_draw(find(name))).keys():  # a user's generator may share the name
        parameters = {key: value for key, value in parameters.items() if key not in gained or value != gained[key]}
    text = json.dumps([run_seed, name, parameters, number], sort_keys=True, default=repr)
    return int(hashlib.sha256(text.encode()).hexdigest()[:15], 16)


def instance(
    source: Generator | Stored, parameters: Mapping[str, Any], posing: Posing, rng: np.random.Generator
) -> System:
    stored = Stored(source.draw(rng, **parameters)) if isinstance(source, Generator) else source
    content, notes = stored.content, list(stored.notes)
    if not isinstance(content, System):
        A = as_matrix(content)
        recipe = _recipe(posing, tall=A.shape[0] > A.shape[1])
        between = (posing.between["low"], posing.between["high"]) if posing.between else None
        content = pose(A, recipe, rng, between, posing.sparsity)
        if "path" in parameters:
            notes.append(f"no b was given, so it is generated from a random x1, x2: {FORMULAS[recipe]}")
    elif posing.rhs in get_args(Recipe):
        raise InputError(f"rhs={posing.rhs} does not apply: this problem has its own right-hand side")
    elif posing.sparsity:
        raise InputError("sparsity does not apply: this problem has its own right-hand side, so no x is planted")
    system = replace(content, truth=content.given_truth, notes=notes + content.notes)
    if posing.x0 is not None:
        n = system.x0.size
        system.x0 = rng.standard_normal(n) if posing.x0 == "randn" else np.full(n, posing.x0)
    clean = _normalized(system) if posing.normalize else system
    if not posing.perturbs:
        return clean
    noisy = perturbed(clean, posing.noise, posing.corrupted, posing.corruption, rng)
    if noisy.kind != "inequalities" and noisy.truth is None:
        noisy.truth = system.nearest_solution()
    if noisy.kind == "equations" and posing.rhs != "consistent":
        noisy.kind = "least_squares"  # so that the default stopping rule can be met
    return noisy


def _recipe(posing: Posing, tall: bool) -> Any:
    if posing.rhs:
        return posing.rhs
    if posing.kind == "inequalities" or (posing.kind is None and not posing.perturbs and not posing.sparsity):
        return "slack"
    return "inconsistent" if posing.kind == "least_squares" and tall else "consistent"


def _normalized(system: System) -> System:
    """Scale each row that is not zero to unit norm."""
    norms = np.sqrt(squared_row_norms(system.A))
    scale = 1 / np.where(norms > 0, norms, 1.0)
    A = sp.diags_array(scale) @ system.A if sp.issparse(system.A) else system.A * scale[:, None]
    b, noise = system.b * scale, system.noise and _weighted_noise(system, scale)
    if system.kind == "least_squares":  # weights move its solution, but not the true signal
        return replace(system, A=A, b=b, solution=None, noise=noise)
    return replace(system, A=A, b=b, truth=system.given_truth, noise=noise)


def _weighted_noise(system: System, weights: np.ndarray) -> float | None:
    """Weights change the norm of the error in b, and only the true signal tells by how much."""
    return None if system.truth is None else float(np.linalg.norm(weights * (system.b - system.A @ system.truth)))

"""Reproduce and extend published benchmarks of randomized Kaczmarz-type solvers.

`solve` solves one system. `run` runs a grid of methods and problems, or a paper's experiment, and `load_results` opens
one that is stored. `load_problem` gives a named problem, and `describe` a method's page. `method`, `generator` and
`System` are for your own methods and problems.

Examples
--------
>>> import kaczbench as kb
>>> system = kb.load_problem("gaussian", m=200, n=20, kind="equations")
>>> kb.solve(system.A, system.b, "rk").status
'converged'
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["System", "describe", "generator", "load_problem", "load_results", "method", "run", "solve"]

_HOMES = {
    "System": ("problems", "System"),
    "describe": ("solvers", "describe"),
    "generator": ("problems", "generator"),
    "load_problem": ("problems", "load"),
    "load_results": ("reports", "load"),
    "method": ("solvers", "method"),
    "run": ("runners", "run"),
    "solve": ("solvers", "solve"),
}

if TYPE_CHECKING:
    from kaczbench.problems import System, generator
    from kaczbench.problems import load as load_problem
    from kaczbench.reports import load as load_results
    from kaczbench.runners import run
    from kaczbench.solvers import describe, method, solve

    __version__: str
else:

    def __getattr__(name: str) -> object:
        """Each name is imported on first use, as numba and pandas take seconds."""
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        package, attribute = _HOMES[name]
        globals()[name] = getattr(import_module(f"{__name__}.{package}"), attribute)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"} - {"TYPE_CHECKING", "import_module"})

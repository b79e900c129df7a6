"""Every method as its paper states it, in plain NumPy on a dense matrix.

The tests hold the kernels to these step for step, and the benchmarks time the kernels against them.
They share the kernels' random draws and nothing else.
A function is a method's statement if it has that method's name.
"""

from collections.abc import Callable

from kaczbench.solvers import registry

from . import baselines, equations, inequalities, least_squares
from .draws import Iterates

STATEMENTS: dict[str, Callable[..., Iterates]] = {
    name: getattr(module, name)
    for name in registry.names()
    for module in (inequalities, equations, least_squares, baselines)
    if hasattr(module, name) and getattr(module, name).__module__ == module.__name__
}

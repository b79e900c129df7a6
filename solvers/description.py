"""A method's page, from its docstring and its signature.

In a built-in method's docstring, an indented line is a formula, and so is what stands between dollar signs.
"""

import inspect
import os
import sys
from typing import NamedTuple

from ..conf.references import bibtex
from ..problems.support.parameters import allowed, declared
from .api import as_method
from .core.method import Method

PROBLEMS = {"inequalities": "Ax <= b", "equations": "Ax = b", "least_squares": "min |Ax - b|"}


class Parameter(NamedTuple):
    name: str
    default: str
    values: str


class Page(str):
    """Text that shows itself at the prompt and in a notebook, without `print`."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def describe(solver: str | os.PathLike[str] | Method) -> str:
    """Give a method's page: its problem, formula, parameters and citation.

    Parameters
    ----------
    solver : str or method
        A built-in name, ``FILE.py``, ``FILE.py:NAME`` or a function marked `method`.

    Returns
    -------
    str
        The page. The command ``kaczbench describe NAME`` prints the same.

    Examples
    --------
    >>> import kaczbench as kb
    >>> kb.describe("rk")
    rk solves Ax = b
    <BLANKLINE>
    Randomized Kaczmarz (RK) for consistent equations Ax = b.
    ...
        x += (b_i - a_i'x) / |a_i|^2 * a_i
    ...
    @article{Strohmer2009,
    ...
    """
    method = as_method(solver)
    rows = [f"    {f'{name}={default}':26} {values}".rstrip() for name, default, values in parameters(method)]
    parts = [
        f"{method.name} solves {problem(method)}",
        docstring(method).replace("$", "") if method.module else docstring(method),
        "\n".join(["Parameters, with their defaults:", *rows]) if rows else "It has no parameters.",
        bibtex([method.name]) if method.module else "",
    ]
    return Page("\n\n".join(part.strip() for part in parts if part))


def problem(method: Method) -> str:
    return ", ".join(PROBLEMS.values()) if method.or_any_kind else PROBLEMS[method.solves]


def docstring(method: Method) -> str:
    """That of its function, or else of its file."""
    file = None if method.defined_in == "__main__" else sys.modules.get(method.defined_in)
    return inspect.cleandoc(method.setup.__doc__ or (file and file.__doc__) or "")


def parameters(method: Method) -> list[Parameter]:
    return [
        Parameter(name, "required" if one.default is one.empty else repr(one.default), allowed(one.annotation))
        for name, one in declared(method.setup).items()
    ]

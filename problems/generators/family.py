"""What a family of problems is, and how one is declared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

Size = Callable[[Mapping[str, Any]], float]


def dense_bytes(parameters: Mapping[str, Any]) -> float:
    sizes = [parameters.get(name) for name in ("m", "n")]
    return 8.0 * sizes[0] * sizes[1] if isinstance(sizes[0], int) and isinstance(sizes[1], int) else 0.0


@dataclass(frozen=True)
class Generator:
    """`draw(rng, **parameters)` returns a whole `System`, or a matrix that gets a generated right-hand side."""

    draw: Callable[..., Any]
    size: Size  # the bytes of the matrix, known before it is drawn

    @property
    def name(self) -> str:
        return self.draw.__name__

    @property
    def defined_in(self) -> str:
        return self.draw.__module__


def generator(draw: Callable[..., Any]) -> Generator:
    """Declare a family of random problems, by decorating a function of ``(rng, *, parameters)``.

    Parameters
    ----------
    draw : callable
        It returns a `System`, or just a matrix, which then gets one of the papers' right-hand sides.

    Returns
    -------
    generator
        It stands wherever a problem's name does.

    Examples
    --------
    >>> import kaczbench as kb
    >>> @kb.generator
    ... def signs(rng, *, m=100, n=10):
    ...     return rng.choice([-1.0, 1.0], (m, n))
    >>> kb.load_problem(signs, n=5).A.shape
    (100, 5)
    """
    return Generator(draw, dense_bytes)


def sized(size: Size) -> Callable[[Callable[..., Any]], Generator]:
    """`generator`, for a family whose matrix is not a dense m x n one."""
    return lambda draw: Generator(draw, size)

"""A linear system, checked once, and x*: the solution that the error of an iterate is measured from."""

import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

import numpy as np
import scipy.sparse as sp

from .linalg.arrays import Matrix, as_matrix, as_vector, entries, frozen
from .linalg.labels import aligned
from .linalg.least_norm import least_norm, null_part
from .linalg.scaling import norm, unit
from .support.errors import InputError, unknown
from .support.parameters import Count, NonNegative, checked

if TYPE_CHECKING:
    from .linear_program import LinearProgram

Kind = Literal["inequalities", "equations", "least_squares"]
MANY = "the system has many solutions, and x* is the one nearest to x0; the rule truth measures from the true signal"
NOT_A_SOLUTION = "the stated solution does not solve the system, so x* is computed; the rule truth measures from it"
NOT_THE_TRUTH = "x* is not the true signal; the rule truth measures from that"


class Reference(NamedTuple):
    x: np.ndarray
    notes: tuple[str, ...] = ()


@dataclass
class System:
    """Ax <= b, Ax = b or min ‖Ax - b‖, checked once. The arrays that are passed in are never changed.

    Parameters
    ----------
    A : (m, n) array_like or sparse matrix
        It is held as a float64 array or ``csr_array``.
    b : (m,) array_like
        For inequalities it may hold +inf.
    kind : {"inequalities", "equations", "least_squares"}, default "inequalities"
        Which of the three it is.
    x0 : (n,) array_like, optional
        The starting point; zero by default.
    solution : (n,) array_like, optional
        A solution, if one is known. See `nearest_solution`.
    truth : (n,) array_like, optional
        The true signal, which an inverse problem tries to recover; by default `solution`.
    notes : list of str, optional
        Shown with every result.
    image_shape : (int, int), optional
        If x is an image, row by row from the top: its height and width.
    noise : float, optional
        The norm of the error in b, for the stopping rule "discrepancy".

    Other Parameters
    ----------------
    program : LinearProgram, optional
        The LP that this system states, in the same variables.
    classifies : bool, default False
        Whether a negative entry of Ax means that its sample is classified correctly.
    pinned : bool, default False
        Whether errors are measured from `solution` as it stands, even if another is nearer to `x0`.
    screened : bool, default False
        Internal: whether the caller has aligned the vectors, and answers for A.

    Examples
    --------
    >>> import kaczbench as kb
    >>> system = kb.System([[1, 1]], [2], kind="equations")
    >>> system.nearest_solution().round(6)
    array([1., 1.])
    """

    A: Matrix
    b: Any
    kind: Kind = "inequalities"
    x0: Any = None
    solution: Any = None
    truth: Any = None
    program: "LinearProgram | None" = None
    classifies: bool = False
    notes: list[str] = field(default_factory=list)
    pinned: bool = False
    screened: bool = field(default=False, repr=False)
    image_shape: tuple[int, int] | None = None
    noise: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in get_args(Kind):
            raise unknown("kind of problem", self.kind, get_args(Kind))
        if not self.screened:
            vectors = aligned(self.A, self.b, self.x0, self.solution, self.truth)
            self.b, self.x0, self.solution, self.truth = vectors
            self.A = as_matrix(self.A)
        m, n = self.A.shape
        self.b = as_vector("b", self.b, m, "rows", unbounded=self.kind == "inequalities")
        self.x0 = np.zeros(n) if self.x0 is None else as_vector("x0", self.x0, n, "columns")
        if self.solution is not None:
            self.solution = as_vector("solution", self.solution, n, "columns")
        # A truth that is given becomes a view, by which `given_truth` tells it from `solution`.
        self.truth = self.solution if self.truth is None else as_vector("truth", self.truth, n, "columns").view()
        if self.noise is not None:
            self.noise = checked("noise", self.noise, NonNegative)
        if self.image_shape is not None:
            self.image_shape = _image_shape(self.image_shape, n)
        self._references: dict[int, Reference] = {}

    @property
    def given_truth(self) -> np.ndarray | None:
        """`truth` if it was given, and None if `solution` stands in for it."""
        return None if self.truth is self.solution else self.truth

    def copy(self) -> "System":
        """With its own A and b, for code that might write into them. x* is still computed only once."""
        twin = copy.copy(self)
        twin.A, twin.b = self.A.copy(), self.b.copy()
        return twin

    def read_only(self) -> "System":
        """With views of its arrays that refuse to be written into."""
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(twin, name, frozen(value))
        if not isinstance(A := self.A, np.ndarray):
            twin.A = copy.copy(A)
            twin.A.data, twin.A.indices, twin.A.indptr = map(frozen, (A.data, A.indices, A.indptr))
        return twin

    def nearest_solution(self) -> np.ndarray | None:
        """Give the minimiser of ‖Ax - b‖ that is nearest to x0. It is computed when first asked for.

        Returns
        -------
        (n,) ndarray or None
            For inequalities it is `solution`, which may be None.

        Examples
        --------
        >>> import kaczbench as kb
        >>> kb.System([[1, 1]], [2], kind="equations", x0=[2, 2]).nearest_solution().round(6)
        array([1., 1.])
        """
        reference = self.reference()
        return None if reference is None else reference.x

    def reference(self) -> Reference | None:
        """x*, with what a reader should know about it."""
        if self.solution is not None and (self.pinned or self.kind == "inequalities"):
            return Reference(self.solution)
        if self.kind == "inequalities":
            return None
        key = hash((self.x0.tobytes(), self.b.tobytes()))  # either may have been set since
        if key not in self._references:
            self._references[key] = nearest(self)
        return self._references[key]

    def truth_error(self, x: np.ndarray) -> float | None:
        """|x - truth|^2 / |truth|^2, if the true signal is known."""
        if self.truth is None:
            return None
        ratio = norm(x - self.truth) / (norm(self.truth) or 1.0)
        return ratio * ratio

    def as_inequalities(self) -> "System":
        """Ax = b as [A; -A] x <= [b; -b], whose violation is |Ax - b|."""
        A = sp.vstack([self.A, -self.A]) if sp.issparse(self.A) else np.vstack([self.A, -self.A])
        return System(A, np.concatenate([self.b, -self.b]), x0=self.x0, truth=self.truth, image_shape=self.image_shape)


@dataclass(frozen=True)
class Stored:
    """What a data set or a file holds: a whole system, or a matrix that still needs a right-hand side."""

    content: System | Matrix
    notes: tuple[str, ...] = ()


def nearest(system: System) -> Reference:
    """The minimiser of |Ax - b| that is nearest to x0. A known solution is kept to the last bit if it is that one."""
    A, known = system.A, system.solution
    if known is not None and system.b.any() and _solves(system, known):
        shift = null_part(A, system.x0 - known)
        return Reference(known + shift, (MANY,) if shift.any() else ())
    x = least_norm(A, system.b).x + null_part(A, system.x0)
    if known is not None and not _solves(system, known):
        return Reference(x, (NOT_A_SOLUTION,))
    differs = system.truth is not None and norm(x - system.truth) > 1e-8 * norm(system.truth)
    return Reference(x, (NOT_THE_TRUTH,) if differs else ())


def _image_shape(shape: Any, n: int) -> tuple[int, int]:
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise InputError(f"image_shape must be (height, width), not {shape!r}")
    height, width = (checked("each of image_shape", size, Count) for size in shape)
    if height * width != n:
        raise InputError(f"an image of {height} x {width} has {height * width} pixels, but A has {n} columns")
    return height, width


def _solves(system: System, x: np.ndarray) -> bool:
    """Whether A'(Ax - b) = 0, but for rounding."""
    A, b = system.A, system.b
    size = norm(entries(A))
    terms = size * norm(x) + norm(b)
    return norm(A.T @ ((A @ x - b) / unit(terms))) <= 1e-12 * size

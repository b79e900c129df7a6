"""Read a system, a right-hand side or a linear program from a file."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ..linear_program import LinearProgram

__all__ = ["Contents", "read", "read_vector"]


class Contents(NamedTuple):
    A: Any
    b: np.ndarray | None


def read(
    path: str | Path, *, variable: str | None = None, decimal: str | None = None, header: int | None = None
) -> Contents | LinearProgram:
    import highspy
    import scipy.io

    if ".mps" in Path(path).suffixes:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(str(path))
        lp = highs.getLp()
        a = lp.a_matrix_
        A = sp.csr_array(sp.csc_array((a.value_, a.index_, a.start_), shape=(lp.num_row_, lp.num_col_)))
        return LinearProgram(
            A, *map(np.array, (lp.row_lower_, lp.row_upper_, lp.col_lower_, lp.col_upper_, lp.col_cost_))
        )
    if Path(path).suffix == ".mat":
        problem = scipy.io.loadmat(path)["Problem"][0, 0]
        b = problem["b"].ravel().astype(float) if "b" in problem.dtype.names else None
        return Contents(sp.csr_array(problem["A"], dtype=float), b)
    A = scipy.io.mmread(path)
    return Contents(sp.csr_array(A, dtype=float) if sp.issparse(A) else np.asarray(A, float), None)


def read_vector(path: str | Path, *, decimal: str | None = None, header: int | None = None) -> np.ndarray:
    return np.loadtxt(path).ravel()

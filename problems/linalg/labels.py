"""Labelled data, as pandas and xarray hold it, put in the order of the matrix."""

from typing import Any

import numpy as np

from ..support.errors import InputError

UNLABELLED = {np.ndarray, type(None)}


def aligned(A: Any, b: Any, x0: Any = None, solution: Any = None, truth: Any = None) -> tuple[Any, Any, Any, Any]:
    """b in the order of A's rows, and the others in that of its columns. A must be as the user gave it."""
    if {type(b), type(x0), type(solution), type(truth)} <= UNLABELLED:
        return b, x0, solution, truth
    rows, columns = axes if len(axes := _axes(A)) == 2 else (None, None)
    if isinstance(A, list | tuple) and A:
        columns = _labels(A[0])
    vectors = {"x0": x0, "solution": solution, "truth": truth}
    if columns is None:
        require_same_labels(vectors)
    x0, solution, truth = (_in_order(name, vector, columns, "columns") for name, vector in vectors.items())
    return _in_order("b", b, rows, "rows"), x0, solution, truth


def order(name: str, labels: Any, wanted: Any, of: str) -> np.ndarray | slice:
    """The index that puts a vector with these `labels` in the order `wanted`, that of A's rows or columns.

    Labels that only count from 0 or 1 may mean nothing, so nothing is reordered by them.
    """
    import pandas as pd

    labels, wanted = (pd.Index(index, tupleize_cols=False) for index in (labels, wanted))
    if len(labels) != len(wanted) or labels.equals(wanted):  # a wrong length has its own error
        return slice(None)
    counting = any(index.equals(pd.RangeIndex(k, k + len(index))) for index in (labels, wanted) for k in (0, 1))
    if (strange := labels[~labels.isin(wanted)]).size:
        if counting:
            return slice(None)
        fault = f"has the label {strange.tolist()[0]!r}, which A's {of} lack"
    elif not (labels.is_unique and wanted.is_unique):
        fault = f"and A's {of} differ in their labels, of which some are repeated"
    elif counting:
        fault = f"and A's {of} are numbered in different orders"
    else:
        return labels.get_indexer(wanted)
    raise InputError(f"{name} {fault}; give both the same labels in one order, or drop them to go by position")


def require_same_labels(vectors: dict[str, Any]) -> None:
    """Where nothing says which order is meant, labelled vectors must agree."""
    labelled = [(name, labels) for name, vector in vectors.items() if (labels := _labels(vector)) is not None]
    for name, labels in labelled[1:]:
        if not isinstance(order(name, labels, labelled[0][1], "columns"), slice):
            raise InputError(f"{labelled[0][0]} and {name} have their labels in different orders; give them one order")


def _in_order(name: str, vector: Any, wanted: Any, of: str) -> Any:
    if wanted is None or (labels := _labels(vector)) is None:
        return vector
    index = order(name, labels, wanted, of)
    return vector if isinstance(index, slice) else np.asarray(vector).reshape(-1)[index]


def _labels(vector: Any) -> Any:
    """Those of a series, or of a table with one row or one column."""
    axes = _axes(vector)
    return max(axes, key=len) if axes and sum(len(axis) > 1 for axis in axes) == 1 else None


def _axes(data: Any) -> list[Any]:
    if hasattr(data, "get_index") and hasattr(data, "dims"):  # xarray
        return [data.get_index(dimension) for dimension in data.dims]
    return data.axes if hasattr(data, "iloc") else []

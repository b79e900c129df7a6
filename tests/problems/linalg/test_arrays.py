"""What cannot be a matrix or a vector of real numbers is refused, by its cause."""

from collections import deque

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import aslinearoperator

from kaczbench.problems import System
from kaczbench.solvers import InputError, solve

MASKED = np.ma.masked_equal([1.0, -999], -999)


class OnDisk:
    """As a variable of netCDF, whose mask shows only once it is read."""

    def __array__(self, dtype=None, copy=None):
        return MASKED


@pytest.mark.filterwarnings("ignore:.*converting a masked element")
@pytest.mark.parametrize(
    "vector",
    [
        MASKED,
        list(MASKED),
        [1, None],
        [1.0, pd.NA],
        [1.0, pd.NaT],
        [1.5, np.timedelta64("NaT", "s")],
        np.array([2, "NaT"], "m8[s]"),
        np.array(["2020", "NaT"], "M8[D]"),
        pd.Series(pd.to_datetime(["2020", None], utc=True)),
        pd.Series(pd.to_timedelta([1, None])),
        *(pd.Series([1, None], dtype=kind) for kind in ("Int64", "Float64", "boolean", "category", "int64[pyarrow]")),
        pa.array([1, None]),
        pa.array([True, None]),
    ],
    ids=lambda vector: type(vector).__name__,
)
def test_missing_values_in_any_container(vector):
    cause = r"masked entries|1\] is (missing|NaN)"
    for keyword in ("b", "x0", "solution", "truth"):
        with pytest.raises(InputError, match=f"^{keyword}.*({cause})"):
            System(np.eye(2), **{"b": [1, 2], keyword: vector})
    for container in (list, tuple, deque):
        with pytest.raises(InputError, match=f"^A.*({cause})"):
            System(container([vector, vector]), [1, 2])


def test_masks_that_numpy_would_drop():
    with pytest.raises(InputError, match="masked"):
        System(np.eye(2), OnDisk())
    with pytest.raises(InputError, match="masked"):
        System([[1, 2], MASKED], [1, 2])


def test_such_containers_serve_when_nothing_is_missing():
    system = System([np.ma.array([1, 2]), pd.Series([3, 4], dtype="Int64")], np.array([5, 6], "m8[s]"))
    assert (system.A.tolist(), system.b.tolist()) == ([[1, 2], [3, 4]], [5, 6])


@pytest.mark.parametrize("solver", [(), ("rk",)])
@pytest.mark.parametrize(
    ("A", "b", "message"),
    [
        (aslinearoperator(np.eye(2)), [1, 2], "operator.*rows"),
        (lambda x: x, [1, 2], "operator.*rows"),
        (np.eye(3), np.ones((3, 2)), "several right-hand sides"),
        (np.eye(3), [np.ones(3), np.ones(3)], "several right-hand sides"),
        (np.eye(3), sp.eye_array(3), "several right-hand sides"),
        (np.eye(3), pd.DataFrame(np.ones((3, 2))), "several right-hand sides"),
        (np.eye(2), np.array([1, np.complex128(1j)], object), "complex"),
        (np.eye(2), [1, 10**400], "too large"),
    ],
)
def test_what_is_no_system(A, b, message, solver):
    with pytest.raises(InputError, match=message):
        solve(A, b, *solver)

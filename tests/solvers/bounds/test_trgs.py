"""The TRGS paper's bounds."""

from dataclasses import replace

import pytest

from kaczbench.reports.theory.verdicts import judge
from kaczbench.solvers import method
from kaczbench.solvers.bounds.declaration import as_bound
from tests.helpers.bounds import ISOTROPIC, assert_tight, measure


@pytest.mark.parametrize(("name", "columns"), [("lemma_1", 1), ("theorem_1", 2), ("theorem_2", 2)])
def test_the_bound_is_attained_on_orthogonal_columns(name, columns):
    assert_tight(f"trgs/{name}", ISOTROPIC, 1 - columns / 4)


def test_lemma_1_refutes_a_method_that_never_draws_the_last_column():
    @method(solves="least_squares")
    def skipping(A, b, x, rng):
        while True:
            j = rng.integers(len(x) - 1)
            x[j] += A[:, j] @ (b - A @ x) / (A[:, j] @ A[:, j])
            yield x

    assert not judge(measure(replace(as_bound("trgs/lemma_1"), method=skipping), ISOTROPIC, 40, 10)).holds

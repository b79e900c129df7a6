"""A user's method that is at fault, or that would fool the driver."""

from collections import namedtuple

import numpy as np
import pytest

from kaczbench.solvers import InputError, kernel, method, solve

A, B = np.eye(2), np.ones(2)


def yielding(*iterates):
    @method(solves="equations")
    def mine(A, b, x, rng):
        yield from iterates

    return mine


@pytest.mark.parametrize(
    ("iterates", "message"),
    [
        ([B / 2, B / 3], "mine ended after 2 iterates"),
        ([np.ones((2, 1))], r"the shape \(2, 1\) at step 1, but x has the shape \(2,\)"),
        ([B / 2, None], "yielded None at step 2"),
        ([(B, 0.5)], "yielded a tuple"),
        ([B * 1j], "complex"),
    ],
)
def test_each_fault_has_its_message(iterates, message):
    with pytest.raises(InputError, match=message):
        solve(A, B, yielding(*iterates))


def test_a_nan_at_the_first_step():
    result = solve(A, B, yielding(B * np.nan))
    assert (result.status, result.iterations) == ("diverged", 1)
    assert "the first step gave NaN" in result.message


State = namedtuple("State", "x floor exhausted")


@kernel
def idle(s):
    pass


def test_no_field_of_a_state_is_special():
    mine = method(idle, solves="equations")(lambda A, b, x, rng: State(x, np.zeros(2), np.ones(1, bool)))
    for measure in (True, False):
        result = solve(A, B, mine, max_iter=5, measure=measure)
        assert (result.status, result.iterations) == ("max_iter", 5)


@pytest.mark.parametrize("level", [0.0, -np.inf, 1e9])
def test_a_declared_floor_cannot_loosen_a_rule(level):
    @method(idle, floor=lambda s: s.floor)
    def mine(A, b, x, rng):
        return State(x, np.full(len(b), level), np.ones(1, bool))

    assert solve(A, -B, mine, stop="initial", tol=0.99, max_iter=5).status == "max_iter"
    mine = method(idle, solves="equations", floor=lambda s: s.floor)(mine.setup)
    assert solve(A, B, mine, max_iter=5).status == "max_iter"


@pytest.mark.parametrize("x", [np.ones(1), np.ones(3), np.ones((2, 1)), np.ones(2, complex), None], ids=repr)
def test_the_x_of_a_state_must_be_one(x):
    with pytest.raises(InputError, match="whose field x is an array of 2 real numbers"):
        solve(A, B, method(idle, solves="equations")(lambda A, b, _, rng: State(x, 0, 0)))


def test_the_answer_is_the_x_that_was_judged():
    @method(solves="equations")
    def mine(A, b, x, rng):
        x[:] = b
        try:
            while True:
                yield x
        finally:
            x[:] = 0

    assert np.array_equal(solve(A, B, mine, measure=False).x, B)


def test_a_method_that_skips_its_work_in_the_replay_is_told_of():
    calls = []

    @method(solves="equations")
    def mine(A, b, x, rng):
        calls.append(1)
        while True:
            yield (x := (x + b) / 2) if len(calls) == 1 else x

    assert "did not repeat its steps" in solve(A, B, mine).notes[0]

"""A small system for `compile=True`. A compilation takes seconds, so each method in those tests serves many checks."""

from dataclasses import replace

import numpy as np

from kaczbench.solvers import method
from kaczbench.solvers.core.user_code import UNCOMPILED

RNG = np.random.default_rng(0)
A = RNG.standard_normal((60, 8)) * (RNG.random((60, 8)) < 0.8)
B = A @ RNG.standard_normal(8)
compiled = method(solves="equations", compile=True)


def plain(solver):
    return replace(solver, style="numpy")


def is_compiled(result):
    return not any(UNCOMPILED in note for note in result.notes)

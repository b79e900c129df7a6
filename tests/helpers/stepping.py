"""A built-in method, step by step, and the frequencies of its draws."""

from collections import Counter

import numpy as np

from kaczbench.problems import System
from kaczbench.problems.support.parameters import bind
from kaczbench.solvers.core.steppers import KernelStepper
from kaczbench.solvers.registry import find


def stepper(name, A, b, x0, parameters, seed=3):
    method = find(name)
    system = System(A, b, method.solves, x0)
    kernel = KernelStepper(method, bind(name, method.setup, parameters), system, seed)
    kernel.prepare()
    return kernel


def assert_frequencies(draws, expected):
    counts = Counter(draws)
    assert set(counts) == {key for key, p in expected.items() if p > 0}
    for key, p in expected.items():
        assert abs(counts[key] - p * len(draws)) <= 4.5 * np.sqrt(p * len(draws))

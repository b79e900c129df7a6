"""A kernel beside its NumPy statement."""

from itertools import islice

import numpy as np
import scipy.sparse as sp

from benchmarks.statements import STATEMENTS
from tests.helpers.stepping import stepper


def assert_steps_as_stated(name, A, b, x0, steps, **parameters):
    for matrix in (A, sp.csr_array(A)):
        kernel = stepper(name, matrix, b, x0, parameters)
        stated = STATEMENTS[name](A, b, x0, np.random.default_rng(3), **parameters)
        for k, expected in enumerate(islice(stated, steps), 1):
            kernel.advance_to(k)
            np.testing.assert_allclose(kernel.x, expected, rtol=0, atol=1e-9)
        assert not np.allclose(kernel.x, x0)

"""Written for the first release. It must keep running as it is."""

from kaczbench.solvers import method


@method()
def relaxed(A, b, x, rng, *, delta=1.0, kind=1.0, stop_at=None):
    while True:
        i = rng.integers(len(b))
        x = x - kind * delta * max(A[i] @ x - b[i], 0) / (A[i] @ A[i]) * A[i]
        yield x

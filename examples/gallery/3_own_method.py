"""
Add your own method
===================

RK with heavy-ball momentum, on coherent rows. A method is a generator that yields each iterate.
"""

import kaczbench as kb


@kb.method(solves="equations")
def heavy_rk(A, b, x, rng, *, omega=0.5):
    previous = x
    while True:
        i = rng.integers(len(b))
        step = (b[i] - A[i] @ x) / (A[i] @ A[i]) * A[i]
        x, previous = x + step + omega * (x - previous), x
        yield x


results = kb.run(
    solvers=["rk", {"name": heavy_rk, "omega": [0.3, 0.45], "label": r"heavy RK ($\omega={omega}$)"}],
    problems=[{"name": "uniform", "m": 300, "n": 20, "t": 0.5}],
    stop={"rule": "rse", "tol": 1e-6},
    trials=5,
    samples=20,
    jobs=1,
)
results.figure(x="iteration", width=5).savefig("own_method.png")
results.table(rows=["IT"], measure="iterations", versus="rk")

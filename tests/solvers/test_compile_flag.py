"""`@method(compile=True)`. Each compilation takes seconds, so each method here serves several checks."""

import gc
import inspect
import weakref
from dataclasses import replace
from itertools import count

import cloudpickle
import numpy as np
import pytest
import scipy.sparse as sp
from numba.core.runtime import _nrt_python, rtsys

from kaczbench.runners import run
from kaczbench.runners.fingerprint import Fingerprint
from kaczbench.solvers import InputError, axpy, dot, method, solve
from kaczbench.solvers.api import as_method
from kaczbench.solvers.translation import draws
from tests.helpers.paths import ROOT

RNG = np.random.default_rng(0)
A = RNG.standard_normal((60, 8)) * (RNG.random((60, 8)) < 0.8)
B = A @ RNG.standard_normal(8)
RELAXATION = 0.9
compiled = method(solves="equations", compile=True)


def plain(solver):
    return replace(solver, style="numpy")


def line_of(function, text):
    lines, first = inspect.getsourcelines(function)
    return first + next(k for k, line in enumerate(lines) if text in line)


def projected(a, target, x):
    return x + RELAXATION * (target - a @ x) / (a @ a) * a


@compiled
def medley(A, b, x, rng, *, size=5):
    p = sp.linalg.norm(sp.csr_array(A), axis=1) ** 2
    p /= p.sum()
    for k in count():
        rows = rng.choice(len(b), size, replace=False)
        block = A[rows]
        x -= 0.1 * 2**-k * (block.T @ (block @ x - b[rows]))
        yield x
        i = rng.choice(len(b), p=p)
        x = projected(A[i], b[i], x)
        yield x
        for j in rng.permutation(len(b))[:2]:
            axpy(A, j, 0.05 * (b[j] - dot(A, j, x)), x)
            yield x


@compiled
def faulty(A, b, x, rng, *, fault=""):
    kinds = ["", "index", "shapes", "yields b", "nan", "ends", "hangs"]
    kind = kinds.index(fault)
    while True:
        x = x + 1
        yield x
        if kind == 1:
            x[0] = b[10**9]
        if kind == 2:
            x += b
        if kind == 3:
            yield b
        if kind == 4:
            yield x + np.nan
        if kind == 5:
            return
        while kind == 6:
            x[0] = 0.0


def test_it_takes_the_steps_of_the_plain_generator():
    ours, theirs = (solve(sp.csr_array(A), B, solver, tol=1e-6) for solver in (medley, plain(medley)))
    assert ours.status == "converged"
    assert ours.iterations == theirs.iterations
    np.testing.assert_allclose(ours.x, theirs.x, rtol=1e-12)


def test_the_example_has_the_steps_and_the_passes_of_rabk():
    example = as_method(ROOT / "examples/block_compiled.py")
    ours, theirs = (solve(A, B, solver, block_size=7) for solver in (example, "rabk"))
    assert (ours.iterations, ours.passes, ours.notes) == (theirs.iterations, theirs.passes, ())
    np.testing.assert_allclose(ours.x, theirs.x, rtol=1e-12)
    assert solve(A, B, example, block_size=7, tol=ours.curve[1].error * 1.01).iterations == 1  # it ends at a sample


def test_the_tutorial_s_method_needs_only_the_flag(tmp_path):
    source = (ROOT / "docs/tutorial.md").read_text("utf-8").split("```")[1].removeprefix("python")
    (tmp_path / "flagged.py").write_text(source.replace('"equations")', '"equations", compile=True)'), "utf-8")
    flagged = as_method(tmp_path / "flagged.py")
    ours, theirs = (solve(A, B, solver) for solver in (flagged, plain(flagged)))
    assert ours.iterations == theirs.iterations
    assert ours.passes > 0
    assert theirs.passes is None


@pytest.mark.parametrize(("population", "size"), [(1, 1), (9, 9), (500, 20), (20_000, 500)])
def test_samples_are_numpy_s(population, size, monkeypatch):
    """In Python, with NumPy's own bounded integers; the medley shows that the compiled ones are the same."""
    monkeypatch.setattr(draws, "_below", lambda rng, count: int(rng.integers(count)))
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    p = np.random.default_rng(2).dirichlet(np.ones(population))
    with monkeypatch.context() as patch:  # Python's integers do not wrap into the sign bit
        patch.setattr(np, "zeros", lambda count, _: [0] * count)
        subset = draws._subset(ours, population, size)
    assert list(subset) == list(theirs.choice(population, size, replace=False))
    assert list(draws._weighted(ours, population, size, p)) == list(theirs.choice(population, size, p=p))
    assert list(draws._weighted_subset(ours, population, size, p)) == list(theirs.choice(population, size, False, p))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("index", rf"IndexError in step 2: .* \(test_compile_flag.py, line {line_of(faulty.setup, '10**9')}\)"),
        ("shapes", rf"ValueError in step 2: the shapes .* line {line_of(faulty.setup, 'x += b')}\)"),
        ("yields b", r"faulty yielded the shape \(60,\) at step 2, but x has the shape \(8,\)"),
        ("ends", "faulty ended after 1 iterates"),
    ],
)
def test_a_fault_is_one_line_and_frees_the_matrix(fault, message):
    matrix = A.copy()
    alive = weakref.ref(matrix)
    with pytest.raises(InputError, match=message):
        solve(matrix, B, faulty, fault=fault)
    del matrix
    gc.collect()
    assert alive() is None


def test_it_runs_unmeasured_too():
    assert list(solve(A, B, faulty, max_iter=7, measure=False).x) == [7] * 8


def test_nan_and_an_endless_loop_are_statuses():
    assert solve(A, B, faulty, fault="nan").status == "diverged"
    result = solve(A, B, faulty, fault="hangs", max_seconds=0.05)
    assert result.status == "timeout"
    assert "yielded nothing after iterate 1" in result.message


def test_a_run_frees_the_arrays_of_its_loop():
    solve(A, B, faulty, max_iter=5)
    gc.collect()
    _nrt_python.memsys_enable_stats()
    try:
        solve(A, B, faulty, max_iter=5)
        gc.collect()
        statistics = rtsys.get_allocation_stats()
    finally:
        _nrt_python.memsys_disable_stats()
    assert statistics.mi_alloc == statistics.mi_free > 0


def test_a_helper_s_global_is_not_frozen(monkeypatch):
    variables = medley.starter()(A, B, np.zeros(8), RNG)
    first, again = (medley.program.loop(variables)[0] for _ in range(2))
    monkeypatch.setitem(globals(), "RELAXATION", 0.5)
    assert first is again is not medley.program.loop(variables)[0]


def test_the_flag_and_the_source_travel(monkeypatch):
    assert Fingerprint(medley).digest != Fingerprint(plain(medley)).digest

    @compiled
    def local(A, b, x, rng):
        while True:
            yield 2 * x

    packed = cloudpickle.dumps(local)
    monkeypatch.setattr("linecache.getlines", lambda *_: [])
    assert cloudpickle.loads(packed).program.line == local.setup.__code__.co_firstlineno + 2


HEAD = """import numpy as np
from kaczbench.solvers import method
def helper(x):
    return np.einsum("i->i", x)
def endless(x):
    return endless(x)
@method(solves="equations", compile=True)
def mine(A, b, x, rng):
    table = {"a": 1}
    while True:
"""


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("yield helper(x)", "line 4: numba does not have numpy.einsum"),
        ("yield endless(x)", "line 5: endless calls itself"),
        ("yield x + alpha", "line 11: alpha is not defined"),
        ("yield x, b", "line 11: it yields .*; yield x"),
        ("yield x + table['a']", "line 11: the loop cannot use table, a dict"),
        ("yield from [x]", "line 11: write each yield as a statement"),
        ("yield np.random.rand(8)", "line 11: take all randomness from the argument rng"),
    ],
)
def test_a_failure_to_compile_names_the_line(tmp_path, body, message):
    (tmp_path / "mine.py").write_text(f"{HEAD}        {body}\n")
    with pytest.raises(InputError, match=f"^cannot compile mine.py, {message}[^\n]*$"):
        solve(A, B, tmp_path / "mine.py")


def test_check_and_run_name_the_line(cli, tmp_path):
    (tmp_path / "mine.py").write_text(f"{HEAD}        yield x + beta\n")
    message = "cannot compile mine.py, line 11: beta is not defined"
    assert cli("check mine.py", expect=1).out.count(message) == 1
    with pytest.warns(RuntimeWarning, match=message):
        results = run(
            solver="mine.py", problems=[{"name": "gaussian", "m": 20, "n": 5, "rhs": "consistent"}], trials=1, jobs=1
        )
    assert list(results.trials["message"]) == [message]
    assert results.trials["compiled"].all()


def test_a_function_without_source_is_refused():
    scope = {"__name__": "__main__"}
    exec("def typed(A, b, x, rng):\n    yield x", scope)
    with pytest.raises(InputError, match="needs the source of typed: define it in a file or a notebook"):
        solve(A, B, compiled(scope["typed"]))

"""What is kept of a method's source, and what is said when it cannot be compiled."""

import cloudpickle
import numpy as np
import pytest

from kaczbench.runners import run
from kaczbench.runners.fingerprint import Fingerprint
from kaczbench.solvers import InputError, solve
from kaczbench.solvers.translation.program import Program
from tests.helpers.translation import RNG, A, B, compiled, is_compiled, plain

RELAXATION = 0.9


def relaxed(x):
    return RELAXATION * x


@compiled
def shrinking(A, b, x, rng):
    while True:
        yield relaxed(x)


def test_a_helper_s_global_is_not_frozen(monkeypatch):
    program = Program(shrinking.setup)
    variables = program.setup()(A, B, np.zeros(8), RNG)
    first, again = (program.loop(variables)[0] for _ in range(2))
    monkeypatch.setitem(globals(), "RELAXATION", 0.5)
    assert first is again is not program.loop(variables)[0]


def test_a_helper_under_if_sees_what_the_loop_changes():
    @compiled
    def decaying(A, b, x, rng, *, decay=True):
        k = 0
        if decay:

            def step():
                return 1 / (1 + k)

        while True:
            k += 1
            yield x + step()

    result = solve(A, B, decaying, max_iter=3)
    assert list(result.x) == [1 / 4] * 8
    assert not is_compiled(result)
    assert "step reads k, which the loop changes" in result.notes[0]


def test_the_flag_and_the_source_travel(monkeypatch):
    assert Fingerprint(shrinking).digest != Fingerprint(plain(shrinking)).digest

    @compiled
    def local(A, b, x, rng):
        while True:
            yield 2 * x

    packed = cloudpickle.dumps(local)
    monkeypatch.setattr("linecache.getlines", lambda *_: [])
    assert Program(cloudpickle.loads(packed).setup).line == local.setup.__code__.co_firstlineno + 2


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


def test_a_function_without_source_is_refused():
    scope = {"__name__": "__main__"}
    exec("def typed(A, b, x, rng):\n    yield x", scope)
    with pytest.raises(InputError, match="needs the source of typed: define it in a file or a notebook"):
        solve(A, B, compiled(scope["typed"]))

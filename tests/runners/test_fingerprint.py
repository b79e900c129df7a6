"""The hash of a user's code."""

import sys
from pathlib import Path

import pytest

from kaczbench.runners import run
from kaczbench.runners.fingerprint import Fingerprint
from tests.helpers.sweeps import CELL, GAUSSIAN, executed


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x + delta", "x + 0.5 * delta"),
        ("delta=1.0", "delta=0.5"),
        ("RELAX[0] *", "RELAX[0] / 2 *"),
        ("array([1.0])", "array([0.5])"),
        ("rng.integers(m)", "rng.integers(m // 2)"),
    ],
)
def test_an_edit_never_reuses_trials(capsys, old, new):
    first = run(solver=executed(CELL), problems=GAUSSIAN, jobs=1)
    run(solver=executed("\n\n" + CELL), problems=GAUSSIAN, jobs=1)
    assert "already stored" in capsys.readouterr().err
    edited = run(solver=executed(CELL.replace(old, new)), problems=GAUSSIAN, jobs=1)
    assert "already stored" not in capsys.readouterr().err
    assert edited.trials["iterations"].item() != first.trials["iterations"].item()


def test_an_edit_to_an_imported_helper_changes_the_fingerprint(monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    digests = set()
    for body in ("1", "2 + 0"):
        Path("my_helpers.py").write_text(f"def size():\n    return {body}")
        monkeypatch.delitem(sys.modules, "my_helpers", raising=False)
        digests.add(Fingerprint(executed("import my_helpers\nmine = lambda: my_helpers.size()")).digest)
    assert len(digests) == 2


@pytest.mark.parametrize(
    "holder",
    [
        "class Holder:\n    __slots__ = ('w',)\nheld = Holder()\nheld.w = VALUE",
        "class Holder:\n    w = property(lambda self: VALUE)\nheld = Holder()",
        "class Holder:\n    def __call__(self):\n        return VALUE\nheld = Holder().__call__",
        "import functools\nheld = functools.partial(max, VALUE)",
        "import functools\nheld = functools.cache(lambda: VALUE)",
        "import numpy as np\nheld = np.zeros(5000)\nheld[2500] = VALUE",
        "import scipy.sparse as sp\nheld = VALUE * sp.eye_array(3, format='csr')",
        "import threading\nheld = {'lock': threading.Lock(), 'w': {VALUE, 'a'}}\nheld['self'] = held",
        "held = (lambda w: lambda: w)(VALUE)",
    ],
)
def test_it_changes_with_a_value_and_not_otherwise(holder):
    first, again, other = (
        Fingerprint(executed(f"{holder}\nmine = lambda: held".replace("VALUE", value))).digest for value in "112"
    )
    assert first == again != other

"""`kaczbench check`."""

import shutil
from pathlib import Path

import pytest

from tests.helpers.paths import ROOT

EXAMPLE = (ROOT / "examples/heavy_ball.py").read_text()


@pytest.fixture(autouse=True)
def examples(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")


@pytest.mark.parametrize("solver", ["examples/heavy_ball.py", "examples/heavy_ball_compiled.py", "trgs"])
def test_the_examples_conform(cli, solver):
    assert cli(f"check {solver}").out.count("ok ") == 7


@pytest.mark.parametrize(
    ("right", "wrong", "finding"),
    [
        ("rng.choice", "np.random.choice", "repeats itself"),
        ("        yield x", "        b += 1e-12\n        yield x", "leaves the system unchanged"),
        ("A[[i]].toarray()[0] if sp.issparse(A) else A[i]", "np.asarray(A)[i]", "solves a sparse system"),
        ("    while True", "    x = previous = 0 * x\n    while True", "starts from x0"),
        ("        yield x", "        yield x\n        return", "solves a dense system"),
    ],
)
def test_the_check_finds_faults(cli, right, wrong, finding):
    assert right in EXAMPLE
    Path("faulty.py").write_text(EXAMPLE.replace(right, wrong))
    assert f"FAIL  {finding}" in cli("check faulty.py", expect=1).out

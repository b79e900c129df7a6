"""The methods that the docs show."""

import numpy as np

from kaczbench.solvers import solve
from kaczbench.solvers.api import as_method
from tests.helpers.paths import ROOT
from tests.helpers.translation import A, B, plain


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

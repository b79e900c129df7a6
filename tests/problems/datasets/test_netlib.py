import csv
from dataclasses import replace

import highspy
import numpy as np
import pytest
import scipy.io

from kaczbench.problems.datasets import netlib
from kaczbench.problems.readers import read
from kaczbench.solvers import InputError

LARGE = {"d2q06c", "degen3", "dfl001", "fit2p", "greenbea", "greenbeb", "maros-r7", "pilot", "pilot87"}


def test_a_pattern_names_no_linear_program(data_store):
    with pytest.raises(InputError, match="unknown Netlib LP"):
        netlib.load(data_store, "share*")


@pytest.mark.parametrize(
    ("form", "shapes"),
    [
        (
            "inequality",
            {
                "share2b": (189, 79),
                "recipe": (434, 180),
                "scsd1": (915, 760),
                "scsd6": (1645, 1350),
                "fit1d": (2078, 1026),
            },
        ),
        ("standard", {"adlittle": (389, 138), "recipe": (591, 204), "sc50b": (257, 78), "finnis": (3123, 1064)}),
    ],
)
def test_netlib_shapes(form, shapes, data_store, data):
    assert {name: netlib.load(data_store, name, form=form).content.A.shape for name in shapes} == shapes


def test_the_standard_form_is_that_of_lpnetlib(data):
    files = sorted((data / "suitesparse/LPnetlib").glob("lp_*.mat"))
    assert len(files) >= 16
    for file in files:
        theirs = scipy.io.loadmat(file, simplify_cells=True)["Problem"]
        ours = read(data / f"netlib/{file.stem[3:]}.mps.gz").with_slacks()
        np.testing.assert_allclose(ours.A.toarray(), theirs["A"].toarray(), err_msg=file.name)
        np.testing.assert_allclose(ours.row_upper, theirs["b"], err_msg=file.name)
        for mine, key in ((ours.c, "c"), (ours.lower, "lo"), (ours.upper, "hi")):
            expected = np.asarray(theirs["aux"][key], float)
            np.testing.assert_allclose(mine, np.where(np.abs(expected) > 1e30, np.copysign(np.inf, expected), expected))


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n in LARGE)) for n in netlib.checksums()])
def test_the_optimum_satisfies_both_forms(name, data):
    program = read(data / f"netlib/{name}.mps.gz")
    x = program.minimiser()
    optimum, standard = program.c @ x, program.with_slacks()
    slacks = standard.A[:, : standard.c.size - x.size].T @ (standard.row_upper - program.A @ x)
    for form, point in (("inequality", x), ("standard", np.append(slacks, x))):
        system = netlib.feasibility_problem(program, form, optimum)
        assert np.all(system.A @ point - system.b <= 1e-6 * (1 + abs(system.A) @ np.abs(point)))
        assert system.b[-1] == optimum
    with (data / "netlib/optimal_values.csv").open() as file:
        listed = {row["name"]: row["optimal_value"] for row in csv.DictReader(file)}
    if listed.get(name):
        assert optimum == pytest.approx(float(listed[name]), rel=2e-3)  # some of Netlib's own values are this far off


def test_degen2_in_the_shape_that_the_rmr_paper_prints_is_infeasible(data):
    program = read(data / "netlib/degen2.mps.gz")
    b = program.with_slacks().row_upper
    equalities = replace(program, row_lower=b, row_upper=b)
    assert equalities.inequalities(np.inf, keep_infinite=True)[0].shape == (1957, 534)
    assert equalities.run_highs().getModelStatus() == highspy.HighsModelStatus.kInfeasible

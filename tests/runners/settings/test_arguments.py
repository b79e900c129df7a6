"""Sweeps on the command line."""

from kaczbench.reports import load
from tests.helpers.runs import SMALL, counts


def test_a_sweep_is_one_table(cli):
    cli(f"-m solver=skm solver.beta=10,100 {SMALL} problem.rhs=slack,tight out=o")
    summary = load("o").summary
    assert set(summary["label"]) == {"skm beta=10", "skm beta=100"}
    assert set(summary["problem"]) == {"gaussian 200x10 rhs=slack", "gaussian 200x10 rhs=tight"}


def test_a_sweep_over_seeds_gets_a_folder_each(cli):
    cli(f"-m solver=rp {SMALL} seed=1,2 out=o")
    assert counts("o/seed=1").item() != counts("o/seed=2").item()

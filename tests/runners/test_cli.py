"""The command line: its messages and its exit status."""

import io
import sys
from pathlib import Path

import pytest

from kaczbench.reports import load
from tests.helpers.runs import SMALL


def test_a_failed_trial_is_recorded_and_the_rest_go_on(cli):
    result = cli(f"-m solver=skm solver.beta=500,10 {SMALL} trials=2 out=o", expect=1)
    assert list(load("o").trials["status"]) == ["error", "error", "converged", "converged"]
    assert result.err.count("beta must be at most") == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solver=grabp problem=gaussian", "did you mean 'grabp_"),
        ("solver=skm problem=gausian", "did you mean 'gaussian'"),
        ("solver=skm problem=netlib/share2", "did you mean 'share2b'"),
        ("solver=skm problem=suitesparse/franz1", "did you mean 'Franz1'"),
        ("solver=skm problem=svm/cancer", "did you mean 'breast_cancer'"),
        ("experiment=grabp/tabel1", "did you mean 'grabp/table1'"),
        ("solver=skm problem=gaussian trails=3", "did you mean 'trials'"),
        ("solver=skm problem=gaussian solver.betta=3", "did you mean 'beta'"),
        ("experiment=grabp/table1 solver.betta=3", "did you mean 'beta'"),
        ("experiment=grabp/table1 each_solver.betta=3", "did you mean 'beta'"),
        ("solver=skm problem=gaussian stop.toll=3", "did you mean 'tol'"),
        ("solver=skm problem=gaussian solver.delta=3", "delta must be a number in (0, 2]"),
        ("solver=skm problem=gaussian problem.m=0", "m must be an integer in [1, inf)"),
        ("solver=skm problem=gaussian problem.rhs=tigth", "rhs must be 'slack' or 'tight'"),
        ("solver=skm problem=gaussian trials=0", "trials must be"),
        ("solver=skm problem=gaussian scale=small", "scale must be 'paper' or 'quick'"),
        ("solver=skm problem=gaussian solver.beta=1,2", "add -m"),
        ("solver=skm problem=gaussian stop=3", "stop must hold keys and values"),
        ("solver=skm problem=gaussian each_solver=3", "each_solver must hold keys and values"),
        ("solver=skm problem=gaussian view.tranpose=true", "unknown key in view 'tranpose'; did you mean 'transpose'"),
        ("solver=skm problem=gaussian view.panels=[{plot:curves,xscle:log}]", "did you mean 'xscale'"),
        ("solver=skm problem=gaussian view.panels=[{plot:heatmap,x:beta}]", "needs a value for 'y'"),
        ("solver=skm problem=gaussian view.panels=[{plot:curve}]", "did you mean 'curves'"),
        ("experiment=trgs/table1 problems.first.m=5", "cannot set problems.first.m=5"),
        ("solver=skm problem=gaussian view.rows=[it]", "did you mean 'IT'"),
        ("solver=skm problem=gaussian view.speedup=smk", "did you mean 'skm'"),
        ("solver=skm problem=gaussian claims=[{text:a,winer:b}]", "did you mean 'winner'"),
        ("solver=skm problem=gaussian claims=[{winner:a}]", "needs a value for 'text'"),
        ("solver=skm problem=gaussian backend.adress=x", "did you mean 'address'"),
        ("solver=skm problem=gaussian backend.address=x", "needs backend=dask"),
        ("solver=skm problem=netlib/afiro data.urls.netlb=x", "did you mean 'netlib'"),
        ("solver=skm problems=[{name:gaussian,solver:{betta:3}}]", "did you mean 'beta'"),
        ("solver=skm problem=gaussian published=absent.csv", "absent.csv"),
        ("solver=skm problem=gaussian problem.m=[", "cannot parse"),
        ("solver=skm", "name a solver and a problem"),
        ("solver=skm problem=file", "needs a value for 'path'"),
        ("solver=skm problem=file problem.path=absent.mtx", "absent.mtx"),
        ("solver=absent.py problem=gaussian", "cannot read absent.py"),
        ("solver=skm problem=gaussian problem.m=10000000000", "GB of memory"),
        ("solver=skm problem=gaussian trials=1000000000000", "GB of memory"),
        ("-m solver=skm problem=glob(nothing/*)", "has no values"),
        ("-m solver=skm problem=gaussian seed=range(100000000)", "at most 10,000"),
        ("solver=skm problem=gaussian backend=dask", "needs backend.address"),
        ("scorcard", "did you mean 'scorecard'"),
        ("report", "no results"),
    ],
)
def test_bad_input_gets_one_line(cli, line, message):
    err = cli(line, expect=2).err
    assert message in err
    assert err.splitlines()[-1].startswith("error: ")
    assert err.count("error: ") == 1


def test_a_greek_label_prints_in_a_legacy_code_page(cli, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", stream)
    cli(f"solver=rp {SMALL} solver.label=RP(θ) out=o")
    stream.seek(0)
    assert "RP(theta)" in stream.read()
    assert "RP(θ)" in Path("o/table.md").read_text("utf-8")

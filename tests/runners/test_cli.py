"""The command line: grids, stored files and bad input."""

import numpy as np
import pandas as pd
import pytest
from omegaconf import OmegaConf

from kaczbench.conf.files import CONF
from kaczbench.problems import catalogue
from kaczbench.problems.support.parameters import declared
from kaczbench.reports import load
from tests.helpers.runs import SMALL, counts


def test_the_netlib_example(cli, data):
    out = cli("solver=grabp_a problem=netlib/share2b").out
    trial = load("results/runs/grabp_a-share2b").trials.iloc[0]
    assert (trial.m, trial.n, trial.status) == (189, 79, "converged")
    assert str(trial.iterations) in out
    assert "results/runs/grabp_a-share2b" in out


def test_the_four_files_agree(cli):
    cli(f"-m solver=skm,rp {SMALL} trials=5 out=o")
    trials, summary, curves, scorecard = (
        pd.read_parquet(f"o/{name}.parquet") for name in ("trials", "summary", "curves", "scorecard")
    )
    assert list(summary["label"]) == ["skm", "rp"]
    assert list(summary["iterations_median"]) == list(trials.groupby("label", sort=False)["iterations"].median())
    assert list(summary["cpu_mean"]) == pytest.approx(list(trials.groupby("label", sort=False)["cpu_seconds"].mean()))
    last = curves.groupby(["label", "trial"], sort=False).last()
    for ours, theirs in (("iteration", "iterations"), ("cpu_seconds", "cpu_seconds"), ("error", "error")):
        assert list(last[ours]) == list(trials[theirs])
    assert curves.groupby(["label", "trial"]).size().max() < 40
    assert (trials["cpu_seconds"] > trials["setup_seconds"]).all()
    assert scorecard.empty
    assert {"paper", "table", "problem", "label", "published", "ours", "ratio", "verdict"} <= set(scorecard)


def test_a_sweep_is_one_table(cli):
    cli(f"-m solver=skm solver.beta=10,100 {SMALL} problem.rhs=slack,tight out=o")
    summary = load("o").summary
    assert set(summary["label"]) == {"skm beta=10", "skm beta=100"}
    assert set(summary["problem"]) == {"gaussian 200x10 rhs=slack", "gaussian 200x10 rhs=tight"}


def test_a_sweep_over_seeds_gets_a_folder_each(cli):
    cli(f"-m solver=rp {SMALL} seed=1,2 out=o")
    assert counts("o/seed=1").item() != counts("o/seed=2").item()


def test_counts_depend_on_neither_jobs_nor_order_nor_company(cli):
    cli(f"-m solver=rp,skm,grabp_a {SMALL} trials=4 out=a")
    cli("-m solver=grabp_a,rp problem=gaussian problem.m=300,200 problem.n=10 trials=4 jobs=2 out=b")
    both = pd.concat([counts("a"), counts("b")], axis=1).dropna().to_numpy()
    assert both.shape == (8, 2)
    assert np.array_equal(both[:, 0], both[:, 1])
    assert load("a").trials.groupby("trial")["seed"].nunique().max() == 1
    assert load("a").trials["seed"].nunique() == 4


def test_the_paper_s_clock_bills_a_test_to_every_iteration(cli):
    cli(f"solver=rp {SMALL} out=o")
    own = load("o").trials.iloc[0]
    cli(f"solver=rp {SMALL} out=o clock=paper")
    assert own.test_seconds > 0
    assert load("o").trials["cpu_seconds"].item() == own.cpu_seconds + own.iterations * own.test_seconds


def test_a_failed_trial_is_recorded_and_the_rest_go_on(cli):
    result = cli(f"-m solver=skm solver.beta=500,10 {SMALL} trials=2 out=o", expect=1)
    assert list(load("o").trials["status"]) == ["error", "error", "converged", "converged"]
    assert result.err.count("beta must be at most") == 1


def test_a_capped_run_is_never_shown_as_solved(cli):
    out = cli(f"solver=rp {SMALL} stop.max_iter=7 out=o").out
    assert ">7 (0/1)" in out
    assert load("o").summary["converged"].item() == 0


def test_a_dry_run_writes_nothing(cli, tmp_path):
    out = cli("experiment=grabp/table1 dry_run=true").out
    assert "48 cells x 10 = 480 trials" in out
    assert "GB" in out
    assert list(tmp_path.iterdir()) == []


def test_jobs_are_lowered_to_fit_memory(cli, monkeypatch):
    monkeypatch.setattr("kaczbench.runners.plan.IDLE_WORKER", 1e15)
    assert "jobs is lowered from 8 to 1" in cli(f"solver=rp {SMALL} trials=3 jobs=8").err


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


def test_the_yaml_defaults_are_those_of_the_code():
    functions = {f"problem/{name}": catalogue.find(name).draw for name in catalogue.GENERATORS}
    for option, function in functions.items():
        defaults = {name: p.default for name, p in declared(function).items()}
        assert OmegaConf.load(CONF / f"{option}.yaml") == {"name": function.__name__, **defaults}


def test_a_system_from_files(cli, tmp_path):
    rng = np.random.default_rng(0)
    A, b = rng.standard_normal((30, 4)), rng.standard_normal(30)
    folder = tmp_path / "données (2)"
    folder.mkdir()
    np.savetxt(folder / "A.CSV", A, delimiter=",")
    np.save(folder / "b.npy", b)
    out = cli("solver=trgs problem=file 'problem.path=données (2)/A.CSV' 'problem.rhs=données (2)/b.npy' out=o").out
    assert "read as min |Ax - b|" in out
    np.testing.assert_allclose(np.loadtxt("o/solution.csv"), np.linalg.lstsq(A, b)[0], atol=1e-6)


def test_a_generated_right_hand_side_is_announced_and_ignores_how_the_file_was_saved(cli):
    A = np.random.default_rng(0).integers(-9, 9, (30, 4))
    np.save("one.npy", A)
    np.savetxt("other.txt", A, encoding="utf-16")
    for name in ("one.npy", "other.txt"):
        assert "no b was given" in cli(f"solver=skm problem=file problem.path={name} out={name}.out").out
    assert np.array_equal(np.loadtxt("one.npy.out/solution.csv"), np.loadtxt("other.txt.out/solution.csv"))


@pytest.mark.parametrize("name", ["forest6", "galenet", "itest2", "itest6", "klein1", "woodinfe"])
def test_infeasible_programs_end_honestly(cli, data, name):
    path = data / f"netlib-infeasible/{name}.mps"
    out = cli(f"-m solver=skm,grabp_a,highs_simplex problem=file 'problem.path={path}' stop.max_iter=20000 out=o").out
    trials = load("o").trials
    assert list(trials["status"]) == ["max_iter"] * 3
    assert trials["message"].str.contains("infeasible").all()
    assert "infeasible" in out


def test_a_newer_format_is_refused_with_the_way_out(cli, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("kaczbench.reports.storage.FORMAT_VERSION", 99)
        cli(f"solver=rp {SMALL}")
    assert "upgrade kaczbench" in cli("redraw", expect=2).err


def test_every_method_on_a_problem_is_billed_the_same_test(cli):
    cli(f"-m solver=gskm solver.delta=1.9 solver.xi=-0.9,0.1 {SMALL} problem.rhs=tight trials=2 out=o")
    trials = load("o").trials
    assert set(trials["status"]) == {"diverged", "converged"}
    assert trials["test_seconds"].nunique() == 1

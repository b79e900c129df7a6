"""The protocols for recovery show what their fields know."""

from kaczbench.runners import run

ONCE = {"trials": 1, "jobs": 1, "view": {"panels": [], "versus": ""}}


def test_the_error_of_cgls_on_noisy_tomography_falls_and_rises_again():
    results = run("standard/tomography", solvers={"sirt": None, "cyclic": None, "rk": None}, **ONCE)
    errors = results.curves.query("problem == '5% noise' and label == 'CGLS'")["truth_error"].to_numpy()
    assert errors[0] > 10 * errors.min()
    assert errors[-1] > 2 * errors.min()
    stopped = results.trials.query("problem == '5% noise' and label == 'CGLS-DP'").iloc[0]
    assert stopped["status"] == "converged"
    assert stopped["truth_error"] < errors[-1] / 1.5


def test_quantile_rk_recovers_x_where_rk_cannot():
    results = run("standard/corrupted", solvers={"tark": None, "cgls": None}, **ONCE)
    errors = results.trials.query("problem == '0.2'").set_index("label")["truth_error"]
    assert errors["QRK ($q=0.7$)"] <= 1e-16
    assert errors["RK"] > 0.1

import numpy as np
import pytest

from kaczbench.problems import catalogue, load
from kaczbench.problems.generators import matrices
from kaczbench.problems.support.errors import InputError
from tests.helpers.paths import ROOT


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("gaussian", {"m": 30, "n": 4}),
        ("sparse", {"m": 30, "n": 4, "rhs": "consistent", "x0": "randn"}),
        ("suitesparse/ch7-8-b1", {"transpose": True}),
        ("svm/breast_cancer", {}),
        ("file", {"path": "A.npy"}),
        (ROOT / "examples/ball.py", {}),
    ],
)
def test_load_gives_the_first_instance_of_a_run(cli, monkeypatch, name, parameters):
    np.save("A.npy", np.vander([1.0, 2, 3]))
    drawn, instance = [], catalogue.instance
    monkeypatch.setattr(catalogue, "instance", lambda *given: drawn.append(instance(*given)) or drawn[-1])
    settings = " ".join(f"problem.{key}={value}" for key, value in parameters.items())
    cli(f"solver=lbfgs problem={name} {settings} seed=3 stop.max_iter=1 out=o")
    (theirs,), ours = list(drawn), load(name, seed=3, **parameters)
    assert abs(ours.A - theirs.A).max() == 0
    assert np.array_equal(ours.b, theirs.b)
    assert np.array_equal(ours.x0, theirs.x0)


def test_seeds_stay_as_released():
    assert catalogue.trial_seed(0, "gaussian", {"n": 100, "m": 1000}, 0) == 728593135275059437
    assert catalogue.trial_seed(7, "suitesparse/ash219", {}, 2) == 1142275391630618278


@pytest.mark.parametrize(("name", "seed"), [("tomography", 887595585149588996), ("phillips", 480275008589829324)])
def test_a_gained_parameter_enters_the_seed_only_if_it_is_set(name, seed):
    default, changed = (catalogue.split(name, catalogue.find(name), given)[0] for given in ({}, {"sparsity": 3}))
    assert catalogue.trial_seed(0, name, default, 0) == seed != catalogue.trial_seed(0, name, changed, 0)


def test_load_takes_a_generator_and_names_what_is_wrong():
    assert np.array_equal(load(matrices.gaussian, m=5).b, load("gaussian", m=5).b)
    for name, given, message in [
        ("gausian", {}, "did you mean 'gaussian'"),
        ("gaussian", {"seed": -1}, "seed must be"),
        ("gaussian", {"m": 10**7, "n": 10**7}, "GB of memory"),
        (np.eye(2), {}, "a problem is a name"),
    ]:
        with pytest.raises(InputError, match=message):
            load(name, **given)

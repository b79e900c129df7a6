"""`import kaczbench`, and the signatures and docstrings of all that is public."""

import doctest
import inspect
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest
import yaml
from numpydoc.docscrape import NumpyDocString

import kaczbench as kb
from kaczbench.conf.checking import keys
from kaczbench.conf.settings import Settings
from kaczbench.conf.views import Axes, View
from kaczbench.reports import Results
from kaczbench.solvers import InputError
from tests.helpers.paths import ROOT

PACKAGES = [import_module(f"kaczbench.{name}") for name in ("problems", "reports", "runners", "solvers")]
NAMED = [getattr(package, name) for package in PACKAGES for name in package.__all__]
METHODS = [Results.table, Results.figure, Results.bibtex, Results.failures, Results.under, kb.System.nearest_solution]
FUNCTIONS = [*filter(inspect.isfunction, NAMED), *METHODS]


def named(thing):
    return f"{thing.__module__.split('.')[1]}.{thing.__qualname__}" if callable(thing) else thing.__name__


def keywords(function):
    return {name for name, one in inspect.signature(function).parameters.items() if one.kind is one.KEYWORD_ONLY}


def test_the_front_door_gives_the_packages_own_objects():
    assert all(getattr(kb, name) in NAMED for name in kb.__all__)
    assert {*kb.__all__, "__version__"} <= {*dir(kb)}
    assert (kb.load_problem, kb.load_results) == (PACKAGES[0].load, PACKAGES[1].load)
    assert not hasattr(kb, "load")


def test_one_version():
    assert kb.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert kb.__version__ == yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["version"]
    assert f"## {kb.__version__}" in (ROOT / "CHANGELOG.md").read_text("utf-8")


def test_the_import_loads_no_library():
    code = "import sys, kaczbench; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout.split()
    assert "kaczbench" in loaded
    assert not {"numpy", "numba", "pandas", "scipy"} & {*loaded}


def test_every_setting_is_a_keyword():
    assert keywords(kb.run) == keys(Settings).keys()
    assert keywords(Results.table) | keywords(Results.figure) == {*keys(View), *keys(Axes), "clock"} - {"name", "with"}


@pytest.mark.parametrize("function", FUNCTIONS, ids=named)
def test_a_function_is_typed_and_lists_its_parameters(function):
    signature, docstring = inspect.signature(function), NumpyDocString(inspect.getdoc(function))
    parameters = {name: one for name, one in signature.parameters.items() if name != "self"}
    listed = [name.strip("* ") for entry in docstring["Parameters"] for name in entry.name.split(",")]
    assert listed == list(parameters)
    assert all(one.annotation is not one.empty and one.default is not ... for one in parameters.values())
    assert docstring["Examples"]


@pytest.mark.parametrize("thing", [kb, *(one for one in (*NAMED, *METHODS) if ">>>" in one.__doc__)], ids=named)
def test_the_example_of_a_docstring_runs(thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {"__name__": "__main__"}, named(thing), "", 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed == 0


def test_keywords_that_no_signature_lists(tmp_path):
    grid = {"solvers": ["skm"], "problems": [{"name": "gaussian", "n": 10}], "jobs": 1, "out": tmp_path}
    results = kb.run(**grid, **{"solvers.skm.beta": 7}, title="Mine")
    assert '"beta": 7' in results.summary["params"][0]
    assert results.figure(x="passes").axes[0].get_xlabel().startswith("passes")
    with pytest.raises(InputError, match="did you mean 'trials'"):
        kb.run(**grid, trails=3)
    with pytest.raises(InputError, match="did you mean 'speedup'"):
        results.table(sped_up="skm")


def test_none_clears_an_experiment_s_setting():
    dry = {"dry_run": True, "scale": "quick"}
    assert kb.run("standard/sparse", **dry).config["budget"] == {"iterations": 4000}
    assert kb.run("standard/sparse", **dry, budget=None).config["budget"] == {}


def test_a_result_prints_its_status_first():
    lines = repr(kb.solve([[1, 1], [1, 2]], [1, 3], "rk", max_iter=2)).splitlines()
    assert lines[0].split() == ["status:", "max_iter"]
    assert lines[1].split()[0] == "message:"

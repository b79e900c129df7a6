"""From files and settings to one experiment."""

from pathlib import Path

import hydra
import pandas as pd
import pytest
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.utils import JobRuntime
from omegaconf import OmegaConf

from kaczbench.conf.files import CONF
from kaczbench.problems import catalogue
from kaczbench.problems.support.parameters import declared
from kaczbench.reports import load
from kaczbench.runners import run
from kaczbench.runners.settings.keywords import from_keywords
from kaczbench.solvers import InputError
from tests.helpers.runs import SMALL, counts


def test_the_yaml_defaults_are_those_of_the_code():
    functions = {f"problem/{name}": catalogue.find(name).draw for name in catalogue.GENERATORS}
    for option, function in functions.items():
        defaults = {name: p.default for name, p in declared(function).items()}
        assert OmegaConf.load(CONF / f"{option}.yaml") == {"name": function.__name__, **defaults}


def test_python_yaml_and_the_command_line_are_one_experiment(cli):
    results = run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "m": 200, "n": 10}], trials=2, jobs=1)
    cli(f"-m solver=rk,gtrk {SMALL} trials=2 out=line")
    for name, solvers in {"list": "[rk, gtrk]", "bare": "\n  rk:\n  gtrk:\n  rek: null"}.items():
        Path(f"{name}.yaml").write_text(f"trials: 2\nproblems: [{{name: gaussian, m: 200, n: 10}}]\nsolvers: {solvers}")
        cli(f"experiment={name}.yaml out={name}")
    assert all(counts(folder).equals(counts(results.folder)) for folder in ("line", "list", "bare"))
    stored = load(results.folder)
    assert stored.run == results.run
    pd.testing.assert_frame_equal(stored.summary, results.summary)


def test_a_hydra_application_keeps_its_own_state():
    store = ConfigStore.instance()
    Path("mine.yaml").write_text("solvers: [rk]\nproblems: [gaussian]\ntitle: ${checkout:}")
    with hydra.initialize(version_base="1.2", job_name="theirs"):
        before = GlobalHydra.instance().hydra, store.list(""), hydra.version.getbase()
        assert from_keywords("mine.yaml", {}).title == str(CONF.parent)
        with pytest.raises(InputError, match="unknown setting"):
            from_keywords("mine.yaml", {"trails": 1})
        assert (GlobalHydra.instance().hydra, store.list(""), hydra.version.getbase()) == before
        assert JobRuntime().get("name") == "theirs"
    assert not {"solver", "experiment"} & {*store.list("")}
    assert not OmegaConf.has_resolver("checkout")

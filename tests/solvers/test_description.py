"""A method's page, and what a run cites."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import kaczbench as kb
from kaczbench.conf.files import CONF, built_in
from kaczbench.conf.references import KEYWORDS, bibtex
from kaczbench.solvers import description, registry
from tests.helpers.paths import ROOT

UNCITED = {"auto", "two_cut", "lstsq", "cholesky"}
SUBJECTS = {name for line in KEYWORDS.findall((CONF / "references.bib").read_text()) for name in line.split(", ")}


def cited(text):
    return re.findall(r"^@\w+\{(\w+),", text, re.MULTILINE)


@pytest.mark.parametrize("name", registry.names())
def test_a_page_has_the_formula_every_parameter_and_the_citation(name):
    method = registry.find(name)
    text = description.docstring(method)
    assert name == "auto" or "\n\n    " in text
    assert [one.name for one in description.parameters(method) if not re.search(rf"\b{one.name}\b", text)] == []
    assert bool(cited(kb.describe(name))) == (name not in UNCITED)
    assert "$" not in kb.describe(name)


def test_the_command_prints_the_page(cli):
    out = cli("describe rmr").out
    assert out.startswith("rmr solves Ax <= b")
    assert re.search(r"alpha=1.0 +a number in \(0, 2\)", out)
    assert "did you mean 'rmr'" in cli("describe rmrr", expect=2).err


def test_a_user_s_method_has_a_page_from_its_file():
    page = kb.describe(ROOT / "examples/heavy_ball.py")
    assert "momentum=" in page
    assert (ROOT / "examples/heavy_ball.py").read_text()[3:30] in page


def test_every_reference_is_for_something_that_exists():
    papers = {name.partition("/")[0] for name in built_in("experiment")}
    assert SUBJECTS - {*registry.names(), *papers, *built_in("problem")} == {"kaczbench", "svm/credit"}


def test_a_run_cites_its_paper_its_methods_and_its_data(cli):
    folder = ROOT / "results/reference/rmr/table11"
    expected = ["kaczbench", "DeLoera2017", "Morshed2022", "Song2024", "Netlib"]
    assert cited(kb.load_results(folder).bibtex()) == cited(cli(f"cite {folder.as_posix()}").out) == expected
    properties_alone = kb.load_results(folder.with_name("table10"))
    assert cited(properties_alone.bibtex()) == ["kaczbench", "Song2024", "Davis2011", "Kolodziej2019"]


def test_a_user_s_method_does_not_cite_its_namesake(tmp_path):
    @kb.method(solves="equations")
    def cyclic(A, b, x, rng):
        while True:
            yield x

    results = kb.run(solvers=["rk", cyclic], problems=["gaussian"], stop={"max_iter": 5}, jobs=1, out=tmp_path)
    assert cited(results.bibtex()) == ["kaczbench", "Strohmer2009"]


@pytest.mark.skipif(not shutil.which("bibtex"), reason="there is no bibtex")
def test_bibtex_reads_every_entry(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("all.bib").write_text(text := bibtex(SUBJECTS))
    Path("all.aux").write_text("\\citation{*}\n\\bibstyle{plain}\n\\bibdata{all}\n")
    assert b"Warning" not in subprocess.run(["bibtex", "all"], check=True, capture_output=True).stdout
    assert Path("all.bbl").read_text().count("\\bibitem") == len(cited(text)) > 40

"""The HTML page."""

import re
from pathlib import Path

from kaczbench.reports import load
from kaczbench.runners import run
from tests.helpers.runs import SMALL

HOSTILE = r"=<script>alert(1)</script> & $x_1$ | 100% \input{a} [b] é β"


def test_the_page_is_self_contained_and_escapes_names(cli):
    cli(f"solver=rp {SMALL} 'solver.label={HOSTILE}' view.kind=figure view.panels=[{{plot:curves}}]")
    cli(f"solver=skm {SMALL} 'solver.label={HOSTILE}'")
    cli("report")
    page = Path("results/report.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^#][^"]*)"', page)} == {"data:"}
    assert page.index("What was run") < page.index("data:image/png") < page.index("kaczbench solver=rp")


def test_a_bad_label_is_drawn_as_text_and_a_bad_folder_spoils_no_other(cli):
    label = r"$\frac{1}{$ and $\nonsense$"
    run(
        solver="rp", problem="gaussian", view={"panels": [{"plot": "curves", "xlabel": label}]}, out="results/a", jobs=1
    )
    assert load("results/a").figure().axes[0].get_xlabel() == label.replace("$", r"\$")
    cli(f"solver=rp {SMALL} view.panels=[{{plot:image}}] out=results/b", expect=2)
    cli(f"solver=rp {SMALL} out=results/c")
    Path("results/c/summary.parquet").write_text("damaged")
    err = cli("report", expect=1).err
    assert "results/b: x has 10 entries, which make no square image" in err
    assert "results/c/summary.parquet is damaged" in err
    assert Path("results/report.html").read_text().count("data:image/png") == 1

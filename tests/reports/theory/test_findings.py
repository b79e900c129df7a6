"""Stored studies."""

from kaczbench.reports.theory.findings import stored
from tests.helpers.paths import ROOT


def test_the_reference_study_gives_its_stored_table():
    [findings] = stored(ROOT / "results" / "reference" / "theory")
    assert findings.table().markdown.strip() == (findings.folder / "table.md").read_text("utf-8").strip()

"""The verdicts of all stored runs."""

import re
from pathlib import Path

import pandas as pd


def test_the_scorecard_counts_only_runs_by_the_protocol(cli):
    cli("experiment=trgs/table1 trials=2")
    cli("experiment=trgs/table2 trials=1 stop.tol=1e-3")
    cli("experiment=trgs/table3 scale=quick")
    assert "off the protocol: trgs/table2, trgs/table3" in cli("scorecard").out
    assert list(pd.read_parquet("results/scorecard.parquet")["table"]) == ["table1"] * 25
    cli("publish results reference")
    assert [path.name for path in Path("reference/trgs").iterdir()] == ["table1"]
    assert re.search(r"trgs/table1 +25 +25 +25 +1.00", cli("compare results reference").out)

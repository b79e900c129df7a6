"""A user's paper whose text says beta = 2, and whose counts are those of beta = 50."""

from pathlib import Path

import yaml

TABLE = {
    "trials": 10,
    "stop": {"rule": "relative", "tol": 1e-6},
    "solvers": {"rp": {"label": "RP"}, "skm": {"label": "SKM", "beta": 2}},
    "problems": [{"name": "gaussian", "m": 200, "n": [5, 10], "label": "{m}x{n}"}],
}
CHANGE = {
    "text": "SKM samples 50 rows",
    "cells": {"source": "table1", "label": "SKM"},
    "solver": {"beta": 50},
    "reason": "Its counts are too low for 2",
    "fitted_on": {"source": "table1", "problem": "200x5"},
    "predicted": [{"source": "table1", "problem": "200x10"}],
}


def write_paper(counts=(), **about):
    """The folder mine/, with table1 and table2. `counts` are (table, problem, label, value)."""
    folder = Path("mine")
    folder.mkdir(exist_ok=True)
    if counts:
        rows = "".join(f"{table},{problem},{label},IT,{value}\n" for table, problem, label, value in counts)
        (folder / "published.csv").write_text(f"table,problem,label,quantity,value\n{rows}")
        about["published"] = "published.csv"
    for name, content in {
        "_about": {"title": "Mine", "fitted": [CHANGE]} | about,
        "table1": TABLE,
        "table2": TABLE,
    }.items():
        (folder / f"{name}.yaml").write_text(yaml.safe_dump(content, sort_keys=False))

"""The built-in experiments, and their cells without a run."""

from functools import cache

import pandas as pd

from kaczbench.conf.files import built_in
from kaczbench.runners import collect
from kaczbench.runners.grid.product import grid
from kaczbench.runners.settings.keywords import from_keywords

PAPERS = ("grabp", "rmr", "trgs", "skm", "gskm")
EXPERIMENTS = built_in("experiment")
TABLES, FIGURES = ([n for n in EXPERIMENTS if kind in n and n.startswith(PAPERS)] for kind in ("/table", "/fig"))


@cache
def planned(name):
    """The experiment, and its cells as the summary would describe them."""
    experiment = from_keywords(name, {})
    cells = grid(experiment)
    return experiment, cells, pd.DataFrame([collect.described(cell) for cell in cells if cell.solver])

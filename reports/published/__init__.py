"""The papers' published numbers, one CSV a paper. They are for comparison and never reach a solver."""

import re
from functools import cache
from pathlib import Path

import pandas as pd

PAPERS = {
    "grabp": "Zhu, Lei and Xie: A greedy randomized average block projection method for linear feasibility problems",
    "rmr": "Song, Bao, Xing and Li: On randomized multiple row-action methods for linear feasibility problems",
    "trgs": "Liao, Lu and Yin: A two-step randomized Gauss-Seidel method for solving large-scale "
    "linear least squares problems",
    "skm": "De Loera, Haddock and Needell: A sampling Kaczmarz-Motzkin algorithm for linear feasibility",
    "gskm": "Morshed, Islam and Noor-E-Alam: Sampling Kaczmarz-Motzkin method for linear feasibility problems: "
    "generalization and acceleration",
}


@cache
def everything() -> pd.DataFrame:
    """Columns: paper, table, problem, label, quantity, value, printed (the value's text), flag and note."""
    files = (
        pd.read_csv(Path(__file__).with_name(f"{paper}.csv"), dtype=str, keep_default_na=False).assign(paper=paper)
        for paper in PAPERS
    )
    numbers = pd.concat(files, ignore_index=True)
    return numbers.assign(printed=numbers["value"], value=numbers["value"].astype(float))


def published(config: dict[str, object], *quantities: str) -> pd.DataFrame:
    """What a run is compared with. At scale=quick that is nothing."""
    numbers = everything()
    wanted = (numbers["paper"] == config["paper"]) & (numbers["table"] == config["name"]) & (config["scale"] == "paper")
    return numbers.loc[wanted & numbers["quantity"].isin(quantities)]


def natural(name: str) -> str:
    """A sorting key that puts table2 before table10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), name)

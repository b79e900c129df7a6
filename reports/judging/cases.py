"""The cases that a claim speaks of: in each, the cells that should win and their rivals."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from ...conf.checking import listed
from ...conf.papers import Cells, Claim
from ...conf.readings import is_named
from ..variables import meets, split, where, with_variables

KEY = ("source", "problem", "label")
Key = tuple[str, str, str]


class Case(NamedTuple):
    winners: list[Key]
    rivals: list[Key]


def cases(claim: Claim, summaries: Mapping[str, pd.DataFrame]) -> list[Case]:
    """`summaries` are by source. A case needs a cell on either side, so a dropped row takes its cases along."""
    cells = pd.concat(
        [with_variables(summary).assign(source=source) for source, summary in summaries.items()], ignore_index=True
    )
    if cells.empty or not {*claim.where, *claim.per} <= set(cells):
        return []
    cells = where(cells, claim.where)
    groups = [_keys(part) for _, part in split(cells.filter({*KEY, *claim.per}), claim.per)]
    sides = [_sides(cells, winner, over) for winner, over in claim.contests]
    found = [
        Case([key for key in group if key in winners], [key for key in group if key in rivals])
        for winners, rivals in sides
        for group in groups
    ]
    return [case for case in found if case.winners and case.rivals]


def _sides(cells: pd.DataFrame, winner: Cells, over: Cells | None) -> tuple[set[Key], set[Key]]:
    wins = _chosen(cells, winner)
    loses = ~wins if over is None else ~wins & _chosen(cells, over)
    return set(_keys(cells.loc[wins])), set(_keys(cells.loc[loses]))


def _chosen(cells: pd.DataFrame, choices: Cells) -> Any:
    chosen = pd.Series(False, cells.index)
    for choice in listed(choices):
        chosen |= _named(cells, choice) if isinstance(choice, str) else _meeting(cells, choice)
    return chosen


def _named(cells: pd.DataFrame, name: str) -> Any:
    """By a label or a series, in which * stands for any text; failing that, by the solver's name."""
    named: Any = cells["label"].map(lambda label: is_named(label, name)).astype(bool) | (cells["series"] == name)
    return named if named.any() else cells["solver"] == name


def _meeting(cells: pd.DataFrame, conditions: Mapping[str, Any]) -> Any:
    met = pd.Series(True, cells.index)
    for variable, wanted in conditions.items():
        if variable == "label":
            met &= _chosen(cells, wanted)
        else:
            met &= meets(cells[variable], wanted) if variable in cells else False
    return met


def _keys(cells: pd.DataFrame) -> list[Key]:
    return list(zip(*(cells[name].tolist() for name in KEY), strict=True))

"""What explains a paper's numbers: the changes of its fitted reading, and the causes of what still differs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal

from ..problems.support.errors import InputError
from .checking import listed

Reading = Literal["text", "fitted"]
READINGS: tuple[Reading, ...] = ("text", "fitted")


def is_named(name: str, pattern: str) -> bool:
    """In the pattern, * stands for any text."""
    return fnmatchcase(name, pattern.replace("[", "[[]").replace("?", "[?]"))


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Cells, by the names that the text reading gives them. A key that is left out means all."""

    source: str | list[str] | None = None  # experiments; if left out, the one that declares it
    problem: str | list[str] | None = None
    label: str | list[str] | None = None  # a row's label, with or without its swept values

    def __post_init__(self) -> None:
        if [] in (self.source, self.problem, self.label):
            raise InputError("an empty list of sources, problems or labels names no cell")

    def holds(self, problem: str, *labels: str) -> bool:
        return _any_named([problem], self.problem) and _any_named(labels, self.label)

    def __str__(self) -> str:
        source, problem, label = (", ".join(listed(names)) for names in (self.source, self.problem, self.label))
        cells = " on ".join(filter(None, (label, problem)))
        return f"{source} ({cells})" if source and cells else source or cells or "all cells"


Selections = str | Selection | list[str | Selection]  # a bare name is a whole experiment


def selections(given: Selections | None) -> list[Selection]:
    return [Selection(source=one) if isinstance(one, str) else one for one in listed(given)]


def within(given: Selections | None, experiment: str) -> list[Selection]:
    return [one for one in selections(given) if one.source is None or experiment in listed(one.source)]


def _any_named(names: Iterable[str], patterns: str | list[str] | None) -> bool:
    return patterns is None or any(is_named(name, pattern) for name in names for pattern in listed(patterns))


@dataclass(frozen=True, kw_only=True)
class Change:
    """One way in which the authors probably departed from their text."""

    text: str
    reason: str
    fitted_on: Selections
    predicted: Selections | None = None
    cells: Selections = field(default_factory=Selection)  # those that it changes
    solver: dict[str, Any] = field(default_factory=dict)
    problem: dict[str, Any] = field(default_factory=dict)
    stop: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key in ("text", "reason", "fitted_on", "cells"):
            if _is_blank(getattr(self, key)):
                raise InputError(f"the fitted change '{self.text}' needs a value for '{key}'")
        if not (self.solver or self.problem or self.stop):
            raise InputError(f"the fitted change '{self.text}' needs settings, under solver, problem or stop")
        if self.problem and any(one.label for one in selections(self.cells)):
            raise InputError(f"the fitted change '{self.text}' changes a problem, which all rows share; give no label")

    @property
    def named(self) -> list[Selection]:
        return [one for given in (self.cells, self.fitted_on, self.predicted) for one in selections(given)]


@dataclass(frozen=True, kw_only=True)
class Cause:
    """Why a claim fails."""

    text: str
    test: str  # how that was shown
    reading: Reading | None = None  # both by default

    def __post_init__(self) -> None:
        if _is_blank(self.text) or _is_blank(self.test):
            raise InputError(f"the cause '{self.text}' needs a text, and the test that showed it")


@dataclass(frozen=True, kw_only=True)
class CellCause(Cause):
    """Why counts differ from the published ones."""

    cells: Selections = field(default_factory=Selection)

    @property
    def named(self) -> list[Selection]:
        return selections(self.cells)


def _is_blank(value: Any) -> bool:
    return not (value.strip() if isinstance(value, str) else value)

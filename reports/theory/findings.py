"""The stored results of a study of bounds, and its table."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...problems.support.errors import InputError
from ..files import write_atomically
from ..storage import read_parquet, write_frame
from ..tables.table import Table, html, write_table
from ..terminal import notice
from .verdicts import LEVEL, judge, rounded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILE = "bounds.parquet"
QUICK = "scale=quick: few trials"
HEADER = ["method", "theorem", "mean of", "system", "parameters", "verdict", "mean/bound", "rate", "its bound", "loose"]
NOTE = (
    "Trials on one system for each row: {trials}. A bound fails if they refute it at the {level:.1%} level. mean/bound "
    "is the largest at any step. A rate is the fall of the logarithm per step, in the second half of the steps; "
    "loose is the observed rate over the bound's."
)


@dataclass(frozen=True, repr=False)
class Findings:
    steps: pd.DataFrame  # a row for each step of each panel; docs/reference/results.md describes the columns
    folder: Path

    def panels(self) -> list[pd.DataFrame]:
        return [rows for _, rows in self.steps.groupby("panel")]

    @property
    def is_quick(self) -> bool:
        return self.steps["scale"].iloc[0] == "quick"

    @property
    def systems(self) -> dict[str, str]:
        """A short name for each system's description."""
        return {system: f"S{number}" for number, system in enumerate(self.steps["system"].unique(), 1)}

    def table(self) -> Table:
        rows = [self._row(panel) for panel in self.panels()]
        notes = [NOTE.format(trials=self.steps["trials"].iloc[0], level=LEVEL)]
        notes += [f"{name}: {system}" for system, name in self.systems.items()]
        title = f"Bounds ({QUICK})" if self.is_quick else "Bounds"
        return Table(title, HEADER, [rows], notes, names=5, caption="Convergence bounds", label="tab:bounds")

    def figure(self) -> "Figure":
        from .figure import draw  # matplotlib is slow to import

        return draw(self.panels(), QUICK if self.is_quick else "")

    def save(self, run: Mapping[str, Any]) -> None:
        write_frame(self.steps, self.folder / FILE, run)
        self.redraw()

    def redraw(self) -> None:
        from ..plots.figure import encoded

        write_table(self.table(), self.folder / "table")
        figure = self.figure()
        for suffix in (".png", ".pdf"):
            write_atomically(self.folder / f"figure{suffix}", encoded(figure, suffix))

    def picture(self) -> bytes:
        """The stored PNG, drawn again if it is missing."""
        if not (self.folder / "figure.png").exists():
            self.redraw()
        return (self.folder / "figure.png").read_bytes()

    def __repr__(self) -> str:
        return self.table().markdown

    def _repr_html_(self) -> str:
        return html(self.table(), with_title=True)

    def _row(self, panel: pd.DataFrame) -> list[str]:
        about, verdict = panel.iloc[0], judge(panel)
        names = [about["method"], about["theorem"], about["quantity"], self.systems[about["system"]]]
        numbers = map(rounded, (verdict.closest, verdict.observed, verdict.promised, verdict.looseness))
        return [*names, about["parameters"], "holds" if verdict.holds else "fails", *numbers]


def stored(root: Path) -> list[Findings]:
    """Every study under `root` but that of its reference run, the built-in one first."""
    folders = sorted(path.parent for path in root.rglob(FILE) if not path.is_relative_to(root / "reference"))
    studies = []
    for folder in folders:
        try:
            studies.append(Findings(read_parquet(folder / FILE), folder))
        except InputError as error:  # one damaged file spoils no other
            notice(f"left out: {error}")
    return studies

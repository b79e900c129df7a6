"""A table of text, in no format yet."""

from dataclasses import dataclass, field

COLOURS = {"match": "green", "within spread": "yellow", "differs": "red"}
COLOURS |= {"holds": "green", "tie": "yellow", "fails": "red", "win": "green", "loss": "red"}


class Bold(str):
    """A cell to be set in bold."""

    __slots__ = ()


@dataclass(frozen=True, repr=False)
class Table:
    title: str
    header: list[str]
    groups: list[list[list[str]]]  # of rows; a rule separates them
    notes: list[str] = field(default_factory=list)
    names: int = 1  # how many leading columns hold names, not numbers
    caption: str = ""  # for print, where the title would be out of place
    label: str = ""  # for LaTeX's \ref

    @property
    def rows(self) -> list[list[str]]:
        return [row for group in self.groups for row in group]

    @property
    def latex(self) -> str:
        from .latex import latex

        return latex(self)

    @property
    def markdown(self) -> str:
        from .formats import markdown

        return markdown(self)

    @property
    def csv(self) -> str:
        from .formats import comma_separated

        return comma_separated(self)

    def __repr__(self) -> str:
        return self.markdown

    def _repr_html_(self) -> str:
        from .formats import html

        return html(self, with_title=True)


def colour(cell: str) -> str:
    """Of a cell that ends in a verdict."""
    return next((colour for word, colour in COLOURS.items() if f" {cell}".endswith(f" {word}")), "")

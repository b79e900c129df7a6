"""The default of a keyword for which None is a value of its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, repr=False)
class Unset:
    shown: str  # in a signature

    def __repr__(self) -> str:
        return self.shown


DEFAULT: Any = Unset("DEFAULT")  # the experiment's own value, or else the one that the docstring states
NONE: Any = Unset("None")  # it acts as None, but is not handed to a method's own parameter of that name


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Of a function's `locals()`, the settings that its caller gave, with those that `**others` took."""
    named = {key: value for key, value in arguments.items() if not isinstance(value, Unset)}
    named.pop("self", None)
    others = named.pop("others", {})
    return named | others

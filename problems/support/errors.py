"""The one exception that blames the input, and helpers that word it."""

import difflib
from collections.abc import Iterable

from . import memory

ALWAYS_FITS = 8e6  # bytes; asking the system takes as long as a solve of this size


class InputError(ValueError):
    """Bad input. The message is one line, names the cause, and is shown without a traceback."""


def unknown(what: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among `valid`, with the nearest one that is."""
    names = {option.lower(): option for option in sorted(valid)}
    if nearest := difflib.get_close_matches(str(name).lower(), names, n=1):
        return InputError(f"unknown {what} '{name}'; did you mean '{names[nearest[0]]}'?")
    choices = f"; choose from {', '.join(names.values())}" if 0 < len(names) <= 30 else ""
    return InputError(f"unknown {what} '{name}'{choices}")


def require_memory(what: str, needed: float) -> None:
    """Refuse, before anything is allocated, what needs more bytes than this process may take."""
    if needed > ALWAYS_FITS and needed > (free := memory.available()):
        raise InputError(f"{what} needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free")

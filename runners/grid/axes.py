"""In an entry of a grid, a list is an axis."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from ...conf.settings import Entry
from ...problems.support.errors import InputError, require_memory
from . import quick

BYTES_PER_TRIAL = 10_000  # its record and curve, until the Parquet files are written


def points(entry: Entry, scale: str) -> Iterator[Entry]:
    """Every combination of an entry's values."""
    axes = {key: value if isinstance(value, list) else [value] for key, value in entry.items()}
    if scale == "quick":
        axes = {key: quick.thinned(values) for key, values in axes.items()}
    for key, values in axes.items():
        if not values:
            raise InputError(f"{key} is an empty list")
    count = math.prod(map(len, axes.values()))
    require_memory(f"a grid of {count:,} cells", count * BYTES_PER_TRIAL)
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def nested(what: str, value: Any) -> Entry:
    """The settings that one entry holds for another, such as a problem's own `stop`."""
    if not isinstance(value, dict | None):
        raise InputError(f"{what} must hold keys and values, not {value!r}")
    return dict(value or {})

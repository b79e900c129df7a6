"""Experiment -> grid -> trials -> Parquet. `run` is the way in from Python, and cli.py from the shell."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import run
    from .theory.api import check_bounds

__all__ = ["check_bounds", "run"]


def __getattr__(name: str) -> Any:
    """Imported on first use, so that `kaczbench --help` and the workers do not wait for pandas."""
    if name == "check_bounds":
        from .theory.api import check_bounds

        return check_bounds
    if name != "run":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .api import run

    return run

"""How far a file may expand and nest. Past that it is refused before it can use up the memory or the stack."""

import os

from ..support.errors import InputError

SETTING, DEFAULT_GB = "KACZBENCH_MAX_EXPANDED_GB", 1
ORDINARY_RATIO = 10  # a file that is compressed no more than this may be of any size
DEEPEST = 100


def check_expansion(expanded: float, stored: int) -> None:
    """For `stored` bytes that unpack to at least `expanded` bytes."""
    setting = os.environ.get(SETTING) or DEFAULT_GB
    try:
        gigabytes = float(setting)
    except ValueError:
        gigabytes = 0
    if not gigabytes > 0:
        raise InputError(f"{SETTING} must be a positive number, such as 8, not '{setting}'")
    if expanded > max(gigabytes * 1e9, ORDINARY_RATIO * stored):
        raise InputError(f"expands to more than {gigabytes:g} GB; if that is as it should be, raise {SETTING}")


def check_depth(depth: int) -> None:
    if depth > DEEPEST:
        raise InputError(f"has structs or cells nested more than {DEEPEST} deep; save A and b on their own")

"""numba's pages about a failure to compile, as one line."""

import os
import re

from .typed import ADVICE

PLACE = re.compile(r'File "([^"]+)", line (\d+)|During: [^\n]* at ([^\n]+) \((\d+)\)')
SPARSE = "a sparse matrix can be indexed by rows, transposed and multiplied by a vector; do the rest before the loop"
REASONS = (  # the first that matches is given
    (rf"{ADVICE}(.*)", "{0}"),
    (r"Untyped global name '(\w+)'", "numba does not know {0}; use it before the loop, or write it out"),
    (r"Cannot unify (.*) and (.*) for '(\w+)", "{2} is both {0} and {1}; give it one type, from before the loop on"),
    (r"Unknown attribute '(\w+)' of type Module\(<module '([\w.]+)'", "numba does not have {1}.{0}"),
    (r"Use of unsupported NumPy function '([\w.]+)'", "numba does not have {0}"),
    (r"(?:Unknown attribute|>>>|Invalid use of|argument\(s\)).*(?:ByRows|ByColumns)", SPARSE),
    (r"Unknown attribute '(\w+)' of type (.*)", "numba has no .{0} for {1}"),
    (r">>> (.*)", "numba does not have {0}"),
    (r"^(?!Failed in)\s*(\S.*)", "{0}"),
)


def explained(error: Exception, files: set[str], default: tuple[str, int]) -> tuple[str, int, str]:
    """The innermost file and line among the user's `files`, and the reason."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    places = [(found[1] or found[3], int(found[2] or found[4])) for found in PLACE.finditer(text)]
    file, line = next((place for place in places if _is_among(place[0], files)), default)
    for pattern, wording in REASONS:
        if found := re.search(pattern, text, re.MULTILINE):
            return file, line, _plain(wording.format(*found.groups()))[:300]
    return file, line, type(error).__name__


def _is_among(file: str, files: set[str]) -> bool:
    return file in files or os.path.abspath(file) in map(os.path.abspath, files)  # numba makes paths relative


def _plain(reason: str) -> str:
    reason = re.sub(r"array\((\w+), (\d)d, \w\)", r"\2-D \1 array", reason)
    return re.sub(r"Literal\[\w+\]\((.*?)\)", r"\1", reason)

"""Read Matrix Market text with SciPy, after checking what SciPy would misread in silence.

`mmread` stops at the first character it does not know, so it takes 1.5D+02, 1,5 and 1.5x for 1.5, 1 and
1.5. It also ignores surplus columns, and fills a truncated symmetric array with zeros.
"""

import io
import re
from typing import Any

from ...support.errors import InputError, require_memory, unknown
from ..source import COMPLEX, Source
from ..text.decoding import line_of
from ..text.numerals import FORTRAN_TO_C, NUMBER, with_decimal_points

BANNER = re.compile(r"^[ \t]*%+ ?MatrixMarket[ \t]+(matrix|vector)[ \t]+(\S+)[ \t]+(\S+)[ \t]*(\S*).*", re.I | re.M)
LAYOUTS = ("coordinate", "array")
FIELDS = ("real", "double", "integer", "unsigned-integer", "pattern")
SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def is_matrix_market(head: str) -> bool:
    return re.search(r"^[ \t]*%+ ?MatrixMarket[ \t]+(?:matrix|vector)\b", head, re.I | re.M) is not None


def read_matrix_market(source: Source) -> Any:
    """A sparse array from the coordinate layout, a dense one from the array layout."""
    import scipy.io

    layout, field, symmetry, body = _split_banner(source.text)
    m, n, entries, body = _split_size(body, layout, symmetry)
    body = with_decimal_points(body, source.options.decimal, lambda match: f"line {line_of(match)}")
    _check_entries(body, layout, field, entries)

    # The head takes the place of two of the body's blank lines, so SciPy's line numbers are the file's.
    head = f"%%MatrixMarket matrix {layout} {'pattern' if field == 'pattern' else 'real'} {symmetry}\n"
    head += f"{m} {n} {entries}" if layout == "coordinate" else f"{m} {n}"
    body = body[1:].translate(FORTRAN_TO_C).replace("+", "").replace("\t", " ")
    try:
        A: Any = scipy.io.mmread(io.BytesIO(f"{head}{body}\n".encode()), spmatrix=False)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{str(error).rstrip('.')}; indices run from 1 to the size, {m} x {n}") from None
    if layout == "coordinate" and symmetry != "general" and A.tocsr().nnz < A.nnz:
        raise InputError(f"is declared {symmetry} but gives an entry twice; keep one triangle only")
    if symmetry == "skew-symmetric" and A.diagonal().any():
        raise InputError("is declared skew-symmetric but has a non-zero diagonal; declare it general")
    if field == "pattern":
        source.note("only a pattern is stored, so each entry is 1")
    return A


def _split_banner(text: str) -> tuple[str, str, str, str]:
    """The banner's layout, field and symmetry, and the text with it and all comments made blank."""
    if not (banner := BANNER.search(text)):
        raise InputError("line 1 must be a banner such as '%%MatrixMarket matrix coordinate real general'")
    shape, layout, field, symmetry = (word.lower() for word in banner.groups())
    symmetry = symmetry or ("general" if shape == "vector" else "")
    if field == "complex":
        raise InputError(f"the matrix {COMPLEX}")
    fields = FIELDS if layout == "coordinate" else FIELDS[:-1]
    for word, valid in ((layout, LAYOUTS), (field, fields), (symmetry, SYMMETRIES)):
        if word not in valid:
            raise unknown(f"word on line {line_of(banner)}:", word, valid)
    body = "\n" * (line_of(banner) - 1) + re.sub(r"[%#].*", "", text[banner.end() :])
    return layout, field, symmetry, _as_column(body, layout) if shape == "vector" else body


def _as_column(body: str, layout: str) -> str:
    """A vector's body as that of a matrix with one column. Some writers give it that form already."""
    size = re.search(r"\S.*", body)
    if not size or len(size[0].split()) != (2 if layout == "coordinate" else 1):
        return body
    return re.sub(r"^[ \t]*\S+", r"\g<0> 1", body, count=0 if layout == "coordinate" else 1, flags=re.M)


def _split_size(body: str, layout: str, symmetry: str) -> tuple[int, int, int, str]:
    """The numbers of rows, columns and stored entries, and the body with the size line made blank."""
    if not (size := re.search(r"\S.*", body)):
        raise InputError("is truncated after its banner; save or download it again")
    names = ["rows", "columns", "entries"] if layout == "coordinate" else ["rows", "columns"]
    words, place = size[0].split(), f"line {line_of(size)}"
    if len(words) != len(names) or not all(re.fullmatch(r"[0-9]{1,30}", word) for word in words):
        raise InputError(f"{place} has '{size[0][:60]}'; write the size there as '{' '.join(names)}'")
    m, n = int(words[0]), int(words[1])
    if m == 0 or n == 0:
        raise InputError(f"{place} declares an empty {m} x {n} matrix; correct the size")
    if symmetry != "general" and m != n:
        raise InputError(f"{place}: a {symmetry} matrix cannot be {m} x {n}; declare it general")
    if layout == "coordinate":
        entries = int(words[2])
        needed = 32 * entries + 16 * (m + n)
    else:
        entries = {"general": m * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
        needed = 8 * m * n
    require_memory(f"the {m} x {n} matrix of {entries} entries declared on {place}", needed)
    return m, n, entries, body[: size.start()] + body[size.end() :]


def _check_entries(body: str, layout: str, field: str, entries: int) -> None:
    names = ["row", "column"] * (layout == "coordinate") + ["value"] * (field != "pattern")
    entry = r"[ \t]+".join(NUMBER if name == "value" else "[0-9]+" for name in names)
    if bad := re.search(rf"^(?![ \t]*(?:{entry}[ \t]*)?$).+", body, re.MULTILINE):
        raise InputError(
            f"line {line_of(bad)} has '{bad[0].strip()[:60]}'; write '{' '.join(names)}' there, in numbers"
        )
    found = len(body.split()) // len(names)
    if found != entries:
        fix = "it is truncated, so save or download it again" if found < entries else "correct the size line"
        raise InputError(f"declares {entries} entries but holds {found}; {fix}")

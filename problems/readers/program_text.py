"""Prepare MPS and LP text for HiGHS, and refuse the faults that HiGHS reads past."""

import re

from ..errors import InputError
from .decoding import line_of
from .numerals import FORTRAN_TO_C, is_number

SECTIONS = {"NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
NONLINEAR = {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS"}
FIXED_VALUE = slice(24, 36)  # the first value on a line of fixed-format MPS
FORTRAN_IN_LP = r"(?<![^\s:=<>+-])([\d.]+)[dD]"


def clean_mps(text: str) -> str:
    """MPS text with checked numbers, C exponents, and no comments or blank lines."""
    if not re.search(r"^\s*ENDATA\b", text, re.IGNORECASE | re.MULTILINE):
        raise InputError("has no ENDATA line, so it is truncated or not MPS; save or download it again")
    lines, section, columns = [], "", set()
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.partition(" $ ")[0].rstrip()
        words = line.split()
        if not words or words[0].startswith("*") or line.startswith("#"):
            continue
        keyword = words[0].upper()
        if keyword in NONLINEAR and not line[0].isspace() and len(words) <= 2:
            raise InputError(f"line {number}: a linear program has no {keyword} section; remove it")
        if keyword in SECTIONS and (len(words) == 1 or section in ("", "NAME")):
            section = keyword
            if keyword == "OBJSENSE":  # HiGHS minimises if MAXIMIZE stands on the same line.
                line = "\n  ".join(words).upper()
        elif section in ("COLUMNS", "RHS", "RANGES") and "'MARKER'" not in words:
            line = _with_values(line, number, two=len(words) > 3 and not _is_one_fixed_entry(line))
            if section == "COLUMNS":
                columns.add(words[0])
        elif section == "BOUNDS":
            if columns.isdisjoint(words[1:]):
                raise InputError(f"line {number}: '{line[:70]}' bounds no column of COLUMNS; correct it")
            if keyword in ("UP", "LO", "FX"):
                line = _with_values(line, number, two=False)
        lines.append(line)
    return "\n".join(lines) + "\n"


def clean_lp(text: str) -> str:
    """LP text with C exponents. HiGHS would take 2.5D+01 x for 2.5 D + 1 x."""
    text = re.sub(r"\\.*", "", text)
    if not re.search(r"(?<!\S)end\s*$", text, re.IGNORECASE):
        raise InputError("does not finish with End, so it is truncated or not CPLEX LP; save it again")
    text = re.sub(FORTRAN_IN_LP + r"(?=[-+]0\d)", r"\1e", text)
    if doubtful := re.search(FORTRAN_IN_LP + r"[-+]\d+", text):
        raise InputError(
            f"line {line_of(doubtful)}: '{doubtful[0]}' may be a number or a sum; "
            "write an exponent with E, or a sum with spaces"
        )
    return text + "\n"


def _is_one_fixed_entry(line: str) -> bool:
    """In fixed format a line with one entry may have many words, since names can hold spaces."""
    return len(line) <= FIXED_VALUE.stop and is_number(line[FIXED_VALUE].strip()) and line[22:24] == "  "


def _with_values(line: str, number: int, two: bool) -> str:
    """Check the value that ends a line, and the one before it if there are `two`, and rewrite exponents."""
    spans = [word.span() for word in re.finditer(r"\S+", line)]
    values = [slice(*spans[-1])]
    if two:
        fixed = line[22:24] == line[36:38] == "  " and line[FIXED_VALUE].strip() and len(spans) > 5
        values.append(FIXED_VALUE if fixed else slice(*spans[-3]))
    for value in values:
        if not is_number(line[value].strip()):
            raise InputError(
                f"line {number}: '{line[value].strip()[:40]}' stands where a number must; "
                "write one, with a decimal point"
            )
        line = line[: value.start] + line[value].translate(FORTRAN_TO_C) + line[value.stop :]
    return line

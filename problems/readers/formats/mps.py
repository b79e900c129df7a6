"""Rewrite fixed or free MPS as plain free MPS, settling what HiGHS would misread in silence.

HiGHS merges all RHS, RANGES and BOUNDS sets, ignores OBJNAME, and stops reading a number at a stray character.
"""

import re
from collections.abc import Container, Iterator

from ...support.errors import InputError, unknown
from ..source import Source
from ..text.numerals import FORTRAN_TO_C, is_number

Lines = list[tuple[int, str]]

PREAMBLE = ("NAME", "OBJSENSE", "OBJNAME")
SECTIONS = (*PREAMBLE, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
FOREIGN = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS", "USERCUTS", "LAZYCONS")
COMMENT = re.compile(r"[*#]|\s*$|\s+\*+(?:\s\D*)?$")  # An indented * starts a name, unless only prose follows it.
FIXED_FIELDS = (slice(4, 14), slice(14, 22), slice(22, 39), slice(39, 47), slice(47, None))
SPACE = "\N{OPEN BOX}"  # stands for a space in a name, which only fixed format allows


def is_mps(head: str) -> bool:
    return re.search(r"^ROWS[ \t]*\n(?:[ \t]*(?:\*.*)?\n)*[ \t]*[NLGE]\s", head, re.MULTILINE) is not None


def plain_mps(source: Source) -> str:
    sections = _sections(source)
    rows = [(line.split()[0].upper(), SPACE.join(line.split()[1:])) for _, line in sections["ROWS"]]
    objective, row_names = _objective(rows, sections["OBJNAME"], source), {name for _, name in rows}
    rows.sort(key=lambda row: row != ("N", objective))  # HiGHS takes the first N row.
    columns = list(_columns(sections["COLUMNS"], row_names))
    parts = {
        "OBJSENSE": [[_sense(sections["OBJSENSE"], source)]],
        "ROWS": rows,
        "COLUMNS": columns,
    }
    for section in ("RHS", "RANGES"):
        entries = [_entry(number, line, row_names) for number, line in sections[section]]
        parts[section] = [[SPACE, *entry[1:]] for entry in _first_set(entries, section, source)]
    column_names = {entry[0] for entry in columns}
    bounds = [_bound(number, line, column_names) for number, line in sections["BOUNDS"]]
    parts["BOUNDS"] = [[kind, SPACE, *rest] for _, kind, *rest in _first_set(bounds, "BOUNDS", source)]
    body = "".join(f"{name}\n" + "".join(f" {' '.join(words)}\n" for words in part) for name, part in parts.items())
    return f"NAME\n{body}ENDATA\n"


def _sections(source: Source) -> dict[str, Lines]:
    """The numbered lines of each section, without comments."""
    sections: dict[str, Lines] = {name: [] for name in SECTIONS}
    section = "NAME"
    for number, line in enumerate(source.text.split("\n"), start=1):
        if COMMENT.match(line := line.partition(" $ ")[0].rstrip()):
            continue
        if section == "ENDATA":
            source.note_unused([f"the text from line {number} on, after ENDATA,"])
            break
        first, *rest = line.split()
        keyword = first.upper()
        if keyword in FOREIGN and not line[0].isspace() and len(rest) <= 1:
            raise InputError(f"line {number}: a linear program has no {keyword} section; remove it")
        if keyword in SECTIONS and (not rest or section in PREAMBLE):
            section, line = keyword, " ".join(rest)
        if line:
            sections[section].append((number, line))
    if section != "ENDATA":
        raise InputError("has no ENDATA line, so it is truncated or not MPS; save or download it again")
    return sections


def _sense(lines: Lines, source: Source) -> str:
    for number, line in lines:
        if (sense := line.strip().upper()[:3]) not in ("MAX", "MIN"):
            raise InputError(f"line {number}: OBJSENSE is MAX or MIN, not '{line.strip()[:40]}'")
        return sense
    if re.search(r"^\*[ \t]*SENSE:[ \t]*MAX", source.text, re.IGNORECASE | re.MULTILINE):
        source.note("maximised, as its comment *SENSE says")
        return "MAX"
    return "MIN"


def _objective(rows: list[tuple[str, str]], lines: Lines, source: Source) -> str | None:
    free = [name for kind, name in rows if kind == "N"]
    objective = SPACE.join(lines[0][1].split()) if lines else next(iter(free), None)
    if lines and objective not in free:
        raise unknown(f"N row for OBJNAME on line {lines[0][0]}:", objective, free)
    source.note_unused([f"the N row {name}" for name in free if name != objective], f"the objective is {objective}")
    return objective


def _columns(lines: Lines, rows: Container[str]) -> Iterator[list[str]]:
    column = ""
    for number, line in lines:
        if "'MARKER'" in line:
            yield ["MARKER", *line.split()[-2:]]
            continue
        name, *pairs = _entry(number, line, rows)
        if not name and (not column or line[:14].strip()):  # Fixed format may leave out a name that is repeated.
            raise InputError(f"line {number}: '{line.strip()[:70]}' names no column; correct it")
        column = name or column
        yield [column, *pairs]


def _entry(number: int, line: str, rows: Container[str]) -> list[str]:
    """A name, which may be blank, and one or two pairs of a row and a value."""
    words = line.split()
    free = words if len(words) % 2 else ["", *words]
    faults = []
    for fields in _readings(line, free):
        names, values = fields[1::2], fields[2::2]
        if len(fields) not in (3, 5):
            faults.append(f"'{line.strip()[:70]}' is not a name and one or two pairs of a row and a value")
        elif wrong := [value for value in values if not is_number(value)]:
            faults.append(f"'{wrong[0][:40]}' stands where a number with a decimal point must")
        elif undefined := [name for name in names if name not in rows]:
            faults.append(f"ROWS has no '{undefined[0].replace(SPACE, ' ')}'")
        else:
            fields[2::2] = [value.translate(FORTRAN_TO_C) for value in values]
            return fields
    raise InputError(f"line {number}: {faults[-1]}; correct it")


def _bound(number: int, line: str, columns: Container[str]) -> list[str]:
    """The set's name, which may be blank, the kind of bound, the column and any value."""
    kind, *words = line.split()
    lengths = (3,) if kind.upper() in ("UP", "LO", "FX", "LI", "UI") else (2, 3)
    for fields in _readings(line.replace(kind, " " * len(kind), 1), words, ["", *words]):
        if len(fields) in lengths and fields[1] in columns and all(map(is_number, fields[2:])):
            return [fields[0], kind.upper(), fields[1], *(value.translate(FORTRAN_TO_C) for value in fields[2:])]
    raise InputError(f"line {number}: '{line.strip()[:70]}' must bound a column of COLUMNS by a number; correct it")


def _readings(line: str, *free: list[str]) -> Iterator[list[str]]:
    """A line's fields in free format, and then in fixed format if it keeps to those columns."""
    yield from free
    if not (line[:4] + line[12:14] + line[22:24] + line[37:39] + line[47:49]).strip():
        name, *rest = (SPACE.join(line[field].split()) for field in FIXED_FIELDS)
        yield [name, *filter(None, rest)]


def _first_set(entries: list[list[str]], section: str, source: Source) -> Iterator[list[str]]:
    """The entries of a section's first set. One with no name belongs to the set above it."""
    names = list(dict.fromkeys(entry[0] for entry in entries if entry[0])) or [""]
    source.note_unused([f"the {section} set {name}" for name in names[1:]], f"only the first, {names[0]}, is")
    current = names[0]
    for entry in entries:
        current = entry[0] or current
        if current == names[0]:
            yield entry

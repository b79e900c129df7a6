"""Read a linear program in MPS or CPLEX LP format with HiGHS, after settling what it would misread in silence.

HiGHS merges all RHS, RANGES and BOUNDS sets, ignores OBJNAME, and stops reading a number at a stray character.
So MPS, fixed or free, is first rewritten as plain free MPS.
"""

import re
import tempfile
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from ...linear_program import SMALLEST_ENTRY, LinearProgram
from ...support.errors import InputError, unknown
from ..source import Source, as_matrix
from ..text.decoding import line_of
from ..text.numerals import FORTRAN_TO_C, is_number

FORTRAN_IN_LP = r"(?<![^\s:=<>+-])([\d.]+)[dD]"
HARMLESS = re.compile(r"appears more than once|inconsistent bounds")
Lines = list[tuple[int, str]]

PREAMBLE = ("NAME", "OBJSENSE", "OBJNAME")
SECTIONS = (*PREAMBLE, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
FOREIGN = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS", "USERCUTS", "LAZYCONS")
COMMENT = re.compile(r"[*#]|\s*$|\s+\*+(?:\s\D*)?$")  # An indented * starts a name, unless only prose follows it.
FIXED_FIELDS = (slice(4, 14), slice(14, 22), slice(22, 39), slice(39, 47), slice(47, None))
SPACE = "\N{OPEN BOX}"  # stands for a space in a name, which only fixed format allows


def read_mps(source: Source) -> LinearProgram:
    return _program(_plain_mps(source), ".mps", source)


def read_lp(source: Source) -> LinearProgram:
    return _program(_plain_lp(source.text), ".lp", source)


def _plain_lp(text: str) -> str:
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
    if grouped := re.search(r"(?<![^\s:=<>+-])[\d.]+[,_']\d+(?!\S*:)", text):  # HiGHS would read a name
        raise InputError(f"line {line_of(grouped)}: write '{grouped[0]}' with a decimal point and no other mark")
    return text + "\n"


def _program(text: str, extension: str, source: Source) -> LinearProgram:
    """The program as a minimisation, without its objective constant."""
    model = _load(text, extension)
    lp = model.lp_
    if model.hessian_.dim_:
        raise InputError("has a quadratic objective; remove the quadratic terms")
    if integers := sum(kind != highspy.HighsVarType.kContinuous for kind in lp.integrality_):
        marks = "MARKER lines and BV, LI, UI, SC bounds" if extension == ".mps" else "General, Binary, Semi"
        raise InputError(
            f"has {integers} integer or semi-continuous variables; for the relaxation remove {marks} "
            "and state the bounds"
        )
    if lp.num_row_ == 0 or lp.num_col_ == 0:
        raise InputError("has no constraints or no variables; check that it is a linear program")
    c, lower, upper = np.array(lp.col_cost_), np.array(lp.col_lower_), np.array(lp.col_upper_)
    if (columns := np.flatnonzero(~np.isfinite(c))).size:
        raise InputError(f"the cost of column {columns[0] + 1} is 1e20 or more; rescale the objective")
    if (columns := np.flatnonzero((lower == 0) & (upper < 0))).size:
        raise InputError(
            f"column {columns[0] + 1} has a negative upper bound and the default lower bound 0, "
            "which solvers read differently; state its lower bound"
        )
    if lp.offset_:
        source.note_unused([f"the objective constant {lp.offset_:g}"], "it cancels in c'x <= p*")
    stored = lp.a_matrix_
    A = sp.csc_array((stored.value_, stored.index_, stored.start_), shape=(lp.num_row_, lp.num_col_))
    c = -c if lp.sense_ == highspy.ObjSense.kMaximize else c
    return LinearProgram(as_matrix(A), np.array(lp.row_lower_), np.array(lp.row_upper_), lower, upper, c)


def _load(text: str, extension: str) -> Any:
    """The model that HiGHS reads. Only its log, not its status, tells when it has ignored a part."""
    with tempfile.TemporaryDirectory() as folder:
        copy, log = Path(folder, f"program{extension}"), Path(folder, "highs.log")
        copy.write_text(text, encoding="utf-8")
        highs = highspy.Highs()
        highs.setOptionValue("log_to_console", False)
        highs.setOptionValue("log_file", str(log))
        highs.setOptionValue("small_matrix_value", SMALLEST_ENTRY)
        status = highs.readModel(str(copy))
        highs.setOptionValue("log_file", "")
        report = log.read_text(encoding="utf-8", errors="replace").replace(str(copy), "the file")
    for complaint in re.finditer(r"^(?:WARNING|ERROR): *(.*)(?:\n.*-->.*:(\d+):\d+)?", report, re.MULTILINE):
        message, line = complaint.groups()
        if "|value|" in message:
            raise InputError(f"has entries outside {SMALLEST_ENTRY} to 1e15 in size ({message}); rescale them")
        if not HARMLESS.search(message):
            raise InputError(f"{f'line {line}: ' if line else ''}HiGHS reports '{message}'; correct the file")
    if status == highspy.HighsStatus.kError:
        raise InputError(f"HiGHS cannot read it; check that it is in {extension[1:].upper()} format")
    return highs.getModel()


def is_mps(head: str) -> bool:
    return re.search(r"^ROWS[ \t]*\n(?:[ \t]*(?:\*.*)?\n)*[ \t]*[NLGE]\s", head, re.MULTILINE) is not None


def _plain_mps(source: Source) -> str:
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

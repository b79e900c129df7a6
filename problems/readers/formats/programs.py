"""Read a linear program in MPS or CPLEX LP format with HiGHS."""

import re
import tempfile
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from ...linear_program import LinearProgram
from ...support.errors import InputError
from ..contents import as_matrix
from ..source import Source
from ..text.decoding import line_of
from .mps import plain_mps

SMALLEST_ENTRY = 1e-12  # the lowest threshold that HiGHS allows; it drops the entries below
FORTRAN_IN_LP = r"(?<![^\s:=<>+-])([\d.]+)[dD]"
HARMLESS = re.compile(r"appears more than once|inconsistent bounds")


def read_mps(source: Source) -> LinearProgram:
    return _program(plain_mps(source), ".mps", source)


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

"""Numbers as people write them: decimal commas, grouped thousands and Fortran exponents."""

import re
from collections.abc import Callable

from ...support.errors import InputError

NUMBER = r"[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?|(?i:inf(?:inity)?))"
FORTRAN_TO_C = str.maketrans("dD", "ee")
SAY_WHICH = "say which mark is decimal with problem.decimal=comma or problem.decimal=point"
TYPOGRAPHIC_TO_PLAIN = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "----+0123456789")
POWER_OF_TEN = re.compile(r"(?:(.*\d\.?) ?(?:[x×*·⋅]|\\times|\\cdot) ?|([-+]?))10(?:\^|\*\*)[{(]?([-+]?\d+)[})]?")


def is_number(cell: str) -> bool:
    return re.fullmatch(NUMBER, cell) is not None


def without_typography(cell: str) -> str:
    """A number as it is printed in a paper, with spaced thousands or a power of ten, as it is typed."""
    cell = re.sub(r"10(?=[⁻⁺⁰¹²³⁴-⁹])", "10^", " ".join(cell.split()).strip("$")).translate(TYPOGRAPHIC_TO_PLAIN)
    if power := POWER_OF_TEN.fullmatch(cell):
        mantissa, sign, exponent = power.groups()
        return f"{mantissa or f'{sign}1'}e{exponent}"
    if re.fullmatch(r"[-+]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?", cell):
        return re.sub(r"[ '’]", "", cell)
    return cell


def with_decimal_points(
    text: str,
    decimal: str | None,
    place: Callable[[re.Match[str]], str],
    semicolons: bool = False,
    fix: str = SAY_WHICH,
) -> str:
    """Rewrite numbers, set apart by white space, with decimal points and no thousands separators.

    With `decimal` unset the numbers must show their convention. `place` words the position of a match
    for an error. A table with `semicolons` may come from a country where 1.234 is above a thousand.
    """
    if decimal is None:
        decimal = _detect(text, place, semicolons, fix)
    separator = "." if decimal == "comma" else ","
    if separator in text:
        if stray := _first_ungrouped(text, separator):
            raise InputError(
                f"{place(stray)}: '{stray[0]}' is not a number with a decimal {decimal}; correct it, or {fix}"
            )
        text = text.replace(separator, "")
    return text.replace(",", ".")


def _detect(text: str, place: Callable[[re.Match[str]], str], semicolons: bool, fix: str) -> str:
    comma, point = _first(text, ","), _first(text, ".")
    if comma and point:
        if not _first_ungrouped(text, ",") and _first_ungrouped(text, "."):
            return "point"
        if not _first_ungrouped(text, ".") and _first_ungrouped(text, ","):
            return "comma"
        raise InputError(
            f"{place(comma)} has '{comma[0]}' but {place(point)} has '{point[0]}'; use one decimal mark throughout"
        )
    if comma and not _first_ungrouped(text, ","):
        doubtful = comma
    elif point and semicolons and not _first_ungrouped(text, "."):
        doubtful = point
    else:
        return "comma" if comma else "point"
    raise InputError(f"{place(doubtful)}: '{doubtful[0]}' may have decimals or thousands; {fix}")


def _first(text: str, mark: str) -> re.Match[str] | None:
    """The first word that holds `mark`."""
    return re.search(rf"(?<!\S)\S*{re.escape(mark)}\S*", text) if mark in text else None


def _first_ungrouped(text: str, mark: str) -> re.Match[str] | None:
    """The first word in which `mark` cannot be a thousands separator."""
    other = "," if mark == "." else "."
    grouped = rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[{other}]\d*)?(?!\S)"
    return re.search(rf"(?<!\S)(?!{grouped})\S*[{mark}]\S*", text)

"""Any text in LaTeX, for a document that loads no package of fonts or encodings."""

import unicodedata
import warnings

from ..maths import CHARACTERS, typeset

IN_T1 = r"{\fontencoding{T1}\selectfont%s}"  # LaTeX's default encoding lacks some letters
WRITTEN = {
    **{character: f"${tex}$" for character, tex in CHARACTERS.items()},
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*"},  # after \\ they would be its arguments
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"$\sim$", "†": r"$^\dagger$", "°": r"$^\circ$"},
    **{"–": "--", "—": "---", "‐": "-", "‘": "`", "’": "'", "“": "``", "”": "''", "„": ",,", "⁄": "/", "…": r"\dots{}"},
    **{"ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "œ": r"\oe{}", "Œ": r"\OE{}", "§": r"\S{}", "¿": "?`", "¡": "!`"},
    **{
        letter: IN_T1 % f"\\{name}"
        for letter, name in zip("đĐðÐþÞŋŊ", ("dj", "DJ", "dh", "DH", "th", "TH", "ng", "NG"), strict=True)
    },
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),  # Greek letters that TeX takes from the Latin
}
ACCENTS = {  # of a Latin letter, and of a symbol in maths
    "\N{COMBINING GRAVE ACCENT}": ("`", "grave"),
    "\N{COMBINING ACUTE ACCENT}": ("'", "acute"),
    "\N{COMBINING CIRCUMFLEX ACCENT}": ("^", "hat"),
    "\N{COMBINING TILDE}": ("~", "tilde"),
    "\N{COMBINING MACRON}": ("=", "bar"),
    "\N{COMBINING BREVE}": ("u", "breve"),
    "\N{COMBINING DOT ABOVE}": (".", "dot"),
    "\N{COMBINING DIAERESIS}": ('"', "ddot"),
    "\N{COMBINING CARON}": ("v", "check"),
    "\N{COMBINING RING ABOVE}": ("r", None),
    "\N{COMBINING DOUBLE ACUTE ACCENT}": ("H", None),
    "\N{COMBINING DOT BELOW}": ("d", None),
    "\N{COMBINING COMMA BELOW}": ("textcommabelow", None),
    "\N{COMBINING CEDILLA}": ("c", None),
    "\N{COMBINING OGONEK}": ("k", None),
}
WRITTEN |= {letter: IN_T1 % rf"\v{{{base}}}" for letter, base in zip("ďťľĽ", "dtlL", strict=True)}  # as apostrophes
FORMS = {"<super>": r"\textsuperscript{%s}", "<sub>": r"\textsubscript{%s}", "<fraction>": r"\,%s"}


def escaped(text: str) -> str:
    """What cannot be typeset is spelled as a code point, with a warning."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFC", typeset(text)):
        letters.append(letters.pop() + character if letters and character in ACCENTS else character)
    return "".join(_written(letter) or _spelled(letter) for letter in letters)


def _written(letter: str) -> str | None:
    """Of one character with its accents."""
    if letter in WRITTEN:
        return WRITTEN[letter]
    if len(letter) == 1 and (" " <= letter <= "~" or "À" <= letter <= "ÿ"):
        return letter
    parts = unicodedata.normalize("NFD", letter)
    if len(parts) > 1:
        return _accented(parts[:-1], parts[-1])
    if (plain := unicodedata.normalize("NFKC", letter)) == letter:
        return None
    written = [_written(character) for character in plain]
    form = FORMS.get(unicodedata.decomposition(letter).partition(" ")[0], "%s")
    return form % "".join(filter(None, written)) if all(written) else None


def _accented(letter: str, accent: str) -> str | None:
    if accent not in ACCENTS or not letter[0].isalpha() or not (base := _written(letter)):
        return None
    in_text, in_maths = ACCENTS[accent]
    if base.startswith("$"):
        return in_maths and f"$\\{in_maths}{{{base[1:-1]}}}$"
    if base in ("i", "j") and unicodedata.combining(accent) == 230:  # an accent above takes the place of the dot
        base = "\\" + base
    written = f"\\{in_text}{{{base}}}"
    return IN_T1 % written if in_text == "k" else written


def _spelled(letter: str) -> str:
    points = "".join(f"U+{ord(character):04X}" for character in letter)
    warnings.warn(f"LaTeX cannot typeset {letter!r}, so the table shows {points}", stacklevel=1)
    return points

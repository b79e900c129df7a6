"""An error handler for streams in a legacy code page: what they cannot hold is spelled out, as theta or <=."""

import codecs
import unicodedata

SPELL = "kaczbench.spell"
SIGNS = {"≤": "<=", "≥": ">=", "‖": "|", "−": "-", "×": "x", "†": "+", "∞": "inf"}


def _spelled(character: str) -> str:
    name = unicodedata.name(character, "").split()
    if name[:1] == ["GREEK"] and "LETTER" in name:
        letter = name[name.index("LETTER") + 1].lower().replace("lamda", "lambda")
        return letter.capitalize() if "CAPITAL" in name else letter
    return SIGNS.get(character) or ascii(character)[1:-1]


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(SPELL, _spell)

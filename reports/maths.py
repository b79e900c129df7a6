"""Maths in labels: what stands between two dollar signs, if it is a formula that we can vouch for.

Only the commands listed here pass, and none of them reads, writes or defines anything. A span with any other
command, or one that TeX would refuse, stays text like the rest of the label.
"""

import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

# No space may stand just inside a dollar sign, nor a digit after both: "$5 or $6" and "$5-$6" are text.
SPAN = re.compile(r"(?<!\\)\$(?=\S)(?!\d[^$]*\$\d)([^$\n]{1,200}?)(?<=\S)\$")
TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.")
ORDINARY = re.compile(r"[A-Za-z0-9 +\-*/=<>()\[\]|.,:;!?']")

LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
SIGNS = (  # each command, and its character
    "varsigma ς varpi ϖ leftarrow ← surd √ emptyset ∅ forall ∀ exists ∃ subseteq ⊆ notin ∉ oplus ⊕ odot ⊙ "
    "varepsilon ε vartheta ϑ varphi φ varrho ϱ ell ℓ infty ∞ partial ∂ nabla ∇ times × cdot · pm ± mp ∓ ast * star ⋆ "
    "dagger † top T prime ′ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ ll ≪ gg ≫ approx ≈ sim ~ simeq ≃ equiv ≡ propto ∝ in ∈ "
    "subset ⊂ cup ∪ cap ∩ to → rightarrow → perp ⊥ circ ∘ otimes ⊗ mid | vert | Vert ‖ | ‖ langle ⟨ rangle ⟩ lfloor ⌊ "
    "rfloor ⌋ lceil ⌈ rceil ⌉ sum ∑ prod ∏ int ∫ dots … ldots … cdots ⋯ { { } } % % # # _ _"
)
GREEK = {
    name: unicodedata.lookup(f"greek {'small' if name.islower() else 'capital'} letter {name}".replace("mbda", "mda"))
    for name in LETTERS.split()
}
SYMBOLS = {
    **GREEK,
    **dict(re.findall(r"(\S+) (\S+)", SIGNS)),
    **{name: name for name in ("min", "max", "log", "ln", "exp", "sin", "cos", "det", "dim", "inf", "sup", "lim")},
    **dict.fromkeys((",", ";", " ", "quad"), " "),
    "!": "",
}
COMMANDS = {  # how each is written in plain text, with a {} for each of its arguments
    **dict.fromkeys(("mathrm", "mathbf", "mathit", "mathsf", "mathtt", "mathcal", "mathbb", "text"), "{}"),
    **dict.fromkeys(("operatorname", "boldsymbol"), "{}"),
    **dict.fromkeys(("frac", "tfrac", "dfrac"), "{}/{}"),
    **{"hat": "{}̂", "widehat": "{}̂", "tilde": "{}̃", "widetilde": "{}̃"},
    **{"bar": "{}̄", "overline": "{}̄", "dot": "{}̇", "vec": "{}⃗", "sqrt": "√{}"},
}
DELIMITERS = (*"()[]|.", r"\|", r"\{", r"\}", r"\lfloor", r"\rfloor", r"\lceil", r"\rceil", r"\langle", r"\rangle")
UNBRACED = re.compile("|".join([*GREEK, "ast|star|top|infty|dagger|ell|min|max|math.+|text"]))  # as in x_\beta
CHARACTERS = {  # that may be typed in place of their TeX
    **{sign: f"\\{name}" for name, sign in reversed(SYMBOLS.items()) if not sign.isascii()},
    **{"ϵ": r"\epsilon", "ϕ": r"\phi", "µ": r"\mu", "∆": r"\Delta", "∥": r"\Vert", "⋅": r"\cdot", "⊤": r"\top"},
    **{letter: rf"\mathbb{{{unicodedata.normalize('NFKC', letter)}}}" for letter in "ℂℕℙℚℝℤ𝔼"},
    **{"−": "-", "∗": "*", "′": "'"},
}
SUPERSCRIPTS = re.compile("[⁰¹²³⁴-ⁿⁱᵀᵏᵐ]+")
SUBSCRIPTS = re.compile("[₀-ₜᵢⱼ]+")

Script = Callable[[str, str], str]


@dataclass(frozen=True)
class Formula:
    tex: str

    def plain(self, script: Script | None = None, escape: Callable[[str], str] = str) -> str:
        """Without TeX. Raises ValueError if this is not a formula. `script` writes what follows a ^ or a _."""
        return _Reader(self.tex, script or _inline, escape).until(None)


def pieces(text: str) -> Iterator[str | Formula]:
    """A label's text and its formulas, in turn."""
    start = 0
    for span in SPAN.finditer(text):
        formula = Formula(_as_tex(span[1]))
        try:
            formula.plain()
        except (ValueError, IndexError):
            continue
        yield from (text[start : span.start()], formula)
        start = span.end()
    yield text[start:]


def rendered(text: str, as_text: Callable[[str], str], as_maths: Callable[[Formula], str]) -> str:
    return "".join(as_text(piece) if isinstance(piece, str) else as_maths(piece) for piece in pieces(text))


def plain_text(text: str) -> str:
    """For the terminal and for CSV."""
    return rendered(text, str, Formula.plain) if "$" in text else text


def typeset(text: str) -> str:
    """Labels may be ASCII, which is easy to type; outside their maths, print gets the symbols."""
    names = "alpha|beta|gamma|delta|zeta|theta|lambda|xi"
    text = re.sub(rf"(?<!\\)\b({names})(?==)|(?<=/)(zeta)\b", lambda word: GREEK[word[0]], text)
    return re.sub(r"(?<=\d)x(?=\d)", "×", text).replace("<=", "≤")


def _as_tex(formula: str) -> str:
    """With the scripts, Greek letters and signs that were typed as characters."""

    def command(character: str) -> str:
        tex = CHARACTERS[character]
        is_spaced = unicodedata.category(character) == "Sm"  # in braces, an operator would lose its space
        return tex if len(tex) == 1 else f"{tex} " if is_spaced else f"{{{tex}}}"

    formula = SUPERSCRIPTS.sub(lambda run: f"^{{{unicodedata.normalize('NFKC', run[0])}}}", formula)
    formula = SUBSCRIPTS.sub(lambda run: f"_{{{unicodedata.normalize('NFKC', run[0])}}}", formula)
    return "".join(command(character) if character in CHARACTERS else character for character in formula)


def _inline(sign: str, content: str) -> str:
    return content if content == "*" else sign + content


class _Reader:
    """A recursive descent through a formula, which yields its plain text."""

    def __init__(self, tex: str, script: Script, escape: Callable[[str], str]) -> None:
        self.tokens, self.script, self.escape = deque(TOKEN.findall(tex)), script, escape

    def until(self, end: str | None) -> str:
        text, scripts = "", set()
        while (token := self.tokens.popleft() if self.tokens or end else None) != end:
            assert token is not None
            if token in scripts or (token == "'" and "^" in scripts):
                raise ValueError("a double script")
            if token in "^_":
                text, scripts = text + self.script(token, self._argument()), scripts | {token}
            else:
                text, scripts = text + self._atom(token), scripts if token == " " else set()
        return text

    def _argument(self) -> str:
        while (token := self.tokens.popleft()) == " ":
            pass
        if token == "'" or (token.startswith("\\") and not UNBRACED.fullmatch(token[1:])):
            raise ValueError("an argument that needs braces")
        return self._atom(token)

    def _atom(self, token: str) -> str:
        name = token[1:] if token.startswith("\\") else None
        if token == "{":
            return self.until("}")
        if name == "left":
            return self._delimiter() + self.until(r"\right") + self._delimiter()
        if name in COMMANDS:
            arguments = [self._argument() for _ in range(COMMANDS[name].count("{}"))]
            grouped = name.endswith("frac") or name == "sqrt"
            return COMMANDS[name].format(*(f"({a})" if grouped and re.search("[-+/ ]", a) else a for a in arguments))
        if name in SYMBOLS:
            return self.escape(SYMBOLS[name])
        if ORDINARY.fullmatch(token):
            return self.escape(token)
        raise ValueError(f"{token} is not allowed")

    def _delimiter(self) -> str:
        if (token := self.tokens.popleft()) not in DELIMITERS:
            raise ValueError(f"{token} is no delimiter")
        return self._atom(token).strip(".")

"""Letters and signs in LaTeX."""

import pytest

from kaczbench.reports.tables.characters import escaped


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("Erdős ‖A‖²", r"Erd\H{o}s $\Vert$A$\Vert$\textsuperscript{2}"),
        ("Erdo\N{COMBINING DOUBLE ACUTE ACCENT}s", r"Erd\H{o}s"),
        ("Łódź ę", r"\L{}ód\'{z} {\fontencoding{T1}\selectfont\k{e}}"),
        ("Dvořák ů", r"Dvo\v{r}ák \r{u}"),
        ("İığş ī", r"\.{I}\i{}\u{g}\c{s} \={\i}"),
        ("ță", r"\textcommabelow{t}\u{a}"),
        ("Ρώς", r"P$\acute{\omega}$$\varsigma$"),
        ("x₀⁻ 1½", r"x\textsubscript{0}\textsuperscript{$-$} 1\,1/2"),
        ("\N{FULLWIDTH REVERSE SOLIDUS}input", r"\textbackslash{}input"),
    ],
)
def test_letters_are_typeset(text, tex):
    assert escaped(text) == tex


def test_what_cannot_be_typeset_is_spelled_with_a_warning():
    with pytest.warns(UserWarning, match="cannot typeset '行'"):
        assert escaped("a行") == "aU+884C"

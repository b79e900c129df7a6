"""Maths in labels."""

import pytest

from kaczbench.reports import maths
from kaczbench.reports.plots import lettering
from kaczbench.reports.tables.table import Table
from tests.helpers.labels import FORMULAS, NOT_FORMULAS


@pytest.mark.parametrize(("tex", "plain"), FORMULAS.items())
def test_maths_is_maths_and_the_rest_is_text(tex, plain):
    label = f"a_b(${tex}$) 5%"
    table = Table("", [label], [])
    assert rf"a\_b(${tex}$) 5\%" in table.latex
    assert maths.plain_text(label) == f"a_b({plain}) 5%"
    assert table.markdown.splitlines()[2].count("|") == 2
    assert lettering.safe(label).count(r"\$") == 0


@pytest.mark.parametrize("tex", NOT_FORMULAS)
def test_anything_else_between_dollars_is_text(tex):
    assert list(maths.pieces(f"${tex}$")) == [f"${tex}$"]


def test_prices_are_text():
    assert r"\$5 or \$6" in Table("$5 or $6", [""], []).latex
    assert lettering.safe("$5 or $6") == r"\$5 or \$6"
    assert maths.plain_text("$5-$6") == "$5-$6"


def test_a_number_may_follow_a_formula():
    assert maths.plain_text(r"$\beta=$10") == "β=10"


def test_a_formula_may_be_typed_with_its_characters():
    assert r"${\Vert}A{\Vert}^{2}\le {\beta}_{10}^{-1}$" in Table("$‖A‖²≤β₁₀⁻¹$", [""], []).latex

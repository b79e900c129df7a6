"""The cases that a claim speaks of."""

import pytest

from kaczbench.conf.papers import Claim
from kaczbench.reports.judging.cases import cases
from tests.helpers.experiments import EXPERIMENTS, PAPERS, planned


@pytest.mark.slow
@pytest.mark.parametrize("paper", PAPERS)
def test_every_claim_has_cases_in_each_of_its_sources(paper):
    claims = {repr(c): c for name in EXPERIMENTS if name.startswith(f"{paper}/") for c in planned(name)[0].claims}
    assert claims
    for claim in claims.values():
        found = cases(claim, {source: planned(f"{paper}/{source}")[2] for source in claim.sources})
        assert {key[0] for case in found for key in case.winners + case.rivals} == set(claim.sources), claim.text


def test_an_order_sets_each_value_against_the_next():
    claim = Claim(text="Fewer blocks win", order={"blocks": [2, 5, "norm"]}, where={"w": 1})
    found = cases(claim, {"fig1": planned("grabp/fig1")[2]})
    blocks = [[label.split("blocks=")[1] for _, _, label in case.winners + case.rivals] for case in found]
    assert blocks == [["2", "5"], ["5", "norm"]]

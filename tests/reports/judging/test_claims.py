"""The verdicts of claims."""

import pytest

from kaczbench.conf.papers import Claim
from kaczbench.solvers import InputError
from tests.helpers.runs import made_up

CELLS = {
    **{("p", "A"): [10, 11, 12], ("p", "B"): [20, 22, 25], ("p", "C"): [11, 10, 12]},
    **{("q", "A"): [10, 11, 12], ("q", "B"): [20, 22, 25], ("q", "C"): [5, 5, 6]},
}


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ({"winner": "A", "over": "B"}, [2, 0, 0, "holds"]),
        ({"winner": "B", "over": "A"}, [0, 0, 2, "fails"]),
        ({"winner": "C"}, [1, 1, 0, "tie"]),
        ({"winner": "C", "share": "some"}, [1, 1, 0, "holds"]),
        ({"winner": "A"}, [0, 1, 1, "fails"]),
        ({"winner": "A", "where": {"problem": "p"}}, [0, 1, 0, "tie"]),
        ({"winner": ["A", "B"], "over": "C", "where": {"problem": "p"}, "each": True}, [0, 0, 1, "fails"]),
        ({"winner": "A", "over": "B", "factor": 3}, [0, 0, 2, "fails"]),
        ({"winner": {"problem": "p"}, "per": ["label"], "within": 1.1}, [2, 0, 1, "fails"]),
    ],
)
def test_verdicts_of_claims(claim, expected):
    found = made_up(CELLS, claims=[{"text": "it", **claim}]).claims.set_index("measure")
    assert list(found.index) == ["iterations", "own", "paper"]
    assert list(found.loc["iterations", ["wins", "ties", "losses", "verdict"]]) == expected


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "needs a winner"),
        ({"winner": "RK", "order": {"t": [1, 2]}}, "in place of winner"),
        ({"order": {"t": [1]}}, "two or more values"),
        ({"order": {"t": [1, 2], "m": [1, 2]}}, "of one variable"),
    ],
)
def test_a_claim_has_either_a_winner_or_one_order(keys, message):
    with pytest.raises(InputError, match=message):
        Claim(text="It wins", **keys)

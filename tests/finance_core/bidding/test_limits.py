"""Both sides of each limit on bidding, and of the half unit at which a rebate rounds."""

from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

from finance_core import TermsError
from finance_core.bidding import BiddingTerms, bidding_schedule, settle_round


def terms(**changes):
    return BiddingTerms(**{"style": "chit", "shares": 10, "base": 100, "unit": 1} | changes)


@pytest.mark.parametrize(
    ("bid", "member_pays", "organizer_pays"),
    [(200, 85, 85), (204, 85, 81), (205, 84, 89), (209, 84, 85)],
    ids=["rebate 15", "15.4 rounds down", "15.5 rounds up", "15.9 rounds up"],
)
def test_a_chit_rebate_rounds_half_up_and_the_organizer_evens_it(bid, member_pays, organizer_pays):
    settled = settle_round(terms(commission=50), [0, bid])
    assert settled.dues == (organizer_pays, *[member_pays] * 9)
    assert settled.pot == 1000 - bid


@pytest.mark.parametrize("shares", [3, 4, 7])
def test_every_chit_rebate_is_the_nearest_cent(shares):
    chit = terms(shares=shares, unit="0.01")
    for cents in range(3 * shares):
        nearest = floor(Fraction(cents, shares) + Fraction(1, 2))
        due = settle_round(chit, [0, Decimal(cents) / 100]).dues[-1]
        assert due == 100 - Decimal(nearest) / 100


@pytest.mark.parametrize(
    ("field", "within", "beyond"),
    [
        ("shares", 3, 2),
        ("shares", 300, 301),
        ("base", 1, 0),
        ("base", 10**15, 10**15 + 1),
        ("commission", 0, -1),
        ("commission", 899, 900),
    ],
)
def test_a_term_is_taken_at_its_limit_and_refused_beyond(field, within, beyond):
    assert getattr(terms(**{field: within}), field) == within
    with pytest.raises(TermsError, match=f"^{field}: must be at"):
        terms(**{field: beyond})


@pytest.mark.parametrize(
    ("style", "commission", "within", "beyond", "code"),
    [
        ("discount", 0, [0], [1], "first_bid"),
        ("discount", 0, [0, 0], [0, -1], "too_small"),
        ("discount", 0, [0, 99], [0, 100], "too_large"),
        ("discount", 500, [0, 49], [0, 50], "too_large"),
        ("discount", 0, [0] * 10, [0] * 11, "too_many"),
        ("premium", 0, [0, 10**15], [0, 10**15 + 1], "too_large"),
        ("chit", 0, [0, 999], [0, 1000], "too_large"),
        ("chit", 50, [0, 50], [0, 49], "below_commission"),
        ("chit", 50, [0, 0], [0, 1], "below_commission"),
    ],
)
def test_a_bid_is_taken_at_its_limit_and_refused_beyond(style, commission, within, beyond, code):
    group = terms(style=style, commission=commission)
    assert settle_round(group, within).pot > 0
    with pytest.raises(TermsError) as refusal:
        settle_round(group, beyond)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("bids", "expected", "code"), [(9, 0, "too_few"), (4, 5, "too_few"), (10, 1, "too_many")]
)
def test_a_schedule_needs_one_bid_for_each_round(bids, expected, code):
    with pytest.raises(TermsError) as refusal:
        bidding_schedule(terms(), [0] * bids, [Decimal(0)] * expected)
    assert (refusal.value.field, refusal.value.code, refusal.value.limit) == ("bids", code, 10)


def test_a_round_needs_a_bid_and_cannot_be_altered():
    with pytest.raises(TermsError) as refusal:
        settle_round(terms(), [])
    assert (refusal.value.code, refusal.value.limit) == ("too_few", 1)
    with pytest.raises(AttributeError):
        settle_round(terms(), [0]).pot = 1

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from finance_core import TermsError
from finance_core.bidding import (
    STYLES,
    BiddingTerms,
    bidding_schedule,
    fair_bids,
    implied_rate,
    projected_bids,
    settle_round,
)


def five(style, **more):
    return BiddingTerms(style=style, shares=5, base=10_000, **more)


@pytest.mark.parametrize(
    ("style", "pots"),
    [
        ("discount", [40_000, 37_000, 38_400, 39_500, 40_000]),
        ("premium", [40_000, 40_000, 41_000, 41_800, 42_300]),
    ],
)
def test_the_checked_pots(style, pots):
    schedule = bidding_schedule(five(style), [0, 1000, 800, 500, 0])
    assert [schedule.net[share][share] for share in range(5)] == pots


def test_the_checked_chit_instalment():
    settled = settle_round(
        BiddingTerms(style="chit", shares=50, base=10_000, commission=25_000), [0, 175_000]
    )
    assert (set(settled.dues), settled.pot, settled.commission) == ({7000}, 325_000, 25_000)


def test_the_winner_pays_the_organizer_the_commission():
    net = bidding_schedule(five("discount", commission=300), [0, 1000, 0, 0, 0]).net
    assert [row[1] for row in net] == [-9700, 36_700, -9000, -9000, -9000]
    assert net[0][0] == 40_000


@pytest.mark.parametrize(
    ("style", "bids"),
    [("discount", [483.82, 486.99, 490.20]), ("premium", [503.30, 506.70, 510.10])],
)
def test_the_checked_fair_bids(style, bids):
    terms = five(style, unit="0.000001")
    assert fair_bids(terms, 0.02) == pytest.approx([0, *bids, 0], abs=0.005)
    gains = bidding_schedule(terms, [], projected_bids(terms, 0.02)).gains(0.02)
    assert gains == pytest.approx([1922.71, *[-480.68] * 4], abs=0.005)


@st.composite
def under_way(draw, unit):
    style, shares = draw(st.sampled_from(STYLES)), draw(st.integers(3, 83))
    terms = BiddingTerms(
        style=style, shares=shares, base=1000, commission=draw(st.integers(0, 50)), unit=unit
    )
    return terms, [0, *draw(st.lists(st.just(0) | st.integers(50, 400), max_size=shares - 2))]


@given(under_way("0.000001"), st.floats(0, 0.05), st.data())
def test_fair_bids_equalize_the_waiting_shares_on_any_dates(association, rate, data):
    terms, past = association
    times = np.cumsum(
        data.draw(st.lists(st.floats(0.4, 1.2), min_size=terms.shares, max_size=terms.shares))
    )
    schedule = bidding_schedule(terms, past, projected_bids(terms, rate, past, times))
    assert np.ptp(schedule.gains(rate, times)[len(past) :]) < 1e-3


@given(under_way("1"))
def test_dues_always_add_up_to_the_pot(association):
    terms, bids = association
    settled = settle_round(terms, bids)
    assert sum(settled.dues) == settled.pot + settled.commission
    assert len(set(settled.dues[len(bids) :])) == 1
    assert not any(bidding_schedule(terms, bids + [0] * (terms.shares - len(bids))).imbalances)


@pytest.mark.parametrize("style", STYLES)
def test_a_fair_bid_costs_its_own_rate(style):
    terms = five(style, unit="0.000001")
    bid = projected_bids(terms, 0.03, [0, 700])[0]
    assert implied_rate(terms, [0, 700, bid]) == pytest.approx(0.03)
    assert implied_rate(terms, [0, 700, 0]) == 0


def test_fair_premiums_stay_accurate_over_three_hundred_rounds():
    terms = BiddingTerms(style="premium", shares=300, base=1000, unit="0.000001")
    gains = bidding_schedule(terms, [], projected_bids(terms, 0.5)).exact_gains(Decimal("0.5"))
    assert max(gains[1:]) - min(gains[1:]) < Decimal("0.0001")


@pytest.mark.parametrize(
    ("terms", "bids", "code", "position"),
    [
        (five("discount"), [5], "first_bid", 1),
        (five("discount"), [0, 10_000], "too_large", 2),
        (five("discount", commission=20_000), [0, 9000], "too_large", 2),
        (five("premium"), [0, 0, -1], "too_small", 3),
        (five("premium", unit=1), [0, "0.5"], "not_whole_units", 2),
        (five("chit", commission=500), [0, 499], "below_commission", 2),
        (five("chit"), [0] * 6, "too_many", None),
    ],
)
def test_impossible_bids(terms, bids, code, position):
    with pytest.raises(TermsError) as caught:
        settle_round(terms, bids)
    assert (caught.value.code, caught.value.position) == (code, position)

"""Both sides of each statutory cap, and of the limits on the rounds' dates."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from finance_core.bidding import BiddingTerms
from hui.bidding.caps import cap_warnings, caps_passed
from hui.bidding.dates import DateListField


def terms(style, commission=0):
    return BiddingTerms(style=style, shares=10, base=1000, commission=commission)


@pytest.mark.parametrize(("cost", "warnings"), [(0.16, 0), (0.16004, 0), (0.1601, 1)])
def test_taiwans_cap_is_passed_above_16_per_cent_as_shown(cost, warnings):
    assert len(caps_passed(terms("discount"), [Decimal(0)], cost, 1, None, "TW")) == warnings


@pytest.mark.parametrize(
    ("bid", "commission", "warnings"),
    [("4000", "700", 0), ("4000.01", "700", 1), ("4000", "700.01", 1)],
)
def test_indias_caps_are_passed_above_40_and_7_per_cent(bid, commission, warnings):
    bids = [Decimal(0), Decimal(bid)]
    assert len(cap_warnings(terms("chit", commission), bids, 1 / 12, country="IN")) == warnings


@pytest.mark.parametrize(("bid", "warnings"), [("200", 0), ("200.01", 1)])
def test_vietnams_cap_is_passed_above_20_per_cent_with_a_year_to_go(bid, warnings):
    bids = [Decimal(0), Decimal(bid)]
    assert len(cap_warnings(terms("discount"), bids, 1 / 8, country="VN")) == warnings


@pytest.mark.parametrize(("within", "beyond"), [(1, 0), (3 * 366, 3 * 366 + 1)])
def test_a_round_follows_the_last_by_a_day_to_three_years(within, beyond):
    first = date(2027, 1, 1)
    assert len(DateListField().clean(f"{first} {first + timedelta(within)}")) == 2
    with pytest.raises(ValidationError, match="must come after"):
        DateListField().clean(f"{first} {first + timedelta(beyond)}")


@pytest.mark.parametrize(
    ("language", "typed"),
    [
        ("vi", "05/01/2027\n20/02/2027"),
        ("zh-hant", "民國116年1月5日、116/2/20"),
        ("en", "20270105 20/2/2027"),
    ],
)
def test_the_rounds_dates_are_read_as_any_other_date_is(language, typed):
    with translation.override(language):
        assert DateListField().clean(typed) == [date(2027, 1, 5), date(2027, 2, 20)]

from decimal import Decimal

import pytest

from finance_core.bidding import STYLES, BiddingTerms
from hui.bidding.caps import cap_warnings
from hui.bidding.forms import AdviceForm

FIVE = {"shares": 5, "base": "1萬", "interval": "12m", "rate": 2}


def test_the_most_worth_bidding(client):
    page = client.get("/bidding/", FIVE | {"bids": "0"}).text
    assert "Bid at most 483 in round 2." in page
    assert "is the fair bid at 2% a year" in page


@pytest.mark.parametrize(
    "bids", ["0 1,000 800", "0\r\n1000\r\n800\r\n", "1000、800", "0, 1000, 800"]
)
def test_bids_as_people_paste_them(bids):
    form = AdviceForm(FIVE | {"bids": bids, "assume": "last"})
    assert form.is_valid()
    assert (form.advice.past, form.advice.assumed) == ([0, 1000, 800], [800, 0])


def test_irregular_dates_then_the_usual_interval():
    form = AdviceForm(FIVE | {"dates": "2027-01-01, 116/3/15\n2028年1月1日"})
    assert form.is_valid()
    assert form.times == pytest.approx([0, 73 / 365, 1, 2, 3])


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"dates": "01/02/2027"}, "dates", "year first"),
        ({"dates": "2027-02-30"}, "dates", "not a date"),
        ({"dates": "2027-02-01 2027-01-01"}, "dates", "must come after"),
        (
            {"dates": " ".join(f"2027-01-0{day}" for day in range(1, 7))},
            "dates",
            "one date for each",
        ),
        ({"bids": "0,1,000"}, "bids", "commas"),
        ({"bids": "0 5 x"}, "bids", "Number 3"),
    ],
)
def test_what_is_unclear_is_refused(change, field, cause):
    assert cause in AdviceForm(FIVE | change).errors[field][0]


@pytest.mark.parametrize(
    ("style", "bid", "commission", "countries"),
    [
        ("discount", 500, 0, []),
        ("discount", 1000, 0, ["Taiwan"]),
        ("premium", 1700, 0, ["Taiwan", "Vietnam"]),
        ("chit", 48_000, 0, ["Taiwan"]),
        ("chit", 48_001, 0, ["Taiwan", "India"]),
        ("chit", 8401, 8401, ["India"]),
    ],
)
def test_caps_on_a_monthly_association_of_twelve(style, bid, commission, countries):
    terms = BiddingTerms(style=style, shares=12, base=10_000, commission=commission)
    warnings = cap_warnings(terms, [Decimal(0), Decimal(bid)], 1 / 12)
    assert [warning.partition(":")[0] for warning in warnings] == countries


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("bids", ["", "0" + " 9999" * 82])
def test_a_group_of_83_at_the_extremes(client, style, bids):
    query = {"style": style, "shares": 83, "bids": bids, "rate": 100, "interval": "1w"}
    assert client.get("/bidding/", query).text.count('<td class="pot">') == 83
    assert client.get("/bidding/schedule.csv", query).content.count(b"\n") == 84

import re
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from finance_core.bidding import STYLES, BiddingTerms, bidding_schedule
from hui.audits.table_forms import read_table
from hui.bidding.advice import ASSUMPTIONS, most_under_other_assumptions
from hui.bidding.caps import cap_warnings
from hui.bidding.forms import AdviceForm
from tests.harness.browser import check_page

FIVE = {"shares": 5, "base": "1萬", "interval": "12m", "rate": 2}
HUI = {
    "shares": 10,
    "base": 2_000_000,
    "organizer_turn": "none",
    "commission": 100_000,
    "bids": "300000 200000",
}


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
        ({"dates": "01/02/2027"}, "dates", "can be read in two ways"),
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


@pytest.mark.parametrize(
    ("style", "bid", "country", "warned"),
    [
        ("premium", 1700, "TW", ["Taiwan"]),
        ("premium", 1700, "VN", ["Vietnam"]),
        ("premium", 1700, "IN", []),
        ("premium", 1700, "MX", []),
        ("premium", 1700, "", ["Taiwan", "Vietnam"]),
        ("premium", 1000, "VN", []),
        ("chit", 48_001, "IN", ["India"]),
    ],
)
def test_a_country_gets_only_its_own_cap(style, bid, country, warned):
    terms = BiddingTerms(style=style, shares=12, base=10_000)
    warnings = cap_warnings(terms, [Decimal(0), Decimal(bid)], 1 / 12, country=country)
    assert [warning.partition(":")[0] for warning in warnings] == warned


@pytest.mark.parametrize(("bid", "warnings"), [(1833, 0), (1834, 1)])
def test_a_first_bid_is_capped_over_all_eleven_months_to_come(bid, warnings):
    terms = BiddingTerms(style="discount", shares=12, base=10_000, organizer_turn="none")
    assert len(cap_warnings(terms, [Decimal(bid)], 1 / 12, country="VN")) == warnings


@pytest.mark.parametrize(
    ("country", "warned"), [("", ["Taiwan", "Vietnam"]), ("VN", ["Vietnam"]), ("ZZ", [])]
)
def test_the_page_warns_for_the_chosen_country(client, country, warned):
    page = client.get("/bidding/", {"bids": "0 2000", "country": country}).text
    assert re.findall(r"<li>(\w+):", page) == warned


def test_a_huis_first_bid_belongs_to_round_one(client):
    page = client.get("/bidding/", HUI).text
    assert re.search(r'"row">1<td>300,000<td>[^<]+<td>–<td>15,200,000<td>100,000<', page)
    assert "commission comes to 1,000,000," in page


@pytest.mark.parametrize("assume", ASSUMPTIONS)
def test_advice_for_round_one(client, assume):
    # The fair bid is 50,000 × (1 − 1.02⁻⁴) = 3,807.73.
    query = FIVE | {"style": "chit", "organizer_turn": "any", "assume": assume}
    assert "Bid at most 3,807 in round 1." in client.get("/bidding/", query).text


def test_a_huis_download_reads_back_and_balances(client):
    schedule = read_table(client.get("/bidding/schedule.csv", HUI).content, {}).schedule
    assert schedule.net[0] == (100_000,) * 10
    assert schedule.net[1][0] == 15_200_000
    assert not any(schedule.imbalances)


@pytest.mark.django_db(transaction=True)
def test_choosing_a_huis_terms_on_a_phone(page):
    page.goto("/bidding/?bids=")
    expect(page.get_by_label("Country or region")).to_be_hidden()
    page.get_by_text("More terms").click()
    page.get_by_label("The organizer's turn").select_option("none")
    expect(page.locator(".verdict")).to_contain_text("in round 1.")
    check_page(page)


def test_the_advice_is_one_figure_with_its_range(client):
    page = client.get("/bidding/", {"bids": "0 600 550 500"}).text
    assert "Bid at most 378 in round 5." in page
    assert '"row">5<td>–<td>–<td>378<' in page
    assert "stay at 500, the most worth bidding is about 291." in page


def test_no_senseless_rate_is_shown(client):
    page = client.get("/bidding/", {"bids": "0 600 550 500"}).text
    assert "−100%" not in page
    assert "10,000%" not in page


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(("assumption", "later"), [("last", 300), ("none", 0)])
def test_above_the_most_under_an_assumption_waiting_is_better(style, assumption, later):
    form = AdviceForm({"style": style, "bids": "0 400 300", "base": "10000", "shares": 8})
    assert form.is_valid()
    most = most_under_other_assumptions(form.advice, form.period_rate)[assumption]

    def lead_over_waiting(bid):
        bids = [0, 400, 300, bid, later, later, later, 0]
        gains = bidding_schedule(form.advice.terms, bids).gains(float(form.period_rate))
        return gains[3] - gains[4:].max()

    assert lead_over_waiting(most - 1) > 0 > lead_over_waiting(most + 2)

"""A draft: its country, terms that contradict, and what outlasts a change."""

import pytest

from tests.associations.shapes import MONTHLY


@pytest.mark.parametrize(
    ("terms", "names"),
    [
        ({"month_days": [15]}, ("On these days of the month", "Counted in")),
        (
            {"month_days": [15], **MONTHLY},
            ("Date of the first period", "On these days of the month"),
        ),
        ({"month_days": [6], "weekday_of_month": True, **MONTHLY}, ("On these days", "weekday")),
        (
            {"extra_rounds": {"first_date": "2019-01-01", "every": 1}},
            ("Extra rounds", "Date of the first period"),
        ),
        ({"kind": "discount", "fixed_bid": 5}, ("Fixed bid", "How is each pot decided")),
        (
            {"kind": "drawn", "draws_order": True},
            ("Draw the whole order", "How is each pot decided"),
        ),
        ({"min_bid": 5}, ("Lowest bid", "How is each pot decided")),
        ({"kind": "discount", "min_bid": 50, "max_bid": 20}, ("Highest bid", "Lowest bid")),
        (
            {"kind": "", "size": None, "base": None, "rule": 2, "organizer_turn": "none"},
            ("design or rule", "The organizer"),
        ),
    ],
)
def test_a_contradiction_names_both_terms(program, terms, names):
    usual = {
        "name": "N",
        "country": "TW",
        "kind": "fixed",
        "size": 3,
        "base": 1000,
        "first_date": "2020-01-06",
        "step": "weeks",
    }
    answer = program.post(
        "/api/v1/associations/", {name: value for name, value in (usual | terms).items() if value}
    )
    assert (answer.status_code, [name for name in names if name not in answer.text]) == (400, [])


@pytest.mark.parametrize(
    ("turns", "members"),
    [(["none"], [None, 2, 3]), (["none", "first"], [1, 2, 3]), (["any"], [1, 2, 3])],
)
def test_a_draft_changes_the_organizers_turn(group, turns, members):
    hui = group(start=False)
    for turn in turns:
        hui.program.patch(hui.url, {"organizer_turn": turn})
    assert [share["member"] for share in hui.get("shares/")] == members


@pytest.mark.parametrize(
    ("country", "currency", "zone", "law"),
    [
        ("TW", "TWD", "Asia/Taipei", "Taiwan"),
        ("VN", "VND", "Asia/Ho_Chi_Minh", "Vietnam"),
        ("US", "USD", "America/New_York", None),
    ],
)
def test_a_country_sets_the_currency_the_zone_and_the_notices(
    group, browser, client, country, currency, zone, law
):
    hui = group(country=country, kind="discount", size=4)
    assert (hui.get()["currency"], hui.get()["time_zone"]) == (currency, zone)
    hui.bid(2, 2, 900)
    pages = "".join(
        browser.get(hui.page + page).text for page in ("periods/2/", "agreement/", "more/")
    )
    assert [name for name in ("Taiwan", "Vietnam", "India") if name in pages] == [law] * bool(law)
    assert "legal advice" not in client.get(f"{hui.link(3)}periods/2/").text


@pytest.mark.parametrize(
    ("language", "query", "country", "shape"),
    [
        ("zh-TW,zh;q=0.9", "", "TW", "discount"),
        ("zh-Hant", "", "TW", "discount"),
        ("vi", "", "VN", "hui"),
        ("es-MX", "", "MX", "tanda"),
        ("en-US", "?zone=America/Jamaica", "JM", "pardner"),
        ("en", "", "", "discount"),
        ("*;", "?zone=x&shape=x&country=x", "", "discount"),
    ],
)
def test_the_country_is_guessed_from_the_browser(browser, language, query, country, shape):
    context = browser.get(
        f"/associations/new/{query}", headers={"Accept-Language": language}
    ).context
    assert (context["form"].initial["country"], context["chosen"]) == (country, shape)


def test_a_draft_that_changes_to_yen_has_whole_yen(group):
    design = {"family": "lun", "seats": 4, "pot": "3000", "period_rate": "0.02", "waiver": "100"}
    hui = group(design=design, currency="USD", start=False)
    assert any(not amount.endswith(".00") for row in hui.get("schedule/")["pays"] for amount in row)
    assert hui.program.patch(hui.url, {"currency": "JPY"}).json()["decimals"] == 0
    assert all(amount.isdigit() for row in hui.get("schedule/")["pays"] for amount in row)


@pytest.mark.parametrize("change", [{"size": 6}, {"size": 3}, {"first_date": "2020-01-07"}])
def test_a_draft_keeps_its_extra_round(group, change):
    hui = group(size=4, start=False)
    hui.post("periods/", date="2020-01-15")
    hui.program.patch(hui.url, change)
    periods = hui.get("periods/")
    assert [period["date"] for period in periods if period["is_extra"]] == ["2020-01-15"]
    assert len(periods) == change.get("size", 4)


def test_an_extra_round_can_be_removed(group):
    hui = group(size=5)
    before = hui.get("periods/")
    number = hui.post("periods/", date="2020-01-15")["number"]
    assert hui.program.delete(f"{hui.url}periods/2/").status_code == 409
    assert hui.program.delete(f"{hui.url}periods/{number}/").status_code == 204
    assert hui.get("periods/") == before

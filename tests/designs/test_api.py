from decimal import Decimal

import numpy_financial as npf
import pytest

URL = "/api/v1/designs/"
TERMS = {"family": "lun", "seats": 5, "pot": "100", "period_rate": "0.16", "waiver": "50"}
YEARLY = {"period_rate": None, "months_per_period": 1}


def test_the_books_example(api):
    answer = api.post(URL, TERMS).json()
    assert answer["period_rate"] == "0.16000000"
    assert answer["net"][1] == ["-33.62", "100.00", "-33.62", "-33.62", "-33.62"]
    assert (answer["pays"][4][0], answer["receives"][0][0]) == ("20.87", "107.16")
    assert float(answer["max_banquet"]) == pytest.approx(13.164, abs=0.0005)
    gains = [npf.npv(0.16, list(map(float, row))) for row in answer["net"]]
    assert list(map(float, answer["gains"])) == pytest.approx(gains, abs=1e-6)
    assert float(answer["spread"]) == pytest.approx(max(gains[1:]) - min(gains[1:]), abs=1e-6)
    assert answer["organizer_gain"] == answer["gains"][0]
    assert answer["warnings"] == []


@pytest.mark.parametrize(
    ("rate", "expected"),
    [
        ({"annual_rate": 0.06, "months_per_period": 1}, 1.06 ** (1 / 12) - 1),
        ({"annual_rate": "6%", "months_per_period": "0.25"}, 1.06 ** (1 / 48) - 1),
        ({"annual_rate": "0.06", "weeks_per_period": 2}, 1.06 ** (14 / 365) - 1),
        ({"market_rate": "0.2", "months_per_period": 6}, 2**0.1 - 1),
        ({"period_rate": 0}, 0),
    ],
)
def test_each_way_of_giving_the_rate(api, rate, expected):
    answer = api.post(URL, TERMS | {"period_rate": None} | rate).json()
    assert float(answer["period_rate"]) == pytest.approx(expected, abs=1e-12)


def test_sponsors_at_a_reference_rate(api):
    terms = {
        "family": "suojin_a",
        "seats": 16,
        "pot": 100,
        "period_rate": 0.04,
        "waiver": 25,
        "unit": "0.000001",
    }
    terms |= {"sponsors": [3, 5, 7], "sponsor_relief": ["all", "2"], "reference_rate": "0.07"}
    gains = api.post(URL, terms).json()["gains"]
    assert list(map(float, gains[:7:2])) == pytest.approx([38.562, 17.376, 12.638, 8.5], abs=0.0005)


def test_json_numbers_keep_every_digit(api):
    body = '{"family":"lun","seats":3,"pot":999999999999999.000001,"period_rate":1,"unit":1e-6}'
    answer = api.post(URL, body, content_type="application/json").json()
    assert answer["receives"][1][1] == "999999999999999.000001"
    assert sum(Decimal(row[1]) for row in answer["net"]) == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"family": "suojin_b", "seats": 30}, "members' payments are negative"),
        ({"waiver": 400}, "first pot"),
        ({"months_per_period": 6}, "34.56% a year"),
        ({"period_rate": "0.17"}, "17% a year"),
        ({"unit": 10}, "Rounding leaves"),
        ({"family": "duiji", "growth_offset": 40}, "shrinks"),
        ({"family": "duiji", "growth_offset": 0, "seats": 300, "period_rate": 1}, "pot grows to"),
    ],
)
def test_unwise_terms_work_with_a_warning(api, change, words):
    assert any(words in warning for warning in api.post(URL, TERMS | change).json()["warnings"])


def test_exactly_sixteen_percent_a_year_is_not_warned_about(api):
    assert (
        api.post(URL, TERMS | YEARLY | {"annual_rate": "0.16", "waiver": 0}).json()["warnings"]
        == []
    )


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"seats": 2}, "seats", "3"),
        ({"seats": 10**9}, "seats", "300"),
        ({"seats": True}, "seats", "number"),
        ({"pot": "NaN"}, "pot", "not a number"),
        ({"pot": "1e400"}, "pot", "too large"),
        ({"pot": 0}, "pot", "0.01 or more"),
        ({"pot": "100.005"}, "pot", "multiple"),
        ({"unit": "1e-7"}, "unit", "0.000001"),
        ({"waiver": -1}, "waiver", "0 or more"),
        ({"period_rate": 16}, "period_rate", "Write 0.16"),
        (YEARLY | {"annual_rate": 16}, "annual_rate", "Write 0.16"),
        (YEARLY | {"annual_rate": "150%", "months_per_period": 12}, "annual_rate", "100 per cent"),
        ({"annual_rate": "0.1"}, "annual_rate", "exactly one"),
        ({"period_rate": None}, "period_rate", "exactly one"),
        ({"period_rate": None, "market_rate": "0.2"}, "months_per_period", "length"),
        ({"months_per_period": 13}, "months_per_period", "12"),
        ({"sponsors": [3]}, "sponsors", "drawn"),
        ({"family": "duiji", "sponsors": [1]}, "sponsors", "organizer"),
        ({"family": "duiji", "sponsors": [6]}, "sponsors", "2 to 5"),
        ({"family": "duiji", "sponsors": [3, 3]}, "sponsors", "twice"),
        ({"family": "duiji", "sponsors": [2, 3, 4, 5]}, "sponsors", "At least one"),
        ({"family": "duiji", "sponsor_relief": ["all"]}, "sponsor_relief", "no sponsors"),
        ({"family": "duiji", "sponsors": [3], "sponsor_relief": [26]}, "sponsor_relief", "25.00"),
        ({"family": "duiji", "even_first_pot": True}, "even_first_pot", "輪會"),
        ({"growth_offset": 1}, "growth_offset", "堆積會"),
        ({"wavier": 50}, "wavier", "no such field"),
    ],
)
def test_bad_terms_name_the_field_and_the_cause(api, change, field, cause):
    response = api.post(URL, TERMS | change)
    assert response.status_code == 400
    assert cause in response.json()[field][0]


def test_errors_speak_the_clients_language(api):
    response = api.post(URL, TERMS | {"pot": "x"}, HTTP_ACCEPT_LANGUAGE="zh-TW")
    assert response.json() == {"pot": ["「x」不是數字。"]}

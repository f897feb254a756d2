from decimal import Decimal
from fractions import Fraction

import jsonschema
import pytest
from drf_spectacular.generators import SchemaGenerator

from hui.audits.models import Rule
from tests.audits.samples import RULES, SEVEN, as_text, equal_shares, in_the_books_way, upload

AUDITS = "/api/v1/audits/"


def decimals(table):
    return [[Decimal(cell) for cell in row] for row in table]


def test_the_books_example(api):
    answer = api.post(AUDITS, {"net": SEVEN, "rates": ["0.16", 0], "months_per_period": 6}).json()
    assert decimals(answer["net"]) == decimals(SEVEN)
    assert float(answer["fair_rate"]) == pytest.approx(0.16482, abs=5e-6)
    assert float(answer["spread"]) == pytest.approx(1.945, abs=5e-4)
    assert answer["organizer_gain"] == answer["gains"][0]
    assert answer["verdict"] == "Seat 4 loses most: 2.65 on a pot of 30."
    assert list(map(float, answer["irrs"][1])) == pytest.approx([0.1836, 2.9467], abs=5e-5)
    assert (answer["irrs"][2], answer["warnings"], answer["losers"]) == ([], [], "middle")
    assert float(answer["annual_rate"]) == pytest.approx(1.1648186**2 - 1)
    assert 2 ** float(answer["market_rate"]) - 1 == pytest.approx(float(answer["annual_rate"]))
    at_16, at_0 = answer["table"]
    exact = [sum(Fraction(c) / Fraction("1.16") ** t for t, c in enumerate(row)) for row in SEVEN]
    assert list(map(float, at_16["gains"])) == pytest.approx(exact, abs=1e-8)
    assert (at_16["rate"], at_0["spread"]) == ("0.16000000", "24.00000000")


@pytest.mark.parametrize("excludes", [[1, 3, 5, 7], "[1, 3, 5, 7]", "1,3,5,7"])
def test_a_file_audits_like_its_numbers(api, excludes):
    net = RULES[38]["net"]
    expected = api.post(
        AUDITS, {"net": net, "spread_excludes": [1, 3, 5, 7], "rates": [0.04]}
    ).json()
    file = upload(as_text(in_the_books_way(net)).encode("utf-16"))
    data = {"file": file, "spread_excludes": excludes, "rates": "0.04"}
    answer = api.post(AUDITS, data, format="multipart").json()
    assert answer.pop("reading")["notation"] == "book"
    assert answer == expected
    assert float(answer["table"][0]["spread"]) == pytest.approx(23.25, abs=0.06)


def test_a_stated_layout_overrides_detection(api):
    data = {"file": upload(as_text(SEVEN, ",")), "orientation": "across"}
    answer = api.post(AUDITS, data, format="multipart").json()
    assert decimals(answer["net"]) == decimals(zip(*SEVEN, strict=True))
    assert "Period 2 does not balance: 12.0 more is paid than received." in answer["warnings"]


def test_the_repair_is_fair_when_audited(api):
    answer = api.post(AUDITS, {"net": SEVEN, "repair_rate": "0.12", "include": ["exposure"]}).json()
    assert answer["exposure"][6][5] == "18.0"
    again = api.post(AUDITS, {"net": answer["repair"]["net"]}).json()
    assert (again["fair"], again["warnings"]) == (True, [])
    assert float(again["fair_rate"]) == pytest.approx(0.12, abs=1e-4)


@pytest.mark.parametrize(
    ("net", "end", "phrase"),
    [
        (equal_shares(4), "low", "has no interest"),
        ([[0, 0], [10, -9], [-10, 9]], "low", "No positive rate"),
        ([[0, 0], [10, -30], [-10, 30]], "high", "can hide unfairness"),
        ([[0, 0], [0, 0]], "low", "same at every rate"),
        ([[0, 0, 0], [40, -94, 55], [-40, 94, -55]], None, "just as small at 25%"),
        ([[0], [5], [3]], "low", "There is no repair"),
    ],
)
def test_odd_tables_are_explained(api, net, end, phrase):
    answer = api.post(AUDITS, {"net": net, "include": ["repair"]}).json()
    assert answer["fair_rate_end"] == end
    assert phrase in " ".join(answer["warnings"])


@pytest.mark.parametrize(
    ("body", "field", "phrase"),
    [
        ({}, "net", "required"),
        ({"net": [1, 2]}, "net", "list of seats"),
        ({"net": []}, "net", "2 to 300 seats"),
        ({"net": [[], []]}, "net", "2 to 300 seats"),
        ({"net": [[1]] * 301}, "net", "2 to 300 seats"),
        ({"net": [[1] * 301] * 2}, "net", "300 periods"),
        ({"net": [[1, 2], [1]]}, "net", "Seat 2 has 1 amounts"),
        ({"net": [[1, 2], [3, "x"]]}, "net", "Row 2, column 2: “x”"),
        ({"net": [[1, None], [3, 4]]}, "net", "Row 1, column 2"),
        ({"net": [[1, True], [3, 4]]}, "net", "Row 1, column 2"),
        ({"net": [[1, "1e99"], [3, 4]]}, "net", "too large"),
        ({"net": SEVEN, "spread_excludes": [8]}, "spread_excludes", "no seat 8"),
        ({"net": SEVEN, "spread_excludes": [*range(1, 8)]}, "spread_excludes", "at least one"),
        ({"net": SEVEN, "rates": [16]}, "rates", "fractions"),
        ({"net": SEVEN, "rates": [-1]}, "rates", "or more"),
        ({"net": SEVEN, "rates": [0] * 1002}, "rates", "1,001"),
        ({"net": SEVEN, "rate": 0.1}, "rate", "no such field"),
    ],
)
def test_bad_input_names_its_field(api, body, field, phrase):
    response = api.post(AUDITS, body)
    assert response.status_code == 400
    assert phrase in str(response.json()[field])


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("20,-11,-9\n-11,2O,-11\n-9,-9,20", "Row 2, column 2 (B2) holds “2O”"),
        (b"", "empty"),
        (b"1" * (6 * 2**20), "5 MB"),
        (b"PK\x03\x04broken", "xlsx"),
    ],
    ids=["cell", "empty", "large", "broken"],
)
def test_a_bad_file_is_refused(api, content, phrase):
    response = api.post(AUDITS, {"file": upload(content)}, format="multipart")
    assert response.status_code == 400
    assert phrase in response.json()["file"][0]


def test_the_extremes_of_every_field_are_answered(api):
    net = [["9" * 30, "1e-30", *[0] * 297, "-" + "9" * 30], ["-1e-30", *[1] * 299], [0] * 300]
    body = {"net": net, "rates": ["-0.5", "1000%"], "months_per_period": "0.03"}
    for rate in (0, 1):
        extra = {"include": ["exposure"], "repair_rate": rate, "spread_excludes": []}
        response = api.post(AUDITS, body | extra)
        assert response.status_code == 200
        assert b"nan" not in response.content
        assert b"inf" not in response.content.lower()


def test_the_catalogue_is_listed_and_filtered(api, db):
    def numbers(query):
        return [rule["number"] for rule in api.get(f"/api/v1/rules/{query}").json()]

    Rule.objects.create(name="Private", net=SEVEN)
    assert numbers("") == list(range(1, 54))
    assert numbers("?family=duiji&min_seats=12&max_seats=20") == [49]
    assert numbers("?place=泸县") == [26, 27]
    assert numbers("?place=Hubei") == [5]
    assert set(api.get("/api/v1/rules/?min_seats=x&family=y").json()) == {"min_seats", "family"}
    for number in (101, 54, 10**30):
        assert api.get(f"/api/v1/rules/{number}/").status_code == 404


def test_each_rule_matches_its_data_and_the_schema(api, db):
    def as_json_schema(node):
        if not isinstance(node, dict):
            return list(map(as_json_schema, node)) if isinstance(node, list) else node
        plain = {key: as_json_schema(value) for key, value in node.items()}
        return {"anyOf": [plain, {"type": "null"}]} if node.get("nullable") else plain

    components = as_json_schema(SchemaGenerator().get_schema(public=True)["components"])
    schema = {"$ref": "#/components/schemas/RuleDetail", "components": components}
    for number in (2, 35, 37, 42, 53):
        answer = api.get(f"/api/v1/rules/{number}/").json()
        jsonschema.validate(answer, schema)
        for fact in ("name", "net", "printed", "status", "spread_excludes"):
            assert answer[fact] == RULES[number][fact]
        assert (answer["audit"] is None) == (number in (37, 53))
        assert answer["fair_rate"] == (answer["audit"] and answer["audit"]["fair_rate"])

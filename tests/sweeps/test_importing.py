import io
import json
from importlib.resources import files

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from hui.audits.models import Rule
from hui.sweeps import importing
from tests.sheets.written import RULES, as_text, as_xlsx, table

URL = "/api/v1/sweeps/rules/"
NET = [[100, -55, -52], [-60, 100, -48], [-40, -45, 100]]


@pytest.mark.parametrize("write", [as_xlsx, lambda rows: as_text(rows, ";").encode("big5")])
def test_every_historical_rule_in_one_sheet(write):
    rows = [["會規", "位次", "1", "2"]]
    for number, net in RULES.items():
        written = table(net, "book" if number % 2 else "signed")
        rows += [[f"第{number}會", str(seat), *row] for seat, row in enumerate(written, 1)]
    batch = importing.read_file(write(rows))
    assert [list(map(list, rule.schedule.net)) for rule in batch.rules] == list(RULES.values())
    assert batch.warnings == []


def test_facts_come_from_their_columns():
    text = (
        "My rules\nRule,Family,Place,Months,Sponsors,Source,1,2,3\n"
        "A,縮金會,台北,6,3,Diary,100,-55,-52\n,,,,,,-60,100,-48\n,,,,,,-40,-45,100\n\n"
        "B,,,,,,10,-11\nB,,,,,,-10,12\n"
    )
    batch = importing.read_file(text.encode())
    first, second = batch.rules
    assert (first.family, first.place, first.months, first.source) == ("suojin", "台北", 6, "Diary")
    assert (first.spread_excludes, second.spread_excludes, second.seats) == ([1, 3], [1], 2)
    assert batch.warnings == [
        "Rule 2 (“B”): Period 2 does not balance: 1 more is received than paid."
    ]


def test_the_catalogues_own_file_gives_the_same_findings(db):
    data = (files("hui.audits") / "data/historical_rules.json").read_bytes()
    numbers = importing.save_rules(importing.read_file(data))
    found = Rule.objects.exclude(periods=None).values_list("name", "pot", "fair_rate", "spread")
    assert numbers == list(range(101, 152))
    assert list(found.filter(published=False)) == list(found.filter(published=True))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("A,10,-11\nA,-10,11\nB,10,-11\nB,-10,1l", "Row 4, column 3 (C4) holds “1l”"),
        ("A,10,-11\nA,-10,11\nB,10,-11", "“B”, from row 3: No table"),
        (",10,-11\nA,-10,11", "must name the rule"),
        ("rule,family,1,2\nA,odd,10,-11\nA,,-10,11", "Rule 1 (“A”): family:"),
        ("rule,1,2", "no rules"),
        ("[]", "no rules"),
        ("[1]", "Rule 1"),
        ("[{", "not readable JSON"),
        ([{"net": NET}], "name:"),
        ([{"name": "A", "net": [[1, 2], [3]]}], "rows of equal length"),
        ([{"name": "A", "net": [[1, 2], [3, True]]}], "Row 2, column 2"),
        ([{"name": "A", "net": NET, "sponsor_seats": [4]}], "no seat 4"),
        ([{"name": "A", "net": NET, "sponsor_seats": ["x"]}], "sponsor_seats:"),
        ([{"name": "A", "net": NET, "spread_excludes": [1, 2, 3]}], "no seats to compare"),
        ([{}] * 10_001, "at most 10,000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_names_the_rule_and_the_cause(data, words):
    with pytest.raises(ValidationError) as caught:
        importing.read_file((data if isinstance(data, str) else json.dumps(data)).encode())
    assert words in caught.value.messages[0]


def test_auditors_import_through_the_api_all_or_none(as_user, auditor, member):
    good = {"name": "A", "net": NET}
    assert as_user(member).post(URL, {"rules": [good]}).status_code == 403
    api = as_user(auditor)
    for body in {"rules": [good, {"name": "B"}]}, {}, []:
        assert list(api.post(URL, body).json()) == ["rules"]
    assert api.post(URL, {"rules": [good] * 2}).json() == {"numbers": [101, 102], "warnings": []}

    def upload(text):
        file = SimpleUploadedFile("rules.csv", text)
        return api.post(URL, {"file": file}, format="multipart", HTTP_IDEMPOTENCY_KEY="file")

    for _try in range(2):
        assert upload(b"A,10,-11\nA,-10,11").json()["numbers"] == [103]
    assert upload(b"A,10,-12\nA,-10,12").status_code == 409
    assert Rule.objects.filter(published=False).count() == 3


def test_numbers_taken_meanwhile_are_passed_over(db, monkeypatch):
    offers = iter([53, 101])
    monkeypatch.setattr(Rule, "next_number", lambda: next(offers))
    assert importing.save_rules(importing.read_records([{"name": "A", "net": NET}])) == [101]


def test_the_command(db, tmp_path):
    file, output = tmp_path / "rules.csv", io.StringIO()
    with pytest.raises(CommandError, match="Cannot read"):
        call_command("import_rules", file)
    file.write_text("A,10,-11\nA,-10,11\nB,5,-6\nB,-5,6")
    call_command("import_rules", file, stdout=output)
    assert output.getvalue() == "Imported 2 as rules 101 to 102.\n"

import csv
import io

import pytest

from hui.audits.models import Rule
from hui.sweeps import services
from hui.sweeps.models import Sweep

URL = "/api/v1/sweeps/"


def test_a_sweep_from_start_to_download(as_user, member, work):
    api = as_user(member)
    Rule.objects.filter(number=1).update(name="=SUM(A1)")
    made = api.post(URL, {"rules": [1, 2, 37], "start": 0.1, "stop": "20%", "step": "0.01"})
    url = made["Location"]
    assert (made.status_code, made.json()["status"], made.json()["rule_count"]) == (
        201,
        "queued",
        2,
    )
    work()
    sweep = api.get(url).json()
    assert (sweep["status"], sweep["rules_done"], sweep["rate_count"]) == ("done", 2, 11)
    assert sweep["curve_rates"][6] == "0.16000000"
    first, second = api.get(url + "results/").json()["results"]
    # The book gives rule 2 a spread of 2.11 at 16%.
    assert (second["best_rate"], second["at_end"]) == ("0.16000000", False)
    assert (
        float(second["least_spread"]) == float(second["curve"][6]) == pytest.approx(2.11, abs=0.01)
    )
    assert (first["best_rate"], first["at_end"]) == ("0.20000000", True)
    download = api.get(url + "csv/", HTTP_ACCEPT="text/csv")
    header, *rows = csv.reader(io.StringIO(b"".join(download).decode("utf-8-sig")))
    assert (header[12], rows[0][1]) == ("0.16", "'=SUM(A1)")
    assert rows[1][3:] == ["0.16", second["least_spread"], "0", *second["curve"]]
    assert api.post(url + "cancel/").json()["status"] == "done"
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)


def test_a_repeated_request_starts_one_sweep(as_user, member):
    api = as_user(member)
    replies = [api.post(URL, {}, HTTP_IDEMPOTENCY_KEY="once").json() for _try in range(2)]
    assert replies[0] == replies[1]
    assert (Sweep.objects.count(), replies[0]["rule_count"]) == (1, 51)


@pytest.mark.parametrize(
    ("method", "tail", "allowed"),
    [
        ("get", "", 200),
        ("get", "results/", 200),
        ("get", "csv/", 200),
        ("post", "cancel/", 200),
        ("delete", "", 204),
    ],
)
def test_a_sweep_is_its_owners_and_the_auditors(
    api, as_user, member, auditor, django_user_model, start, method, tail, allowed
):
    def status(client, sweep):
        return getattr(client, method)(f"{URL}{sweep.pk}/{tail}").status_code

    first, second = start([2], owner=member), start([2], owner=member)
    assert status(api, first) == 401
    outsider = as_user(django_user_model.objects.create_user("outsider"))
    assert (status(outsider, first), outsider.get(URL).json()["count"]) == (404, 0)
    assert status(as_user(member), first) == status(as_user(auditor), second) == allowed


def test_only_auditors_sweep_unpublished_rules(as_user, member, auditor):
    Rule.objects.filter(number=2).update(published=False)
    assert as_user(member).post(URL, {"rules": [2]}).json() == {"rules": ["There is no rule 2."]}
    assert as_user(member).post(URL, {}).json()["rule_count"] == 50
    assert as_user(auditor).post(URL, {}).json()["rule_count"] == 51


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"step": "0"}, "step"),
        ({"step": "-0.1"}, "step"),
        ({"step": "0.000009999"}, "step"),
        ({"start": "0.2", "stop": "0.1"}, "stop"),
        ({"start": "-1"}, "start"),
        ({"start": "0.1234567890123"}, "start"),
        ({"stop": "1001%"}, "stop"),
        ({"stop": "NaN"}, "stop"),
        ({"rules": []}, "rules"),
        ({"rules": [37]}, "rules"),
        ({"rules": [999]}, "rules"),
        ({"rules": [10**25]}, "rules"),
        ({"rules": [1] * 11_000}, "rules"),
        ({"name": "a\0b"}, "name"),
        ({"stpe": "0.1"}, "stpe"),
    ],
)
def test_bad_terms_are_keyed_by_field(as_user, member, body, field):
    reply = as_user(member).post(URL, body)
    assert (reply.status_code, list(reply.json())) == (400, [field])


def test_an_account_cannot_pile_up_sweeps(as_user, member, work, monkeypatch):
    monkeypatch.setattr(services, "MAX_ACTIVE", 1)
    monkeypatch.setattr(services, "MAX_KEPT", 2)
    api = as_user(member)

    def ask():
        return api.post(URL, {"rules": [2]})

    assert ask().status_code == 201
    assert "unfinished" in ask().text
    work()
    assert ask().status_code == 201
    work()
    assert "Delete one" in ask().text

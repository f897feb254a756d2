import pytest

URL = "/api/v1/designs/"


@pytest.mark.parametrize("number", ["NaN", "-Infinity", "1e400", "1e-400", "9" * 4000])
def test_a_bare_impossible_number_is_blamed_on_its_field(api, number):
    body = f'{{"family": "lun", "seats": {number}, "pot": {number}, "period_rate": 0}}'
    response = api.post(URL, body, content_type="application/json")
    assert (response.status_code, set(response.json())) == (400, {"seats", "pot"})


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        b"null",
        b"\xff\xfe\xfd",
        b"[" * 10**5,
        b'{"pot": "\\ud800"}',
        b'{"pot": 1e99999999999999999999}',
        b" " * (5 * 2**20 + 1),
    ],
    ids=lambda body: repr(body[:12]),
)
def test_an_unreadable_body_is_a_400(api, body):
    response = api.post(URL, body, content_type="application/json")
    assert (response.status_code, list(response.json())) == (400, ["non_field_errors"])


def test_each_client_has_600_requests_a_minute(api):
    assert {api.post(URL, {}).status_code for _ in range(600)} == {400}
    refused = api.post(URL, {}, HTTP_X_FORWARDED_FOR="192.0.2.7")
    assert refused.status_code == 429
    assert 0 < int(refused["Retry-After"]) <= 60
    assert api.post(URL, {}, REMOTE_ADDR="192.0.2.1").status_code == 400


def test_the_schema_comes_as_json(api):
    assert URL in api.get("/api/v1/schema/?format=json").json()["paths"]


def test_a_legacy_encoding_is_named_as_the_cause(api):
    response = api.post(URL, '{"pot": "一萬"}'.encode("big5"), content_type="application/json")
    assert "not in UTF-8" in response.json()["non_field_errors"][0]

"""Schemathesis drives every route from the published schema, logged in and not.

HUI_FUZZ_EXAMPLES=200 makes a longer run.
"""

import json
import os
from urllib.parse import urlsplit

import pytest
import requests
import schemathesis
from django.db import transaction
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.api.scenes import Scenes

EXAMPLES = int(os.environ.get("HUI_FUZZ_EXAMPLES", "4"))
PARTS = 4
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# These need a second person; tests/associations covers their success.
NEVER_SUCCEED = {
    "POST /api/v1/associations/join/",
    "DELETE /api/v1/associations/{association}/organizers/{organizer}/",
}
AWKWARD = [None, "", "\0", "NaN", "1e400", -1, 2**63, 0.1, True, [], [None], {}, "9999-12-31"]


def test_the_schema_is_valid_and_complete(capsys):
    validate_schema(SchemaGenerator().get_schema(public=True))
    assert capsys.readouterr().err == ""


def send(case, client, token):
    """Check the reply and undo the request, so that every case meets the same records."""
    parts = case.as_transport_kwargs(base_url="http://testserver")
    parts.pop("timeout", None)
    request = requests.Request(**parts).prepare()
    headers = dict(request.headers.lower_items()) | {"accept-encoding": "identity"}
    headers.pop("authorization", None)
    if token:
        headers["authorization"] = f"Bearer {token}"
    address = urlsplit(request.url)
    with transaction.atomic():
        reply = client.generic(
            request.method,
            f"{address.path}?{address.query}",
            request.body or b"",
            headers.pop("content-type", "application/json"),
            headers=headers,
        )
        content = reply.getvalue()
        transaction.set_rollback(True)
    reply_headers = {name: [text] for name, text in reply.items()}
    response = schemathesis.Response(reply.status_code, reply_headers, content, request, 0, False)
    case.validate_response(response, checks=CHECKS)
    return reply.status_code


def body_shape(document, operation):
    content = operation.definition.raw.get("requestBody", {}).get("content", {})
    shape = content.get("application/json", {}).get("schema")
    if shape and "$ref" in shape:
        return document["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    return shape


def example(operation, shape, numbers, body):
    content = {"body": body, "media_type": "application/json"} if shape else {}
    return operation.Case(path_parameters=numbers, **content)


def fuzz(operation, mode, client, token, numbers, working):
    @given(operation.as_strategy(mode), st.integers(0, 5))
    @settings(
        max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
    )
    def run(case, roll):
        if roll < 5:
            case.path_parameters = numbers
        # A wholly random body seldom gets past validation, so most lend one field to a good one.
        if roll < 3 and isinstance(case.body, dict) and case.body:
            name = sorted(case.body)[roll % len(case.body)]
            case.body = working | {name: case.body[name]}
        send(case, client, token)

    try:
        run()
    except Unsatisfiable:
        assert mode == GenerationMode.NEGATIVE, "A route with no input has no wrong input."


@pytest.mark.django_db
@pytest.mark.parametrize("part", range(PARTS))
def test_no_request_gets_a_500_or_an_undocumented_reply(part, client, settings):
    settings.HUI_RATE_LIMIT = 0
    document = json.loads(client.get("/api/v1/schema/?format=json").content)
    operations = [one.ok() for one in schemathesis.openapi.from_dict(document).get_all_operations()]
    scenes, faults = Scenes(), {}
    for operation in operations[part::PARTS]:
        try:
            exercise(operation, body_shape(document, operation), scenes, client)
        except BaseExceptionGroup as group:
            faults[operation.label] = str(group.exceptions[0])[:600]
        except Exception as error:
            faults[operation.label] = repr(error)[:600], getattr(error, "__notes__", "")
    assert not faults, "\n".join(f"{label}: {fault}" for label, fault in faults.items())


def exercise(operation, shape, scenes, client):
    names = [parameter.name for parameter in operation.path_parameters]
    private = any(operation.definition.raw.get("security", []))
    token = scenes.token if private else None
    for numbers, body in scenes.attempts(operation.path, names, (shape or {}).get("required", [])):
        if (status := send(example(operation, shape, numbers, body), client, token)) < 300:
            break
    if status >= 300 and operation.label not in NEVER_SUCCEED:
        raise LookupError(f"It answers {status} to every request in scenes.py. Add one that works.")
    if private:
        for stranger in (None, "hui_wrong"):
            assert send(example(operation, shape, numbers, body), client, stranger) == 401
    for name in names:
        send(example(operation, shape, numbers | {name: 2**70}, body), client, token)
    for place, name in enumerate((shape or {}).get("properties", [])):
        for value in (AWKWARD * 2)[place % len(AWKWARD) :][: min(EXAMPLES // 3, len(AWKWARD))]:
            send(example(operation, shape, numbers, body | {name: value}), client, token)
    for mode in GenerationMode:
        fuzz(operation, mode, client, token, numbers, body)

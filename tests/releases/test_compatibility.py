import copy

import pytest

from tests.releases.compatibility import breaking_changes


def document():
    def content(name):
        return {
            "content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}
        }

    shape = {
        "type": "object",
        "required": ["seats"],
        "properties": {
            "seats": {"type": "integer", "maximum": 300},
            "family": {"type": "string", "enum": ["lun", "duiji"]},
            "pots": {"type": "array", "items": {"oneOf": [{"type": "string"}, {"type": "number"}]}},
        },
    }
    operation = {"requestBody": content("In"), "responses": {"200": content("Out")}}
    return {
        "paths": {"/designs/": {"post": operation}},
        "components": {"schemas": {"In": shape, "Out": copy.deepcopy(shape)}},
    }


@pytest.mark.parametrize(
    ("place", "value", "found"),
    [
        ("post", None, "removed"),
        ("post.security", [{"token": []}], "credentials"),
        ("post.responses", {"201": {}}, "no longer answers 200"),
        (
            "post.parameters",
            [{"in": "query", "name": "a", "required": True, "schema": {}}],
            "required",
        ),
        ("post.parameters", [{"in": "query", "name": "a", "schema": {}}], None),
        ("In.required", ["seats", "family"], "request.family is now required"),
        ("In.required", [], None),
        ("In.properties.seats.maximum", 200, "tighter maximum"),
        ("In.properties.seats.maximum", 400, None),
        ("In.properties.seats.type", "number", None),
        ("In.properties.family.enum", ["lun"], "lost a choice"),
        ("In.properties.pots.items", {"type": "string"}, "request.pots[] changed type"),
        ("Out.properties.pots.items", {"type": "string"}, None),
        ("Out.required", [], "reply.seats is now optional"),
        ("Out.properties.family", None, "reply.family was removed"),
        ("Out.properties.seats.type", "string", "changed type"),
        ("Out.properties.seats.nullable", True, "null"),
        ("Out.properties.more", {"type": "string"}, None),
    ],
)
def test_breaking_changes_are_told_from_additions(place, value, found):
    new = document()
    *parents, last = place.split(".")
    part = new["paths"]["/designs/"] if place.startswith("post") else new["components"]["schemas"]
    for name in parents:
        part = part[name]
    if value is None:
        del part[last]
    else:
        part[last] = value
    changes = breaking_changes(document(), new)
    assert [found in change for change in changes] == [True] if found else changes == []

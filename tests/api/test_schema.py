"""The schema is valid, the API keeps to it, and it still offers all that each release did."""

import copy
import json
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import call_command

from facilities.api import protocol
from facilities.api.reference import openapi
from tests.plants import add, use

RELEASED = sorted(Path(__file__).parents[1].glob("upgrades/*/openapi.json"))


def test_the_schema_is_valid(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/facilities/{facility_id}/usage/bulk/" in (tmp_path / "schema.yaml").read_text()


def test_the_reference_page_lists_every_address_and_needs_no_other_site(client, db):
    page = client.get("/api/v1/").text
    assert all(address in page for address in client.get("/api/v1/schema/").json()["paths"])
    assert "//" not in page


def offers(schema):
    """Each thing that a caller can rely on, and each thing that a caller must send."""
    offered, demanded = set(), set()

    def walk(shape, place, sent):
        shape = shape.get("allOf", [shape])[0]
        if "$ref" in shape:
            shape = schema["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
        offered.add((*place, shape.get("type"), shape.get("format")))
        offered.update((*place, "may be", choice) for choice in shape.get("enum", ()))
        if sent:
            demanded.update((*place, name) for name in shape.get("required", ()))
        if sent == shape.get("nullable", False):
            offered.add((*place, "takes null" if sent else "is never null"))
        for name, inner in (shape.get("properties", {}) | ({"[]": shape["items"]} if "items" in shape else {})).items():
            walk(inner, (*place, name), sent)

    for address, methods in schema["paths"].items():
        for method, operation in methods.items():
            for parameter in operation.get("parameters", ()):
                walk(parameter["schema"], (address, method, parameter["name"]), True)
                if parameter.get("required"):
                    demanded.add((address, method, parameter["name"]))
            for name, message in {"body": operation.get("requestBody", {}), **operation["responses"]}.items():
                for media, content in message.get("content", {}).items():
                    walk(content["schema"], (address, method, name, media), name == "body")
    return offered, demanded


def breaks(old, new):
    (offered, demanded), (offered_now, demanded_now) = offers(old), offers(new)
    known = {place[:length] for place in offered for length in range(len(place))}
    return (offered - offered_now) | {place for place in demanded_now - demanded if place[:-1] in known}


@pytest.mark.parametrize("released", RELEASED, ids=lambda path: path.parent.name)
def test_the_api_still_offers_what_was_released(released):
    assert breaks(json.loads(released.read_text()), json.loads(json.dumps(openapi()))) == set()


def test_a_dropped_field_or_a_new_demand_counts_as_a_break():
    dropped, demanding = copy.deepcopy(openapi()), copy.deepcopy(openapi())
    del dropped["components"]["schemas"]["Usage"]["properties"]["job"]
    demanding["components"]["schemas"]["UsageAddition"]["required"].append("job")
    assert breaks(openapi(), dropped)
    assert breaks(openapi(), demanding)
    assert not breaks(dropped, openapi())


def test_schemathesis_finds_no_server_error_or_breach(live_server, api, shop, tmp_path, monkeypatch, settings):
    add(shop, "devices", device="RTO", type="thermal")
    entry = use(shop, "2025-03-03", "High", 2)
    monkeypatch.setattr(protocol, "CALLS_PER_MINUTE", 100_000)
    settings.TASK_RUNNER = "none"  # the engine has tests of its own, and would take most of the time
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\n"path.facility_id" = {shop.pk}\n')
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    run = subprocess.run(
        [
            *(sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}/api/v1/schema/"),
            *("--header", f"Authorization: Bearer {api.secret}", "--checks", checks, "--phases", "fuzzing"),
            *("--seed", "1", "--max-examples", "3", "--generation-database", "none", "--suppress-health-check", "all"),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr[-2000:]
    assert f"Tested: {sum(map(len, openapi()['paths'].values()))}" in run.stdout
    assert api.get(f"usage/{entry.pk}/").json()["amount"] == "2"

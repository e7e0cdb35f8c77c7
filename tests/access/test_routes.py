import copy
import re
from collections import defaultdict

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver, resolve

from facilities.api import protocol
from facilities.services.tokens import create_token
from tests.access.table import API, PAGES
from tests.plants import MANAGER

LEVELS = ["anyone", "person", "regulator", "operator", "manager", "administrator"]
RANKS = {"anonymous": 0, "outsider": 1, "regulator": 2, "operator": 3, "manager": 4, "administrator": 5}
REFUSALS = ("sign in", 403, 404, 405)


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


def test_every_route_is_in_the_table():
    made_up = {
        "f": "/f/1",
        "api": "/api/v1/facilities/1",
        "password_link": "/password/set/a/b/",
        "invitation_link": "/invitation/a/",
    }
    addresses = (address.format_map(defaultdict(lambda: 1, made_up)).partition("?")[0] for address, *_ in PAGES + API)
    assert {resolve(address).route for address in addresses} == set(routes(get_resolver().url_patterns))


def outcome(client, method, address):
    """What the request is answered with. Whatever it changed is undone."""
    cookies = copy.deepcopy(client.cookies)
    body = {"data": "{}", "content_type": "application/json"} if address.startswith("/api/") else {}
    with transaction.atomic():
        answer = client.generic(method, address, **body)
        transaction.set_rollback(True)
    client.cookies = cookies
    for close in answer._resource_closers:  # closing the response itself would close the test's connection
        close()
    if answer.status_code == 401 or answer.get("Location", "").startswith("/sign-in/?next="):
        return "sign in"
    return answer.status_code if answer.status_code in REFUSALS or answer.status_code >= 500 else "let in"


def expected(address, level, who):
    if level == "-":
        return REFUSALS
    if RANKS[who] >= LEVELS.index(level):
        return ("let in", 404) if address.startswith(("/first-visit/", "/trust/")) else ("let in",)
    if who == "anonymous":
        return ("sign in",)
    hidden = who == "outsider" and address.startswith(("{f}", "{api}"))
    return (404,) if hidden or address == "{f}/imports/{staged}/" else (403,)


def faults(table, places, clients):
    found = []
    for address, get, post in table:
        for who, client in clients.items():
            # No role is refused anything that the highest is given, so that one stands for all with the other methods.
            others = dict.fromkeys(("PUT", "PATCH", "DELETE"), "-") if who == list(clients)[-1] else {}
            for method, level in {"GET": get, "POST": post, **others}.items():
                if (got := outcome(client, method, address.format(**places))) not in expected(address, level, who):
                    found.append(f"{method} {address} as {who}: {got}")
    return found


@pytest.fixture
def still(places, settings, monkeypatch):
    settings.TASK_RUNNER = "none"
    monkeypatch.setattr(protocol, "CALLS_PER_MINUTE", 100_000)


def with_token(facility, role):
    secret = create_token(facility=facility, actor=MANAGER, name="Test", role=role)
    return Client(headers={"Authorization": f"Bearer {secret}"})


def test_each_route_lets_in_just_those_whom_the_table_names(
    places, still, shop, outsider, regulator, operator, manager, administrator, signed_in
):
    cast = (outsider, regulator, operator, manager, administrator)
    rival = outsider.memberships.get().facility
    people = {"anonymous": Client()} | {person.username: signed_in(person) for person in cast}
    programs = {"anonymous": signed_in(administrator), "outsider": with_token(rival, "manager")}
    programs |= {role: with_token(shop, role) for role in ("regulator", "operator", "manager")}
    found = faults(PAGES, places, people) + faults(API, places, programs)

    # The outsider, who manages a facility, puts this one's ids into their own addresses. A checklist has no id.
    theirs = places | {"f": f"/f/{rival.pk}", "api": f"/api/v1/facilities/{rival.pk}"}
    for table, client in ((PAGES, people["outsider"]), (API, programs["outsider"])):
        for address, *levels in (row for row in table if re.match(r"\{(f|api)\}.*\{(?!checklist)", row[0])):
            for method in (method for method, level in zip(("GET", "POST"), levels, strict=True) if level != "-"):
                if (got := outcome(client, method, address.format(**theirs))) != 404:
                    found.append(f"{method} {address} with another facility's id: {got}")
    assert not found, "\n".join(found)

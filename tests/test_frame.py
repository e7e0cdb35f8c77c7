"""The menu, the search box and Help."""

import posixpath
import re
from pathlib import Path

import pytest

from tests.plants import add, use
from vocledger import manual
from vocledger.navigation import MENU, links_of

DOCS = Path(__file__).parents[1] / "docs"


def menu_of(page):
    return re.findall(r"</svg>([^<]+)</a>", re.search(r'(?s)<nav id="menu".*?</nav>', page.text)[0])


def test_each_role_has_a_short_menu_whose_every_tab_opens(shop, manager, operator, regulator, signed_in):
    menus = {}
    for person in (manager, operator, regulator):
        client = signed_in(person)
        menus[person.username] = menu_of(client.get(shop.url("dashboard")))
        for link in links_of(shop.pk, person.username):
            assert client.get(link.url, follow=True).status_code == 200, link.url
    assert len(menus["manager"]) == 12
    assert menus["operator"] == ["Dashboard", "Log usage", "Equipment", "Planning", "Materials", "Help"]
    assert not {"Log usage", "Import", "Settings"} & {*menus["regulator"]}


def test_help_opens_at_the_page_in_hand(shop, manager, signed_in):
    office = signed_in(manager)
    for page, topic in {
        ("forecast",): "planning",
        ("day", "2025-03-04"): "results",
        ("months",): "deviations",
    }.items():
        assert f'href="/f/{shop.pk}/help/{topic}.md"' in office.get(shop.url(*page)).text
    assert "<table>" in office.get(shop.url("help", "record-set.md")).text
    assert office.get("/help/images/phone.png")["Content-Type"] == "image/png"
    assert office.get("/help/../pyproject.toml").status_code == 404


def test_every_page_of_the_manual_is_listed_and_every_link_in_it_holds():
    pages = {file.relative_to(DOCS).as_posix() for file in DOCS.rglob("*.md")}
    assert {name for names in manual.CONTENTS.values() for name in names} == pages
    assert {tab.help for item in MENU for tab in item.tabs} <= pages
    broken = []
    for name in sorted(pages):
        for link in re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', manual.page_named(name).html):
            file, _, anchor = link.partition("#")
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), file)) if file else name
            inside = not target.startswith("..") and (DOCS / target).is_file()
            if not inside or (anchor and f'id="{anchor}"' not in manual.page_named(target).html):
                broken.append(f"{name}: {link}")
    assert not broken


@pytest.fixture
def find(shop, regulator, signed_in):
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit")
    use(shop, "2025-03-04", "High", 2)
    return lambda asked: signed_in(regulator).get(shop.url("search"), {"q": asked})


def test_the_search_box_finds_a_material_a_line_a_deviation_and_a_date(shop, find):
    for asked in ("thin", "Thiner"):
        assert find(asked).url.startswith(shop.url("materials"))
    assert {"Lines", "Deviations"} <= {kind for kind, *_ in find("booth 1").context["kinds"]}
    assert find("d1").url == find("D-1").url == shop.url("deviation", "D-1")
    for asked in ("2025-03-04", "3/4/25", "March 4, 2025", "4 mar 2025"):
        assert shop.url("day", "2025-03-04") in find(asked).text
        assert shop.url("deviation", "D-1") in find(asked).text
    assert find("Feb 2025").url == shop.url("results") + "?first=2025-02-01&last=2025-02-28"
    assert find("today").url == shop.url("day", shop.today().isoformat())
    assert "Nothing matches" in find("API tokens\0").text

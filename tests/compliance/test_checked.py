"""What is checked, and the two questions that the browser asks about a doubtful record."""

import datetime as dt
import html
import re
from urllib.parse import parse_qsl, urlsplit

from compliance.checked import what_is_checked
from compliance.models import StoredResult
from facilities.models import Line
from materials.models import Exclusion, Material
from tests.plants import add, use

FIRST, LAST = dt.date(2025, 3, 1), dt.date(2025, 3, 31)
KEY = {"key": "one-form-key"}


def statuses(facility, check):
    return list(StoredResult.of(facility).filter(check_name=check).values_list("status", flat=True))


def test_a_line_that_no_limit_covers_is_plain_to_see(shop, regulator, signed_in):
    line = add(shop, "lines", line="Dip tank")
    use(shop, shop.today(), "High", 5, line="Dip tank")
    client = signed_in(regulator)
    for address in (shop.url("checked"), shop.url("line", line.pk)):
        assert "No rule or permit limit covers Dip tank" in client.get(address).text
    assert client.get(shop.url("checked") + "?first=0001-01-01&last=9999-12-31&line=None").status_code == 200

    add(shop, "limits", name="Plant VOC", measure="voc", window="day", limit="100", unit="lb")
    text = client.get(shop.url("line", line.pk)).text
    assert "Permit limits: Plant VOC." in text and "No rule or permit limit covers" not in text


def test_each_limit_and_opening_total_is_used_or_named(shop):
    limit = {"measure": "voc", "limit": "100", "unit": "lb"}
    add(shop, "lines", line="Booth 2")
    add(shop, "limits", name="Daily", window="day", **limit)
    add(shop, "limits", name="Rolling", window="rolling-12-months", **limit)
    add(shop, "limits", name="Other booth", window="day", lines="Booth 2", **limit)
    add(shop, "opening_totals", month="2025-02-01", measure="voc", amount="10", unit="lb")
    add(shop, "opening_totals", month="2025-02-01", measure="gallons", amount="10", unit="gal")
    use(shop, "2025-03-03", "Low", 5)
    account = what_is_checked(shop, FIRST, LAST)
    assert {row.what: row.used for row in account.records} == {
        "The limit “Daily”": True,
        "The limit “Rolling”": True,
        "The limit “Other booth”": False,
        "The opening total of February 2025 for the whole facility (voc)": True,
        "The opening total of February 2025 for the whole facility (gallons)": False,
    }
    assert account.clean


def test_a_manager_says_which_figure_is_right(shop, manager, operator, signed_in):
    """Its weights give 10 x 30% = 3.0 lb/gal, its maker publishes 4.0, and the limit is 3.5."""
    figures = {"density_lb_gal": 10, "voc_wt_pct": 30, "water_wt_pct": 0, "solids_wt_pct": 70, "voc_actual_lb_gal": 4}
    add(shop, "materials", material="Odd & old", kind="coating", **figures)
    use(shop, "2025-03-03", "Odd & old", 5)
    assert statuses(shop, "daily-voc") == ["incomplete"]
    page = shop.url("material", Material.current(shop).get(material="Odd & old").pk)
    seen = signed_in(operator).get(page).text
    assert "figures that disagree" in seen and "Say which is right" not in seen

    client = signed_in(manager)
    address = html.unescape(re.search(r'href="([^"]+)">Say which is right', client.get(page).text)[1])
    assert "Its published actual VOC is 4.00 lb/gal" in client.get(address).text
    sent = KEY | dict(parse_qsl(urlsplit(address).query)) | {"right": "other"}
    assert "why" in client.post(address, sent).context["form"].errors
    assert client.post(address, sent | {"why": "The maker's letter"}).status_code == 302
    assert statuses(shop, "daily-voc") == ["fail"]
    assert "figures that disagree" not in client.get(page).text


def test_the_line_form_asks_why_a_rule_no_longer_applies(shop, manager, signed_in):
    client, later = signed_in(manager), {"line": "Booth 1", "from_date": "2025-03-10", "rule": ""}
    assert "no longer apply?" in client.post(shop.url("line-choices"), later).text
    assert "no longer apply?" not in client.post(shop.url("line-choices"), later | {"line": "Booth 2"}).text
    add(shop, "lines", line="Booth 1", from_date="2025-04-01", rule="us-63-gg")
    client.post(shop.url("record-add", "lines"), KEY | later | {"no_longer": "(1)(D)13"})
    use(shop, "2025-03-12", "High", 5)
    exclusion = Exclusion.current(shop).get()
    assert (exclusion.from_date.day, exclusion.until, exclusion.citation) == (10, LAST, "(1)(D)13")
    assert (Line.current(shop).count(), statuses(shop, "line-setup")) == (3, [])

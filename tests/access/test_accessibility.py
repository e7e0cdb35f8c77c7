from axe_playwright_python.sync_playwright import Axe

from ledger.tables import TABLES
from tests.access.table import PAGES
from tests.browser import sign_in

_WIDER_THAN_THE_SCREEN = "document.documentElement.scrollWidth > document.documentElement.clientWidth"


def test_no_page_has_a_serious_finding_or_overflows_a_phone(page, places, administrator, signed_in):
    own_forms = {table.form: f"{{f}}/records/{table.name}/add/" for table in TABLES.values() if table.section}
    addresses = dict.fromkeys(
        ["/sign-in/", "/no-such-page/", *(row[0] for row in PAGES if row[1] != "-"), *own_forms.values()]
    )
    client, axe, found, seen = signed_in(administrator), Axe(), [], 0
    for address in (address.format(**places) for address in addresses):
        answer = client.get(address, follow=True)
        if "html" not in answer["Content-Type"] or not answer.text.lstrip().startswith("<!doctype"):
            continue
        seen += 1
        page.set_viewport_size({"width": 1280, "height": 900})
        page.goto(address, wait_until="networkidle" if 'hx-trigger="load' in answer.text else "load")
        for violation in axe.run(page).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                found.append(f"{address}: {violation['id']}: {violation['nodes'][0]['html'][:200]}")
        page.set_viewport_size({"width": 360, "height": 740})
        if page.evaluate(_WIDER_THAN_THE_SCREEN):
            found.append(f"{address}: wider than 360 px")
        if address == "/sign-in/":
            sign_in(page, administrator)
    assert not found, "\n".join(found)
    assert seen > 80

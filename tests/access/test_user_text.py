"""What a user types stays text on every page, and another facility's names and files cannot be used in a form."""

import datetime as dt
from urllib.parse import quote

from django.core.files.base import ContentFile

from compliance.deviations.listing import deviations_in
from compliance.models import StoredResult
from compliance.overview.review import review
from facilities.models import Profile
from ledger import services
from materials.models import Usage
from tests.access.table import PAGES
from tests.plants import MANAGER, add, set_up_shop, use

MARKUP = "\"'><u onx=1></script>"


def with_markup(shop):
    """Records whose every name holds markup, as what fills in the table's addresses."""
    name, day = {kind: f"{kind}{MARKUP}" for kind in "LMXDP"}, shop.today() - dt.timedelta(days=1)
    profile = {"name": MARKUP, "address": MARKUP, "permit_number": MARKUP, "legal_hold": MARKUP}
    services.correct(facility=shop, actor=MANAGER, record=Profile.current(shop).get(), changes=profile, reason=MARKUP)
    add(shop, "tests", device=name["D"], date="2025-01-02", type="thermal", capture_pct=90, destruction_pct=90)
    line = add(shop, "lines", line=name["L"], rule="mo-5.330", sector="coil", method="roller", device=name["D"])
    figures = {"density_lb_gal": 10, "voc_wt_pct": 60, "water_wt_pct": 0, "solids_wt_pct": 40}
    material = add(shop, "materials", material=name["M"], manufacturer=MARKUP, **figures)
    add(shop, "ingredients", material=name["M"], cas="108-88-3", name=MARKUP, wt_pct=5)
    mix = add(shop, "mixes", mix=name["X"], component=name["M"], parts=1)
    add(shop, "limits", name=name["P"], measure="voc", window="rolling-12-months", limit=1, unit="lb", citation=MARKUP)
    use(shop, day - dt.timedelta(days=40), name["M"], 1, line=name["L"])
    entry = use(shop, day, name["X"], 2, line=name["L"], job=MARKUP, note=MARKUP, entered_by=MARKUP)
    review(shop)
    results = StoredResult.of(shop).order_by("-end")
    return {
        **{"lines": line.pk, "materials": material.pk, "mixes": mix.pk, "usage": entry.pk, "entry": entry.pk},
        "device": quote(name["D"]),
        "sequence": entry.event.sequence,
        "result": results.filter(line=name["L"]).first().key,
        "total": results.filter(group=name["P"]).first().key,
        "deviation": next(each.label for each in deviations_in(shop) if each.line == name["L"]),
    }


def test_markup_stays_text_on_every_page(places, shop, administrator, signed_in):
    places |= with_markup(shop)
    client, shown = signed_in(administrator), 0
    asked = f"line={quote('L' + MARKUP)}&material={quote('M' + MARKUP)}&amount=1&search={quote(MARKUP)}"
    for address in (row[0].format(**places) for row in PAGES if row[1] != "-"):
        for query in ("", ("&" if "?" in address else "?") + asked):
            answer = client.get(address + query, follow=True)
            if answer["Content-Type"].startswith("text/html"):
                assert "<u onx" not in answer.text, address
                shown += "&lt;u onx" in answer.text
    assert shown > 100


def test_a_form_refuses_another_facilitys_line_material_entry_and_file(facility, manager, outsider, signed_in):
    set_up_shop(rival := outsider.memberships.get().facility)
    theirs = use(rival, "2025-03-04", "Low", 1)
    file = services.attach(facility=rival, actor=MANAGER, file=ContentFile(b"theirs", "sheet.pdf"))
    client, address = signed_in(manager), facility.url("record-add", "usage")
    sent = {"key": "12345678", "date": "2025-03-04", "line": "Booth 1", "material": "Low", "amount": 1, "unit": "gal"}
    assert client.post(address, sent).context["form"].errors.keys() == {"line", "material"}
    assert client.get(address, {"like": theirs.pk}).status_code == 404
    assert not Usage.of(facility).exists()
    client.post(
        facility.url("record-add", "materials"), {"key": "87654321", "material": "Ours", "data_sheet": file.sha256}
    )
    assert client.get(facility.url("attachment", file.sha256)).status_code == 404

"""A small invented plant under all three rules, with a correction, a void, a file and most kinds of record."""

import csv
import datetime as dt
import json

from django.core.files.base import ContentFile

from compliance.deviations.listing import deviations_in
from compliance.months.closing import close_month
from facilities.api.reference import openapi
from facilities.services.tokens import create_token
from ledger import services
from ledger.actors import Role
from tests import plants
from tests.plants import MANAGER, add, use
from tests.record_sets import result_rows
from vocledger.backup.writing import write_backup

NAME = "Invented Works"
THROUGH = dt.date(2025, 4, 30)
SHEET = b"%PDF-1.7 an invented data sheet"


def build():
    facility = plants.new_facility(NAME, records_start="2025-03-01", address='1 "Façade" Road\\North\n\tUnit 2')
    plants.set_up_shop(facility)
    plants.member(facility, "manager", Role.MANAGER)
    plants.member(facility, "regulator", Role.REGULATOR)
    _set_up(facility)
    for day, line, material, amount, unit in (
        (3, "Booth 1", "High", "10.50", "gal"),
        (4, "Booth 1", "High", 6, "L"),
        (6, "Booth 1", "Thinned", 5, "gal"),
        (6, "Oven", "Low", 4, "gal"),
        (7, "Oven", "Low", 4, "gal"),
        (10, "Hangar", "Low", 2, "qt"),
        (11, "Molding", "Resin", 500, "lb"),
    ):
        use(facility, dt.date(2025, 3, day), material, amount, unit, line)
    for time, temperature in (("07:00", 1510), ("10:00", 1420), ("13:00:30.25", 1500)):
        add(facility, "readings", device="RTO", time=f"2025-03-06T{time}", temp_f=temperature)
    add(facility, "device_log", device="RTO", start="2025-03-06T06:00", end="2025-03-06T15:00", kind="operating")
    misread, doubled = use(facility, "2025-03-12", "High", 3), use(facility, "2025-03-13", "Low", 3)
    services.correct(facility=facility, actor=MANAGER, record=misread, changes={"material": "Low"}, reason="Misread")
    services.void(facility=facility, actor=MANAGER, record=doubled, reason="Entered twice")
    named = {
        name: getattr(deviations_in(facility)[0], name) for name in ("check_name", "line", "group", "start", "end")
    }
    add(facility, "explanations", cause="Wrong drum", action="Relabelled", **named)
    add(facility, "entered_deviations", what="Lid left open", start="2025-03-20", line="Molding")
    add(facility, "idle_days", date="2025-03-05")
    services.attach(facility=facility, actor=MANAGER, file=ContentFile(SHEET, name="sheet.pdf"))
    create_token(facility=facility, actor=MANAGER, name="Scale", role=Role.OPERATOR)
    close_month(facility=facility, actor=MANAGER, month=dt.date(2025, 3, 1), note="Known")
    return facility


def _set_up(facility):
    add(facility, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    add(
        facility,
        "tests",
        device="RTO",
        date="2025-01-02",
        type="thermal",
        capture_pct=95,
        destruction_pct=98,
        temp_f=1500,
    )
    add(facility, "lines", line="Oven", rule="mo-5.330", sector="coil", option="control", device="RTO")
    add(facility, "lines", line="Hangar", rule="us-63-gg", option="averaging", category="Primer")
    add(facility, "lines", line="Molding", rule="nc-0963", category="Production resin", method="nonatomized")
    resin = {"density_lb_gal": 9, "monomer_wt_pct": 33, "non_monomer_wt_pct": 0, "emission_factor_lb_ton": 71}
    add(facility, "materials", material="Resin", kind="resin", **resin)
    add(facility, "ingredients", material="Resin", cas="100-42-5", wt_pct=33)
    add(facility, "mixes", mix="Thinned", component="Low", parts=9)
    add(facility, "mixes", mix="Thinned", component="Thinner", parts=1)
    add(facility, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit="9.50", unit="ton")
    add(facility, "opening_totals", month="2025-02-01", measure="voc", amount="0.4", unit="ton")


def write_release(folder):
    facility = build()
    folder.mkdir()
    write_backup(folder / "backup.zip")
    (folder / "openapi.json").write_text(json.dumps(openapi(), sort_keys=True), encoding="utf-8")
    rows = result_rows(facility, THROUGH)
    with (folder / "results.csv").open("w", encoding="utf-8", newline="") as out:
        writer = csv.DictWriter(out, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)

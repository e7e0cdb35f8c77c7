"""An aerospace shop that averages its primers and topcoats by the month.

Its problems: one month's topcoat average went over and was explained, and an approval is not on record.
"""

from facilities.models import Facility
from rulebook.dates import add_months, month_end
from vocledger.demo.history import History

_HANGAR, _DETAIL, _MASKING = "Paint hangar", "Detail booth", "Maskant tank"
_PRIMER, _BOND_PRIMER = "WP-25 Waterborne Primer", "SP-44 Solvent Primer"
_TOPCOAT, _GLOSS = "HS-700 White Topcoat", "PU-820 Gloss Blue"
_MASKANT, _STENCIL, _WIPE = "MK-2 Maskant", "ST-9 Marking Paint", "WS-3 Wipe Solvent"


def build() -> Facility:
    plant = History(
        "Invented Aerostructures",
        time_zone="America/Chicago",
        address="3 Example Street, Wichita, Kansas",
        permit_number="DEMO-GG-003",
    )
    _set_up(plant)
    blue_month = add_months(plant.today, -4)
    for day in plant.days:
        blue = day.replace(day=1) == blue_month
        plant.use(day, _HANGAR, _PRIMER, plant.about(9), job=f"Shipset {day:%y%W}")
        plant.use(day, _HANGAR, _TOPCOAT, plant.about(4 if blue else 11))
        plant.use(day, _DETAIL, _BOND_PRIMER, plant.about(2.5), "qt")
        plant.use(day, _DETAIL, _GLOSS, plant.about(6 if blue else 2))
        if day.weekday() in (1, 3):
            plant.use(day, _MASKING, _MASKANT, plant.about(14))
        else:
            plant.add("idle_days", date=day, line=_MASKING, note="No chemical milling")
        if day.weekday() == 4:
            plant.use(day, _DETAIL, _STENCIL, plant.about(1.5), "qt", exemption="low-volume")
            plant.use(day, _HANGAR, _WIPE, plant.about(3))
    plant.use(plant.today, _HANGAR, _PRIMER, 5)
    plant.use(plant.today, _HANGAR, _TOPCOAT, 6)
    plant.walk_rounds(plant.month_ends())
    plant.add(
        "explanations",
        check_name="average-voc",
        group="Topcoat",
        start=blue_month,
        end=month_end(blue_month),
        cause="A customer's blue livery took most of the month's topcoat.",
        action="Blue work is now scheduled against the month's headroom.",
    )
    plant.log()
    return plant.facility


def _set_up(plant: History) -> None:
    for line in (_HANGAR, _DETAIL):
        plant.add("lines", line=line, rule="us-63-gg", option="averaging", method="hvlp")
    plant.add("lines", line=_MASKING, rule="us-63-gg", option="content", method="dip")
    plant.coating(_PRIMER, 10.1, 12, 33, water=41, category="Primer")
    plant.coating(_BOND_PRIMER, 9.6, 48, 35, category="Primer", haps={"toluene": 9, "xylene": 5})
    plant.coating(_TOPCOAT, 10.8, 29, 57, category="Topcoat", haps={"xylene": 2})
    plant.coating(_GLOSS, 9.2, 46, 42, category="Topcoat", haps={"xylene": 7})
    plant.coating(_STENCIL, 8.6, 62, 26, category="Topcoat", haps={"toluene": 12})
    plant.coating(_MASKANT, 9.0, 5, 44, water=46, category="Type II maskant")
    plant.coating(_WIPE, 6.6, 100, 0, kind="cleaner")
    cap = {"window": "rolling-12-months", "limit": 15, "unit": "ton", "citation": "Permit condition III.A"}
    plant.add("limits", name="Facility VOC", measure="voc", **cap)
    for line in (_HANGAR, _DETAIL):
        plant.add("approvals", subject="averaging", rule="us-63-gg", line=line, reference="Permit condition IV.B")
    plant.hold_permit("Operating permit", (_HANGAR, _DETAIL, _MASKING), months_left=36)
    plant.set_up()

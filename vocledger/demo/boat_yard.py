"""A North Carolina boat yard: hulls under emissions averaging, small parts under the content limits.

Its problems: a new gel coat whose data sheet gives no monomer figure, and last month's work practice round not done.
"""

from facilities.models import Facility
from vocledger.demo.history import History

_HULLS, _PARTS = "Hull shop", "Small parts"
_RESIN, _INFUSION, _SKIN = "LR-33 Laminating Resin", "IR-40 Infusion Resin", "VE-45 Skin Coat"
_WHITE, _CLEAR, _NAVY = "GC-100 White Gel Coat", "GC-200 Clear Gel Coat", "GC-310 Navy Gel Coat"
_FILLED, _CLEANER, _TANK = "FR-30 Filled Resin", "DB-5 Tool Cleaner", "Resin day tank"


def build() -> Facility:
    plant = History(
        "Invented Boat Yard",
        time_zone="America/New_York",
        address="2 Example Street, Gastonia, North Carolina",
        permit_number="DEMO-NC-002",
    )
    _set_up(plant)
    for day in plant.days:
        busy = 1.2 if 2 <= day.month <= 6 else 0.85
        plant.use(day, _HULLS, _RESIN, plant.about(420 * busy, 1), "lb", job=f"Hull {day:%y%W}")
        plant.use(day, _HULLS, _WHITE, plant.about(70 * busy, 1), "lb")
        plant.use(day, _PARTS, _RESIN, plant.about(90 * busy, 1), "lb")
        plant.use(day, _PARTS, _WHITE, plant.about(18 * busy, 1), "lb")
        match day.weekday():
            case 0:
                plant.use(day, _HULLS, _SKIN, plant.about(110 * busy, 1), "lb", exemption="vinyl-ester-skin")
            case 1:
                plant.use(day, _HULLS, _INFUSION, plant.about(260 * busy, 1), "lb", method="nonatomized-bag")
            case 2:
                plant.use(day, _PARTS, _FILLED, plant.about(60, 1), "lb")
            case 3:
                plant.use(day, _HULLS, _CLEAR, plant.about(20, 1), "lb")
            case _:
                plant.use(day, _HULLS, _CLEANER, plant.about(3))
    plant.use(plant.today, _HULLS, _RESIN, 180, "lb")
    plant.use(plant.today, _PARTS, _NAVY, 12, "lb", note="First use of the new color.")
    for day in plant.month_ends():
        plant.add("cover_inspections", date=day, container=_TANK, covered=True, inspector="Foreman")
    plant.walk_rounds(plant.month_ends()[:-2])
    plant.log()
    return plant.facility


def _set_up(plant: History) -> None:
    plant.add("lines", line=_HULLS, rule="nc-0963", option="averaging", method="nonatomized")
    plant.add("lines", line=_PARTS, rule="nc-0963", option="content", method="nonatomized")
    for name, kind, category, monomer, filler, factor in (
        (_RESIN, "resin", "Production resin", 33.5, None, 72),
        (_INFUSION, "resin", "Production resin", 40, None, 52),
        (_SKIN, "resin", "Production resin", 45, None, 108),
        (_FILLED, "resin", "Production resin", 36, 30, 56),
        (_WHITE, "gel-coat", "Pigmented gel coat", 31, None, 276),
        (_CLEAR, "gel-coat", "Clear gel coat", 46, None, 564),
    ):
        figures = {"monomer_wt_pct": monomer, "non_monomer_wt_pct": 1, "filler_wt_pct": filler}
        figures |= {"density_lb_gal": 9.2 if kind == "resin" else 10.6, "emission_factor_lb_ton": factor}
        plant.material(name, kind=kind, category=category, haps={"styrene": monomer}, **figures)
    plant.material(
        _NAVY,
        kind="gel-coat",
        category="Pigmented gel coat",
        density_lb_gal=10.1,
        emission_factor_lb_ton=294,
        haps={"styrene": 28},
    )
    plant.coating(_CLEANER, 8.5, 4, 0, water=96, kind="cleaner", vapor_pressure_mmhg=0.2)
    plant.add("containers", container=_TANK, capacity_gal=275, location=_HULLS)
    cap = {"window": "rolling-12-months", "limit": 15, "unit": "ton", "citation": "Permit condition A.6"}
    plant.add("limits", name="Facility VOC", measure="voc", **cap)
    plant.add("approvals", subject="rule-applies", rule="nc-0963", reference="Permit condition A.3")
    plant.add("approvals", subject="manufacturer-data", rule="nc-0963", reference="Permit condition A.8")
    plant.hold_permit("Air quality permit", (_HULLS, _PARTS), months_left=24)
    plant.set_up()

"""A Missouri job shop that is growing into its permit cap.

Its problems: a day with too much thinner, an older one that was explained, a day with no entry, a mistyped amount that
was corrected, and a dip in its oxidizer's temperature.
"""

import datetime as dt
from decimal import Decimal

from facilities.models import Facility
from ledger import services
from materials.models import Usage
from vocledger.demo.history import MANAGER, History

_BOOTH, _PRIMER_BOOTH, _BAKE_LINE, _OXIDIZER = "Topcoat booth", "Primer booth", "Bake line", "Oxidizer 1"
_ENAMEL, _WATERBORNE, _BAKING = "HS-340 Gray Enamel", "AQ-3 Waterborne Black", "BK-55 Baking Enamel"
_PRIMER, _THINNER, _GUN_WASH = "EP-20 Primer, mixed", "R-7 Reducer", "GW-1 Gun Wash"
_BAKE_LINE_DAYS = 70  # it is new


def build() -> Facility:
    plant = History(
        "Invented Metal Works",
        time_zone="America/Chicago",
        address="1 Example Street, St. Louis, Missouri",
        permit_number="DEMO-MO-001",
    )
    _set_up(plant)
    thinned, explained, missing, mistyped, dip = (plant.days[-n] for n in (4, 48, 8, 13, 11))
    for day in plant.days:
        busy = 0.75 + 0.65 * plant.progress(day)
        enamel = plant.about(7 * busy)
        plant.use(day, _BOOTH, _ENAMEL, enamel * 10 if day == mistyped else enamel, job=f"WO-{day:%y%j}")
        if day in (thinned, explained):
            plant.use(day, _BOOTH, _THINNER, round(enamel * 0.22, 1), note="Cold morning: thinned to spray.")
        else:
            plant.use(day, _BOOTH, _WATERBORNE, plant.about(5 * busy))
            plant.use(day, _BOOTH, _THINNER, plant.about(1.2), "qt")
        if day != missing:
            plant.use(day, _PRIMER_BOOTH, _PRIMER, plant.about(6 * busy))
        if day.weekday() == 4:
            plant.use(day, _BOOTH, _GUN_WASH, plant.about(2))
        if day >= plant.days[-_BAKE_LINE_DAYS]:
            plant.use(day, _BAKE_LINE, _BAKING, plant.about(24 * busy))
            _record_oxidizer(plant, day, dips=day == dip)
    plant.use(plant.today, _BOOTH, _ENAMEL, 4)
    plant.use(plant.today, _BOOTH, _WATERBORNE, 2)
    plant.walk_rounds(plant.month_ends())
    cause = "The enamel was stored cold, and was thinned to spray."
    action = "Enamel now stands in the heated mix room overnight."
    pool = {"check_name": "daily-voc", "line": _BOOTH, "group": "Metal parts: Extreme Performance, air dried"}
    plant.add("explanations", **pool, start=explained, end=explained, cause=cause, action=action)
    plant.log()
    entry = Usage.current(plant.facility).get(date=mistyped, material=_ENAMEL)
    changes = {"amount": entry.amount / Decimal(10)}
    services.correct(
        facility=plant.facility, actor=MANAGER, record=entry, changes=changes, reason="The decimal point was misplaced."
    )
    return plant.facility


def _set_up(plant: History) -> None:
    metal = {"rule": "mo-5.330", "sector": "metal-parts"}
    plant.add("lines", line=_BOOTH, **metal, category="Extreme Performance", cure="air-dried", method="hvlp")
    plant.add(
        "lines", line=_PRIMER_BOOTH, **metal, category="General, Multi Component", cure="air-dried", method="hvlp"
    )
    started = plant.days[-_BAKE_LINE_DAYS]
    controlled = {"option": "content-and-control", "device": _OXIDIZER, "method": "electrostatic", "from_date": started}
    plant.add("lines", line=_BAKE_LINE, **metal, category="Extreme Performance", cure="baked", **controlled)
    plant.add("devices", device=_OXIDIZER, type="thermal", description="Regenerative thermal oxidizer")
    tested = {"type": "thermal", "capture_pct": 90, "destruction_pct": 98, "temp_f": 1500}
    plant.add("tests", device=_OXIDIZER, date=started, **tested)

    plant.coating(_ENAMEL, 10.2, 32.5, 54, haps={"xylene": 6})
    plant.coating(_ENAMEL, 10.3, 31.5, 55, haps={"xylene": 5}, from_date=plant.days[-130])
    plant.coating(_WATERBORNE, 9.4, 11, 34, water=45)
    plant.coating(_BAKING, 9.1, 47, 41, haps={"xylene": 12, "toluene": 4})
    plant.coating("EP-20A Epoxy Base", 12.4, 20, 65, haps={"xylene": 4})
    plant.coating("EP-20B Hardener", 8.2, 38, 57, kind="hardener")
    plant.coating(_THINNER, 7.1, 100, 0, kind="thinner", haps={"toluene": 30})
    plant.coating(_GUN_WASH, 6.8, 100, 0, kind="cleaner")
    plant.add("mixes", mix=_PRIMER, component="EP-20A Epoxy Base", parts=4)
    plant.add("mixes", mix=_PRIMER, component="EP-20B Hardener", parts=1)

    rolling = {"window": "rolling-12-months", "unit": "ton"}
    plant.add("limits", name="Plant-wide VOC", measure="voc", limit=8.5, **rolling, citation="Permit condition 2.A")
    plant.add("limits", name="Plant-wide HAP", measure="hap", limit=2.5, **rolling, citation="Permit condition 2.B")
    plant.add("approvals", subject="manufacturer-data", rule="mo-5.330", reference="Permit condition 4.C")
    plant.add("approvals", subject="rule-applies", rule="mo-5.330", reference="Permit condition 1.A")
    plant.hold_permit("Operating permit", (_BOOTH, _PRIMER_BOOTH, _BAKE_LINE), months_left=30)
    plant.set_up()


def _record_oxidizer(plant: History, day: dt.date, *, dips: bool) -> None:
    start, end = (dt.datetime.combine(day, dt.time(hour)) for hour in (6, 15))
    plant.add("device_log", device=_OXIDIZER, start=start, end=end, kind="operating")
    for minutes in range(0, 9 * 60, 15):
        time = start + dt.timedelta(minutes=minutes)
        usual = 1415 if dips and 9 <= time.hour < 12 else 1512
        plant.add("readings", device=_OXIDIZER, time=time, temp_f=round(plant.random.gauss(usual, 8)))

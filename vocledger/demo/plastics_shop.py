"""A Michigan parts finisher under no built-in rule: all that binds it is its own permit.

Its problems: a batch thinned too far, a day whose hours are not logged, a cure oven that ran hot, an explained bypass,
a late report, purge solvent that went and was not logged, a new enamel with no test, and a booth with no permit.
"""

import datetime as dt
import itertools
from collections import defaultdict

from facilities.models import Facility
from rulebook.dates import add_months
from vocledger.demo.history import History

_PLASTICS, _METAL, _COATER, _TOUCH_UP = "Plastics booth", "Metal booth", "Roll coater", "Touch-up booth"
_OXIDIZER, _OVEN, _FILTERS = "Coater oxidizer", "Cure oven", "Booth filters"
_PRIME, _CLEAR, _ENAMEL, _NEW_ENAMEL = "PP-4 Plastic Primer", "CC-9 Clear Coat", "ME-2 Red Enamel", "ME-7 Blue Enamel"
_WEB_COAT, _REDUCER, _PURGE = "RC-6 Roll Coating", "R-3 Reducer", "PS-1 Purge Solvent"
_MANAGER, _LEAD, _MAINTENANCE = "Compliance manager", "Paint lead", "Maintenance lead"
_ROUND, _ROUND_ITEMS = "Daily booth round", ("Filters are in place, with no gaps", "Lids are on all containers")
_REPORT, _ODOR, _STACKS = "Quarterly usage report", "No odor", "Stack heights"
_COATER_DAYS = 60  # it is new, and runs on Tuesdays and Thursdays
_ROUND_DAYS = 40  # since the daily round and its gauge readings began


def build() -> Facility:
    plant = History(
        "Invented Parts Finishing",
        time_zone="America/Detroit",
        address="4 Example Street, Grand Rapids, Michigan",
        permit_number="DEMO-MI-004",
    )
    _set_up(plant)
    thinned, no_hours, hot = (plant.days[-n] for n in (6, 2, 14))
    coater_days = [day for day in plant.days[-_COATER_DAYS:] if day.weekday() in (1, 3)]
    purged: dict[dt.date, float] = defaultdict(float)
    for day in plant.days:
        plant.use(day, _PLASTICS, _PRIME, plant.about(5))
        plant.use(day, _PLASTICS, _CLEAR, plant.about(4))
        enamel = plant.about(6)
        plant.use(day, _METAL, _ENAMEL, enamel, batch="Red", shift="1")
        plant.use(day, _METAL, _REDUCER, round(enamel * (0.2 if day == thinned else 0.04), 2), batch="Red", shift="1")
        purged[day] = plant.about(0.75)
        plant.use(day, _METAL, _PURGE, purged[day], shift="1")
        plant.add("production", date=day, line=_METAL, hours=None if day == no_hours else 8, units=round(enamel * 7))
        if day >= plant.days[-_ROUND_DAYS]:
            _read_gauges(plant, day, hot=day == hot)
        if day in coater_days:
            _run_coater(plant, day, bypassed=day == coater_days[-9])
        elif day >= plant.days[-_COATER_DAYS]:
            plant.add("idle_days", date=day, line=_COATER)
    _today(plant)
    for day, item in ((day, item) for day in plant.days[-_ROUND_DAYS:] for item in _ROUND_ITEMS):
        plant.add("inspections", date=day, checklist=_ROUND, item=item, outcome="ok", inspector=_LEAD)
    _buy_and_count(plant, purged)
    _file_reports(plant)
    plant.log()
    return plant.facility


def _today(plant: History) -> None:
    plant.use(plant.today, _PLASTICS, _PRIME, 3)
    plant.use(plant.today, _TOUCH_UP, _NEW_ENAMEL, 1, "qt", note="First use of the new color.")


def _read_gauges(plant: History, day: dt.date, *, hot: bool) -> None:
    morning = dt.datetime.combine(day, dt.time(9))
    drop = round(0.15 + 0.25 * (day.toordinal() % 21) / 21, 2)  # the filters load up, and are changed
    plant.add("readings", device=_FILTERS, time=morning, parameter="Pressure drop", value=drop)
    plant.add("readings", device=_OVEN, time=morning, temp_f=203 if hot else plant.random.randint(176, 188))


def _run_coater(plant: History, day: dt.date, *, bypassed: bool) -> None:
    start, end = (dt.datetime.combine(day, dt.time(hour)) for hour in (6, 12))
    plant.use(day, _COATER, _WEB_COAT, plant.about(22))
    plant.add("device_log", device=_OXIDIZER, start=start, end=end, kind="operating")
    for minutes in range(0, 6 * 60, 30):
        time = start + dt.timedelta(minutes=minutes)
        plant.add("readings", device=_OXIDIZER, time=time, temp_f=round(plant.random.gauss(1515, 6)))
    if bypassed:
        plant.add("device_log", device=_OXIDIZER, start=end, end=end + dt.timedelta(minutes=20), kind="bypass")
        breach = {"check_name": "permit-control", "line": _COATER, "group": f"{_OXIDIZER}, bypass"}
        cause, action = "The oxidizer tripped, and the last roll was run out.", "The coater now stops when it trips."
        plant.add("explanations", **breach, start=day, end=day, cause=cause, action=action)


def _buy_and_count(plant: History, purged: dict[dt.date, float]) -> None:
    """Counts every three months. Between the last two, 18 gallons went that nobody logged."""
    counts = [add_months(plant.today, -months) - dt.timedelta(days=1) for months in (9, 6, 3, 0)]
    for first, last in itertools.pairwise(counts):
        gone = sum(gallons for day, gallons in purged.items() if first < day <= last) + (
            18 if last == counts[-1] else 1
        )
        received = first + dt.timedelta(days=20)
        plant.add("purchases", date=received, material=_PURGE, amount=gone, unit="gal", supplier="Invented Solvents")
    for day in counts:
        plant.add("stock_counts", date=day, material=_PURGE, amount=30, unit="gal")


def _file_reports(plant: History) -> None:
    """One report went in four days late."""
    due_dates = [add_months(plant.start, months).replace(day=15) for months in range(1, 18, 3)]
    late = due_dates[-2]
    plant.add("obligations", name=_REPORT, due=due_dates[0], every="quarter", citation="VII.1", owner=_MANAGER)
    for due in due_dates:
        plant.add("completions", obligation=_REPORT, due=due, date=due + dt.timedelta(days=4 if due == late else -3))
    cause, action = "The report waited for a signature during a holiday.", "A deputy may now sign it."
    plant.add("explanations", check_name="obligation", group=_REPORT, start=late, end=late, cause=cause, action=action)
    for year, name in ((year, name) for year in range(plant.start.year, plant.today.year) for name in (_ODOR, _STACKS)):
        given = {"outcome": "met", "attested_by": "Plant manager", "date": dt.date(year, 12, 31)}
        plant.add("attestations", condition=name, year=year, **given)


def _set_up(plant: History) -> None:
    started = plant.days[-_COATER_DAYS]
    plant.add("lines", line=_PLASTICS)
    plant.add("lines", line=_METAL)
    plant.add("lines", line=_COATER, device=_OXIDIZER, from_date=started)
    plant.add("lines", line=_TOUCH_UP, from_date=plant.today)
    plant.hold_permit("Permit to install", (_PLASTICS, _METAL, _COATER), months_left=8)

    plant.coating(_PRIME, 9.8, 42, 40, category="Prime", haps={"xylene": 6})
    plant.coating(_CLEAR, 8.4, 51, 41, category="Clear", haps={"xylene": 3})
    plant.coating(_ENAMEL, 9.9, 32, 55, haps={"xylene": 3})
    plant.coating(_NEW_ENAMEL, 9.6, 35, 52, haps={"xylene": 4, "toluene": 6})
    plant.coating(_WEB_COAT, 9.5, 46, 38)
    plant.coating(_REDUCER, 7.2, 100, 0, kind="thinner", haps={"xylene": 20})
    plant.coating(_PURGE, 6.9, 100, 0, kind="cleaner", haps={"toluene": 25})
    for name in (_PRIME, _CLEAR, _ENAMEL, _WEB_COAT):
        plant.add("approvals", subject="manufacturer-data", material=name, reference="District letter, on file")

    _limits(plant)
    _equipment(plant, started)
    plant.add("testing_conditions", name="Method 24 tests", every="year", citation="V.1", owner=_MANAGER)
    stack_test = {"due": add_months(started, 60), "every": "5-years"}
    plant.add("obligations", name="Oxidizer stack test", **stack_test, citation="V.2", owner=_MANAGER)
    for name, wording, citation in (
        (_STACKS, "Each booth exhausts straight up, at least 32 feet above the ground.", "VIII.1"),
        (_ODOR, "No odor may interfere with the enjoyment of neighboring property.", "IX.1"),
    ):
        plant.add("text_conditions", name=name, wording=wording, citation=citation, owner="Plant manager")
    plant.set_up()


def _limits(plant: History) -> None:
    rolling = {"window": "rolling-12-months", "unit": "ton", "owner": _MANAGER}
    plant.add("limits", name="Plant-wide VOC", measure="voc", limit=12, **rolling, citation="I.1")
    plant.add("limits", name="Each HAP", measure="single-hap", limit=8.9, **rolling, citation="I.2")
    hourly = {"measure": "voc", "window": "hour", "limit": 5.5, "unit": "lb"}
    plant.add("limits", name="Metal booth VOC an hour", lines=_METAL, **hourly, citation="I.3", owner=_LEAD)
    daily = {"lines": _PLASTICS, "measure": "voc", "per": "gallon-less-water", "window": "day", "owner": _LEAD}
    plant.add("content_limits", name="Prime coats", category="Prime", limit=4.5, **daily, citation="II.1")
    plant.add("content_limits", name="Clear coats", category="Clear", limit=4.5, **daily, citation="II.2")
    each = {"lines": _METAL, "measure": "voc", "per": "net-gallon", "window": "each-material", "limit": 3.5}
    plant.add("content_limits", name="Each enamel", **each, citation="II.3", owner=_LEAD)
    a_job = {"lines": _METAL, "measure": "voc", "per": "unit", "window": "month", "limit": 0.8, "with_cleaning": True}
    plant.add("content_limits", name="VOC a part", **a_job, citation="II.4", owner=_MANAGER)
    federal = {"measure": "hap", "per": "pound-of-solids", "window": "rolling-12-months", "with_cleaning": True}
    plant.add(
        "content_limits",
        name="Subpart PPPP HAP",
        lines=_PLASTICS,
        **federal,
        limit=0.16,
        citation="II.5",
        owner=_MANAGER,
    )


def _equipment(plant: History, started: dt.date) -> None:
    minimums = {"min_capture_pct": 90, "min_destruction_pct": 95}
    plant.add("devices", device=_OXIDIZER, type="thermal", **minimums, citation="IV.1", owner=_MAINTENANCE)
    plant.add("tests", device=_OXIDIZER, date=started, type="thermal", capture_pct=93, destruction_pct=97, temp_f=1500)
    plant.add("devices", device=_OVEN, type="oven", lines=_PLASTICS)
    plant.add("devices", device=_FILTERS, type="filter", lines=f"{_PLASTICS}; {_METAL}")
    daily = {"holds_for": "each-reading", "every": "day", "from_date": plant.days[-_ROUND_DAYS], "owner": _LEAD}
    plant.add("parameters", device=_OVEN, parameter="temp_f", ceiling=194, **daily, citation="IV.2")
    drop = {"parameter": "Pressure drop", "unit": "in. water", "floor": 0.1, "ceiling": 0.5}
    plant.add("parameters", device=_FILTERS, **drop, **daily, citation="IV.3")
    walk = {"every": "day", "items": "\n".join(_ROUND_ITEMS), "from_date": plant.days[-_ROUND_DAYS]}
    plant.add("checklists", checklist=_ROUND, **walk, citation="III.1", owner=_LEAD)

"""The answers to "What does the condition say?", and the conditions that come ready-made."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

from django.utils.text import slugify

from rulebook.rules.permit.federal import SCOPE, SUBPARTS, federal_limits
from rulebook.rules.permit.words import CONTENT_UNITS


class ConditionKind(NamedTuple):
    says: str
    example: str
    table: str
    form: str = ""  # blank for the table's own


class ReadyMade(NamedTuple):
    title: str
    kind: str
    values: Mapping[str, object]
    advice: str


_FORMS = "facilities.forms"
KINDS = {
    "content": ConditionKind(
        "A coating, or an average, may hold only so much",
        "3.5 lb VOC per gallon less water as applied; 37% styrene; 420 g/L as a daily average",
        "content_limits",
    ),
    "total": ConditionKind(
        "Only so much may be emitted or used",
        "9.9 tons of VOC in 12 months; 200 gallons a month; 5.5 lb an hour; 35 lb a shift",
        "limits",
    ),
    "control": ConditionKind(
        "A control device must run, or reach an efficiency",
        "Do not coat unless the oxidizer runs; 90% capture and 95% destruction",
        "devices",
        f"{_FORMS}.conditions.RequiredControlForm",
    ),
    "reading": ConditionKind(
        "A temperature, pressure or other reading must stay in range",
        "Cure oven at most 194 °F; filter pressure drop read every day",
        "parameters",
        f"{_FORMS}.conditions.EquipmentForm",
    ),
    "deadline": ConditionKind(
        "Something is due by a date", "A stack test every five years; a report each March 15", "obligations"
    ),
    "inspection": ConditionKind(
        "Something must be inspected every so often",
        "Filters in place each day; lids on; a yearly service",
        "checklists",
    ),
    "testing": ConditionKind(
        "Materials must be tested",
        "Method 24 each year, unless the agency approves the maker's data",
        "testing_conditions",
        f"{_FORMS}.permits.TickedLinesForm",
    ),
    "text": ConditionKind(
        "Something else, that no record can show", "A stack 30 feet high; no odor at the fence", "text_conditions"
    ),
}


def ready_made(today: dt.date) -> dict[str, ReadyMade]:
    """Each is a form already filled in, to be checked against the permit and saved."""
    threshold = {"window": "rolling-12-months", "unit": "ton", "less_than": True}
    major = (
        "A plant that emits or could emit this much is a major source (42 U.S.C. 7412(a)(1)). Many permits set a lower "
        "figure: if yours does, enter that."
    )
    march = dt.date(today.year + (today > dt.date(today.year, 3, 15)), 3, 15)
    return {
        "single-hap": ReadyMade(
            "10 tons a year of any one HAP",
            "total",
            {"name": "Each HAP", "measure": "single-hap", "limit": "10.00", **threshold},
            major,
        ),
        "all-hap": ReadyMade(
            "25 tons a year of all HAP",
            "total",
            {"name": "All HAP", "measure": "hap", "limit": "25.00", **threshold},
            major,
        ),
        "filter-check": ReadyMade(
            "A daily filter check",
            "inspection",
            {
                "checklist": "Booth filters",
                "every": "day",
                "items": "Filters are in place, with no gaps or tears\nFilters are not loaded with overspray",
                "from_date": today,
            },
            "If the permit also sets a range for the pressure drop, add that as a reading.",
        ),
        "cure-oven": ReadyMade(
            "A cure-oven ceiling",
            "reading",
            {
                "device": "Cure oven",
                "type": "oven",
                "parameter": "Temperature",
                "ceiling": "194",
                "holds_for": "each-reading",
                "every": "day",
                "from_date": today,
            },
            "194 °F (90 °C) usually divides air-dried from baked coatings. Tick the lines that the oven serves.",
        ),
        "stack-test": ReadyMade(
            "A stack test every five years",
            "deadline",
            {"name": "Stack test", "every": "5-years"},
            "Give the date by which the next test is due.",
        ),
        "emissions-report": ReadyMade(
            "The annual emissions report",
            "deadline",
            {"name": "Annual emissions report", "every": "year", "due": march},
            "The due date differs from state to state. Check it against your permit.",
        ),
    }


def federal() -> dict[str, ReadyMade]:
    return {
        slugify(f"{row.subpart} {row.subcategory} {row.source}"): ReadyMade(
            f"{row.subpart}, {SUBPARTS[row.subpart]}: {row.subcategory}, {row.source} source "
            f"({row.limit} {CONTENT_UNITS[row.per]})",
            "content",
            {
                "name": f"Subpart {row.subpart} HAP, {row.subcategory}",
                "measure": "hap",
                "per": row.per,
                "window": "rolling-12-months",
                "limit": row.limit,
                "with_cleaning": True,
                "citation": row.citation,
            },
            SCOPE,
        )
        for row in federal_limits()
    }

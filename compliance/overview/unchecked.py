"""With nothing to judge, nothing fails. The dashboard must not let that read as a pass."""

from collections.abc import Iterator

from compliance.attention import Item, Level
from compliance.checked import last_twelve_months, what_is_checked
from compliance.overview.survey import Survey
from compliance.wording import link
from rulebook.rules.registry import RULEBOOK, RULES


def unchecked(survey: Survey) -> Iterator[Item]:
    url = survey.facility.url
    if not survey.logbook.has_entries:
        advice = "Set up the lines and materials, then log or import what was used."
        title, page = "No usage is on record yet", url("records", "usage")
        yield Item(level=Level.UNKNOWN, title=title, advice=advice, url=page, action="Set up", action_url=url("setup"))
    elif not survey.positions and not survey.results.exists():
        advice = "Give a line its rule, or enter the permit's limits."
        yield Item(level=Level.UNKNOWN, title="No limit applies to the usage", advice=advice, url=url("checked"))
    else:
        yield from _lines_with_no_limit(survey)
        yield from _unused_records(survey)


def _lines_with_no_limit(survey: Survey) -> Iterator[Item]:
    """Those that have been used in the last twelve months."""
    plant, today = survey.plant, survey.today
    if not (lines := [line.line for line in plant.lines_on(today) if line.rule not in RULEBOOK]):
        return
    first, last = last_twelve_months(survey.facility)
    conditions = [each for rule in RULES.values() for each in rule.conditions(plant)]
    for line in sorted(lines):
        latest = max(survey.logbook.used_days(first, last, line), default=None)
        if latest and not any(each.covers(line) and each.first <= today and latest <= each.last for each in conditions):
            yield Item(
                level=Level.WARNING,
                title=f"No rule or permit limit covers {line}",
                advice="Its entries are recorded, but not checked. Give it its rule, or add the permit's limits.",
                url=link(survey.facility, "checked", line=line),
                thing="unchecked line",
            )


def _unused_records(survey: Survey) -> Iterator[Item]:
    first, last = last_twelve_months(survey.facility)
    if any(row.month >= first for row in survey.plant.opening_totals):  # only these can hide a deviation
        unused = [row for row in what_is_checked(survey.facility, first, last).records if row.doubt]
        if unused:
            others = f", and {len(unused) - 1} more were not" if unused[1:] else ""
            yield Item(
                level=Level.WARNING,
                title=f"{unused[0].what} was not used{others}",
                advice=unused[0].why,
                url=survey.facility.url("checked"),
                count=len(unused),
                thing="unused record",
            )

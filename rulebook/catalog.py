"""What forms and the reference page need to know of the rules: their choices, limits and checks."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rulebook import words
from rulebook.dates import covers, month_end
from rulebook.engine.exemptions import Exemption
from rulebook.engine.limits import Limit, category_key
from rulebook.engine.plant import Plant
from rulebook.records import Line, OwnLimit
from rulebook.rules.missouri import tables as missouri
from rulebook.rules.north_carolina import tables as north_carolina
from rulebook.rules.registry import RULEBOOK


class Check(NamedTuple):
    title: str
    rules: tuple[str, ...]


_MO, _NC, _GG = missouri.KEY, north_carolina.KEY, "us-63-gg"
CHECKS = {
    "daily-voc": Check("Daily VOC content", (_MO,)),
    "daily-voc-solids": Check("Daily VOC per pound of solids", (_MO,)),
    "required-control": Check("Required control efficiency", (_MO,)),
    "control-efficiency": Check("Control efficiency", (_MO, _GG)),
    "monthly-voc": Check("Monthly VOC content", (_MO,)),
    "edp": Check("Electrodeposition primer", (_MO,)),
    "topcoat-rate": Check("Primer-surfacer and topcoat rate", (_MO,)),
    "applicability": Check("Whether the rule applies", (_MO,)),
    "equipment": Check("Application equipment", (_MO,)),
    "exemption-cap": Check("Exemption cap", (_MO, _NC, _GG)),
    "monomer-average": Check("12-month monomer content", (_NC,)),
    "monomer-emissions": Check("12-month monomer emissions", (_NC,)),
    "filled-resin": Check("Filled resin", (_NC,)),
    "cleaning-solvent": Check("Cleaning solvent", (_NC,)),
    "control-test": Check("Control device test", (_NC,)),
    "container-cover": Check("Container cover", (_NC,)),
    "average-voc": Check("Average VOC content", (_GG,)),
    "coating-voc": Check("VOC content of a coating", (_GG,)),
    "average-hap": Check("Average organic HAP content", (_GG,)),
    "coating-hap": Check("Organic HAP content of a coating", (_GG,)),
    "permit": Check("Permit limit", ("permit",)),
    "excursion": Check("Control device excursion", (_MO, _NC, _GG)),
    "monitoring-gap": Check("Monitoring gap", (_MO, _NC, _GG)),
    "line-setup": Check("Line set-up", ("permit",)),
}


def sectors(rule: str) -> dict[str, str]:
    return {key: words.SECTORS[key] for key in RULEBOOK[rule].options if key} if rule in RULEBOOK else {}


def options(rule: str, sector: str = "") -> dict[str, str]:
    """With no sector, those of any sector. A line with no rule has only the default."""
    if rule not in RULEBOOK:
        return {"content": words.OPTIONS["content"]}
    by_sector = RULEBOOK[rule].options
    offered = by_sector.get(sector) or {option for each in by_sector.values() for option in each}
    return {key: label for key, label in words.OPTIONS.items() if key in offered}


def categories(rule: str, sector: str = "", day: dt.date | None = None, own: Sequence[OwnLimit] = ()) -> list[str]:
    """Those in force on the day, or of any date, with the facility's own. Empty where a sector has one limit."""
    if rule not in RULEBOOK:
        return []
    if rule == _NC:
        return list(north_carolina.CATEGORIES)
    rows: list[Limit | OwnLimit] = [row for row in RULEBOOK[rule].table.rows if row.sector == sector]
    rows += [row for row in own if row.rule == rule and row.sector in ("", sector)]
    names: dict[str, str] = {}
    for row in rows:
        if row.category and (day is None or covers(row, day)):
            names.setdefault(category_key(row.category), row.category)
    return list(names.values())


def knows_category(rule: str, sector: str, category: str, own: Sequence[OwnLimit] = ()) -> bool:
    """Whether the category has a limit on some date, under any of its names."""
    if rule not in RULEBOOK:
        return True
    listed = categories(rule, sector, own=own)
    if (
        not listed
        or RULEBOOK[rule].table.named(sector, category)
        or category_key(category) in map(category_key, listed)
    ):
        return True
    return sector == "adhesives" and isinstance(missouri.limit_for((), sector, category, "", dt.date.max), Limit)


def cures(rule: str, sector: str = "") -> dict[str, str]:
    rows = RULEBOOK[rule].table.rows if rule in RULEBOOK else ()
    return dict(words.CURES) if any(row.cure and row.sector == sector for row in rows) else {}


def methods(rule: str) -> dict[str, str]:
    return {key: words.METHODS[key] for key in RULEBOOK[rule].methods} if rule in RULEBOOK else dict(words.METHODS)


def exemptions(rule: str, sector: str = "") -> list[Exemption]:
    return [row for row in RULEBOOK[rule].exemptions if row.open_to(sector)] if rule in RULEBOOK else []


def work_practices(rule: str, sector: str = "") -> Sequence[str]:
    return RULEBOOK[rule].work_practices.get(sector, ()) if rule in RULEBOOK else ()


def refuse_line(line: Line) -> dict[str, str]:
    """What no rule could judge in a line's set-up, by field. What is merely missing is left to the results."""
    if line.rule not in RULEBOOK:
        return {"rule": f"There is no rule “{line.rule}”."} if line.rule else {}
    problems = {}
    offered = options(line.rule, line.sector)
    if line.option not in offered:
        owner = sectors(line.rule).get(line.sector) or words.RULES[line.rule]
        problems["option"] = f"{owner} has no option “{line.option}”. It has: {', '.join(offered)}."
    return problems


def lumped_lines(plant: Plant, month: dt.date, days_used: Mapping[str, Collection[dt.date]]) -> list[str]:
    """Lines whose rule needs daily volumes, yet whose usage of a finished month stands on one day.

    `days_used` holds each line's days with production usage in that month.
    """
    lines = ((plant.line_on(name, month_end(month)), days) for name, days in sorted(days_used.items()))
    return [
        line.line
        for line, days in lines
        if line and len(set(days)) == 1 and line.rule in RULEBOOK and RULEBOOK[line.rule].needs_daily_volumes(line)
    ]


def absent_references(plant: Plant, day: dt.date) -> dict[tuple[str, str, str], str]:
    """Approvals that change no figure but belong on record, as (subject, rule, line), each with its notice."""
    wanted = {}
    for line in plant.lines_on(day):
        if line.rule in RULEBOOK:
            wanted["manufacturer-data", line.rule, ""] = (
                f"{words.RULES[line.rule]}: the agency's acceptance of makers' data"
            )
        if line.rule == _NC:
            wanted["rule-applies", _NC, ""] = f"{words.RULES[_NC]}: the permit condition that makes the rule apply"
        if line.rule == _GG and line.option == "averaging":
            wanted["averaging", _GG, line.line] = f"{line.line}: the approval of averaging"
        if line.rule == _MO and line.sector == "auto-assembly":
            wanted["work-practice-plan", _MO, ""] = "Automobile assembly: the work practice plan of (3)(C)4.B"
        if line.rule == _MO and line.method == "approved-equivalent":
            wanted["equivalent-equipment", _MO, line.line] = f"{line.line}: the approval of its equipment"
    return {
        (subject, rule, line): f"{what} is not on record."
        for (subject, rule, line), what in wanted.items()
        if not plant.approval(subject, day, rule=rule, line=line)
    }

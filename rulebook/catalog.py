"""Where the rest of the product asks about the rules: their choices, limits, checks and texts.

The mappings follow the registry, so keep them as they are and take no copy when a module is imported.
"""

import datetime as dt
from collections.abc import Callable, Collection, Mapping, Sequence
from operator import attrgetter

from rulebook import words
from rulebook.dates import covers, month_end
from rulebook.engine.checks import COMMON_CHECKS, Check, Kind
from rulebook.engine.equations import COMMON_EQUATIONS
from rulebook.engine.exemptions import Exemption
from rulebook.engine.interpretations import COMMON_READINGS, Reading
from rulebook.engine.limits import Limit, category_key, ways_to_split
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.rule import Reference, Rule
from rulebook.records import Line, OwnLimit
from rulebook.rules.registry import RULEBOOK, RULES, Gathered


def _vocabulary(of: Callable[[Rule], Mapping[str, str]], common: Mapping[str, str] = {}) -> Mapping[str, str]:
    return Gathered(lambda rules: {**common, **{key: label for rule in rules for key, label in of(rule).items()}})


def _checks(rules: Sequence[Rule]) -> dict[str, Check]:
    found: dict[str, Check] = {}
    for check in (*(check for rule in rules for check in rule.checks), *COMMON_CHECKS):
        found.setdefault(check.key, check)
    return found


def _readings(rules: Sequence[Rule]) -> dict[str, Reading]:
    own = {key: Reading(text, rule.key) for rule in rules for key, text in rule.readings.items()}
    return {key: Reading(text) for key, text in COMMON_READINGS.items()} | own


def _options(rule: Rule) -> dict[str, str]:
    return {key: label for offered in rule.options.values() for key, label in offered.items()}


_DEFAULT_OPTION = {"content": "Content limits"}

CHECKS = Gathered(_checks)
CHECK_TITLES = Gathered(lambda rules: {key: check.title for key, check in _checks(rules).items()})
EQUATIONS = Gathered(lambda rules: COMMON_EQUATIONS | {k: v for rule in rules for k, v in rule.equations.items()})
READINGS = Gathered(_readings)
TABLES = Gathered(lambda rules: {name: row_class for rule in rules for name, row_class in rule.tables.items()})
RULE_NAMES = _vocabulary(lambda rule: {} if rule.beside else {rule.key: rule.name})
SECTORS = _vocabulary(attrgetter("sectors"))
OPTIONS = _vocabulary(_options, _DEFAULT_OPTION)
METHODS = _vocabulary(attrgetter("methods"))
PURPOSES = _vocabulary(attrgetter("purposes"), words.COMMON_PURPOSES)
APPROVALS = _vocabulary(attrgetter("approvals"), words.COMMON_APPROVALS)


def check_of(rule: str, check: str) -> Check:
    """Two rules may each declare a check of one key, with a unit and window of their own."""
    return (RULES[rule].check(check) if rule in RULES else None) or CHECKS[check]


def checks_of_kind(*kinds: Kind) -> list[str]:
    return [key for key, check in CHECKS.items() if check.kind in kinds]


def rules_with(check: str) -> list[str]:
    """Empty for a check that the engine makes under any rule."""
    return [rule.key for rule in RULES.values() if rule.check(check)]


def address_of(result: Result) -> tuple[str, ...]:
    """What, with its period, makes the key in a result's address. No two rules' results share it."""
    short = result.rule not in RULES or RULES[result.rule].short_addresses
    return result.check, result.line, result.group, *(() if short else (result.rule,))


def sectors(rule: str) -> dict[str, str]:
    return dict(RULEBOOK[rule].sectors) if rule in RULEBOOK else {}


def options(rule: str, sector: str = "") -> dict[str, str]:
    """With no sector, those of any sector. A line with no rule has only the default."""
    if rule not in RULEBOOK:
        return dict(_DEFAULT_OPTION)
    return dict(RULEBOOK[rule].options.get(sector) or _options(RULEBOOK[rule]))


def purposes(rule: str) -> dict[str, str]:
    return words.COMMON_PURPOSES | dict(RULEBOOK[rule].purposes if rule in RULEBOOK else {})


def entry_periods(rule: str, sector: str = "") -> dict[str, str]:
    """The choices of an entry's `covers`. Empty where it is always the one day."""
    return dict(words.COVERS) if rule in RULEBOOK and sector in RULEBOOK[rule].monthly_sectors else {}


def unused_columns(line: Line) -> set[str]:
    """Those of a line's columns that only some rules read, and that its own does not."""
    return {"period", "system_gal"} - set(RULEBOOK[line.rule].line_columns(line) if line.rule in RULEBOOK else ())


def usual_unit(rule: str) -> str:
    return RULEBOOK[rule].usual_unit if rule in RULEBOOK else "gal"


def categories(rule: str, sector: str = "", day: dt.date | None = None, own: Sequence[OwnLimit] = ()) -> list[str]:
    """Those in force on the day, or of any date, with the facility's own. Empty where a sector has one limit."""
    if rule not in RULEBOOK:
        return []
    if RULEBOOK[rule].categories:
        return list(RULEBOOK[rule].categories)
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
    listed = {category_key(name) for name in categories(rule, sector, own=own)}
    ways = [[category], *(ways_to_split(category) if sector in RULEBOOK[rule].compound_categories else ())]
    return not listed or any(
        names and all(RULEBOOK[rule].table.named(sector, name) or category_key(name) in listed for name in names)
        for names in ways
    )


def cures(rule: str, sector: str = "") -> dict[str, str]:
    rows = RULEBOOK[rule].table.rows if rule in RULEBOOK else ()
    return dict(words.CURES) if any(row.cure and row.sector == sector for row in rows) else {}


def methods(rule: str) -> dict[str, str]:
    return dict(RULEBOOK[rule].methods if rule in RULEBOOK else METHODS)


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
        owner = sectors(line.rule).get(line.sector) or RULE_NAMES[line.rule]
        problems["option"] = f"{owner} has no option “{line.option}”. It has: {', '.join(offered)}."
    return problems


def lumped_lines(plant: Plant, month: dt.date, days_used: Mapping[str, Collection[dt.date]]) -> list[str]:
    """Lines whose rule needs daily volumes, yet whose usage of a finished month stands on one day.

    `days_used` holds each line's days with production usage in that month.
    """
    lines = ((plant.line_on(name, month_end(month)), days) for name, days in sorted(days_used.items()))
    return [line.line for line, days in lines if line and len(set(days)) == 1 and _by_the_day(plant, line, min(days))]


def _by_the_day(plant: Plant, line: Line, day: dt.date) -> bool:
    conditions = (each for rule in RULES.values() for each in rule.conditions(plant))
    own = line.rule in RULEBOOK and RULEBOOK[line.rule].needs_daily_volumes(line)
    return own or any(each.daily and each.first <= day <= each.last and each.covers(line.line) for each in conditions)


def absent_references(plant: Plant, day: dt.date) -> dict[tuple[str, str, str], str]:
    """Approvals that change no figure but belong on record, as (subject, rule, line), each with its notice."""
    wanted: dict[tuple[str, str, str], str] = {}
    for line in plant.lines_on(day):
        if rule := RULEBOOK.get(line.rule):
            data = Reference("manufacturer-data", f"{rule.name}: the agency's acceptance of makers' data")
            wanted |= {(each.subject, rule.key, each.line): each.what for each in (data, *rule.references(line))}
    return {
        (subject, rule, line): f"{what} is not on record."
        for (subject, rule, line), what in wanted.items()
        if not plant.approval(subject, day, rule=rule, line=line)
    }

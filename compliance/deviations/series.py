"""What ties results, deviations and explanations together, however a group is worded."""

import hashlib

from django.db.models import Exists, OuterRef, Q

from compliance.models import Explanation
from compliance.wording import Judged, check_of
from facilities.models import Facility
from rulebook.rules.registry import RULES


def rule_mark(rule: str) -> str:
    """Blank for the rules whose results never carried it, since their checks and groups cannot collide."""
    return rule if rule in RULES and not RULES[rule].short_addresses else ""


def series_of(judged: Judged) -> str:
    """The same for one check of one pool in every period."""
    parts = (judged.check_name, judged.line, judged.topic or judged.group, *filter(None, [rule_mark(judged.rule)]))
    return hashlib.sha256("\x1f".join(parts).encode()).hexdigest()[:16]


def naming(judged: Judged) -> dict[str, object]:
    """The columns by which an explanation names a result or a deviation."""
    names = ("check_name", "line", "group", "topic", "start", "end")
    return {name: getattr(judged, name) for name in names} | {"rule": rule_mark(judged.rule)}


def speaks_of(said: Explanation, judged: Judged) -> bool:
    """Whatever the days. One with no topic goes by the group, as it is worded now or was when the deviation opened."""
    place = (check_of(judged).key, judged.line, rule_mark(judged.rule))
    if (said.check_name, said.line, rule_mark(said.rule)) != place:
        return False
    if said.topic and said.topic == judged.topic:
        return True
    return said.group == judged.group or (said.group != "" and said.group == getattr(judged, "first_group", ""))


def is_explained(facility: Facility) -> Q:
    """`speaks_of`, on overlapping days, as a condition on stored deviations."""
    marked = [rule for rule in RULES if rule_mark(rule)]
    said = Explanation.current(facility).filter(
        (Q(topic=OuterRef("topic")) & ~Q(topic=""))
        | Q(group=OuterRef("group"))
        | (Q(group=OuterRef("first_group")) & ~Q(group="")),
        check_name=OuterRef("check_name"),
        line=OuterRef("line"),
        start__lte=OuterRef("end"),
        end__gte=OuterRef("start"),
    )
    under_its_rule = Q(rule__in=marked) & Q(Exists(said.filter(rule=OuterRef("rule"))))
    return under_its_rule | (~Q(rule__in=marked) & Q(Exists(said.exclude(rule__in=marked))))

"""What each renamed line, material and device is called now."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from django.db import connection

if TYPE_CHECKING:
    from facilities.models import Facility

_KEPT = "_new_names"
# Most requests ask this, and the ORM takes far longer to build it than the database does to answer.
_RENAMES = """
    SELECT own.id, own.replaces_id, own.kind, own.old_name, own.new_name
    FROM ledger_rename own JOIN ledger_event ON ledger_event.id = own.event_id
    WHERE own.facility_id = %s AND ledger_event.sequence IS NOT NULL ORDER BY own.id
"""
# What stands on either side of a name within a label, as in "Low volume: Gray primer" or "Acetone/cleaning".
_BEFORE = r'(?:^|(?<=[:,;+] )|(?<=[|("/]))'
_AFTER = r'(?=$|[:,;|)"/]| [(+])'


class NewNames:
    def __init__(self, renames: Iterable[Sequence[str]]) -> None:
        """Takes the kind, old name and new name of each rename, from the earliest."""
        self._by_kind: dict[str, dict[str, str]] = defaultdict(dict)
        for kind, old, new in renames:
            names = {was: new if now == old else now for was, now in self._by_kind[kind].items()} | {old: new}
            self._by_kind[kind] = {was: now for was, now in names.items() if was != now}

    def __bool__(self) -> bool:
        return any(self._by_kind.values())

    def of_kinds(self, *kinds: str) -> dict[str, str]:
        """Each former name, with the name that it has now."""
        return {old: new for kind in kinds for old, new in self._by_kind.get(kind, {}).items()}

    def in_list(self, cell: str, kind: str) -> str:
        names = self.of_kinds(kind)
        return "; ".join(dict.fromkeys(names.get(name, name) for name in cell.split("; ")))

    def in_label(self, label: str, *kinds: str) -> str:
        """Replaces each former name that is a whole part of the label."""
        if not (names := self.of_kinds(*kinds)):
            return label
        # A new name may begin with its old one, so the new ones are matched too, and the longest wins.
        known = "|".join(map(re.escape, sorted({*names, *names.values()}, key=len, reverse=True)))
        return re.sub(f"{_BEFORE}(?:{known}){_AFTER}", lambda found: names.get(found[0], found[0]), label)


def new_names(facility: Facility) -> NewNames:
    """Kept on the facility object until `forget_new_names`."""
    if _KEPT not in facility.__dict__:
        with connection.cursor() as cursor:
            cursor.execute(_RENAMES, [facility.pk])
            rows = cursor.fetchall()
        undone = {each for pk, replaces, *_ in rows if replaces for each in (pk, replaces)}
        facility.__dict__[_KEPT] = NewNames(row[2:] for row in rows if row[0] not in undone)
    kept: NewNames = facility.__dict__[_KEPT]
    return kept


def forget_new_names(facility: Facility) -> None:
    """Called whenever the journal is read or locked, so that names are never older than a position read before them."""
    facility.__dict__.pop(_KEPT, None)

"""Columns that hold names. A sealed row keeps the name that it was written with, and a query reads the name of today.

The change is made in the SQL, so it holds alike for rows, values, filters, ordering and grouping. It applies to every
query that starts from a record's `of` or `current`. Where nothing was renamed, the SQL is that of any text column.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django.db import models
from django.db.models.expressions import Col
from django.db.models.lookups import Exact, In

from ledger.new_names import new_names

if TYPE_CHECKING:
    from facilities.models import Facility

    _TextField = models.TextField[str, str]
else:
    _TextField = models.TextField


def read_with_new_names(rows: models.QuerySet[Any], facility: Facility) -> None:
    rows.query.names_of = facility  # type: ignore[attr-defined]  # a query's copies keep its attributes


class NameField(_TextField):
    def deconstruct(self) -> Any:
        name, _, arguments, options = super().deconstruct()
        return name, "django.db.models.TextField", arguments, options

    def get_col(self, alias: str, output_field: Any = None) -> Col:
        return _NameColumn(alias, self, output_field)


class _NameColumn(Col):
    target: Any

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        stored, _ = super().as_sql(compiler, connection)
        if not (changed := self.changed_cells(compiler)):
            return stored, []
        cases = " WHEN %s THEN %s" * len(changed)
        return f"CASE {stored}{cases} ELSE {stored} END", [text for pair in changed.items() for text in pair]

    def changed_cells(self, compiler: Any) -> dict[str, str]:
        """Each stored text that now reads differently, with how it reads."""
        facility, column = getattr(compiler.query, "names_of", None), self.target.ledger_column
        if facility is None or not column.name_kinds:
            return {}
        names = new_names(facility)
        changed = names.of_kinds(*column.name_kinds)
        if not changed or not (column.many or column.mentions):
            return changed
        rows = self.target.model.everywhere.filter(facility_id=facility.pk).order_by(self.target.name)
        cells = rows.values_list(self.target.name, flat=True).distinct()
        read = names.in_list if column.many else names.in_label
        return {cell: now for cell in cells if (now := read(cell, *column.name_kinds)) != cell}


def _by_stored_names(lookup: Any, wanted: Iterable[str], compiler: Any) -> In | None:
    """The same filter on the column as it is stored, which its indexes can serve. A former name finds the rows too."""
    column = lookup.lhs
    if not isinstance(column, _NameColumn) or not lookup.rhs_is_direct_value():
        return None
    if not (changed := column.changed_cells(compiler)):
        return None
    today = {changed.get(name, name) for name in wanted if name is not None}
    stored = today | {old for old, new in changed.items() if new in today}
    return In(Col(column.alias, column.target), sorted(stored))


@NameField.register_lookup
class _Exact(Exact):
    def as_sql(self, compiler: Any, connection: Any) -> Any:
        stored = _by_stored_names(self, [self.rhs], compiler)
        return stored.as_sql(compiler, connection) if stored else super().as_sql(compiler, connection)


@NameField.register_lookup
class _In(In):
    def as_sql(self, compiler: Any, connection: Any) -> Any:
        stored = _by_stored_names(self, self.rhs, compiler)
        return stored.as_sql(compiler, connection) if stored else super().as_sql(compiler, connection)

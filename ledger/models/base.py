"""The two bases of every model: one that belongs to a facility, and one that is append-only as well."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Self

from django.db import models

from ledger.name_fields import read_with_new_names

if TYPE_CHECKING:
    from facilities.models import Facility
    from ledger.models.events import Event


class Scoped(models.Model):
    """Has no `objects`, so that a query cannot forget its facility: it starts from `of`, or says `everywhere`."""

    facility = models.ForeignKey("facilities.Facility", models.PROTECT, related_name="+", db_index=False)

    everywhere: ClassVar[models.Manager[Self]] = models.Manager()  # type: ignore[no-redef, unused-ignore]

    class Meta:
        abstract = True

    @classmethod
    def of(cls, facility: Facility) -> models.QuerySet[Self]:
        return cls.everywhere.filter(facility_id=facility.pk)


def _holds(template: str, field: str) -> models.Func:
    """A condition on a field, in SQL. Nearly every query has these, and the ORM is slow to build subqueries."""
    return models.Func(field, template=template, output_field=models.BooleanField())


def _drafts(but: Event | None) -> str:
    return f"(SELECT id FROM ledger_event WHERE sequence IS NULL AND id <> {but.pk if but else 0:d})"


def _replaced(model: type[Record], including: Event | None) -> models.Func:
    later = f"SELECT 1 FROM {model._meta.db_table} later WHERE later.event_id NOT IN {_drafts(but=including)}"
    return _holds(f"EXISTS ({later} AND later.replaces_id = %(expressions)s)", "pk")


class Record(Scoped):
    """A row that is never updated or deleted. A correction or a void is a new row that `replaces` it."""

    event = models.ForeignKey("ledger.Event", models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()  # among its event's rows of this table
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", db_index=False)
    voided = models.BooleanField(default=False)
    origin = models.TextField(default="")  # the file and row that it was imported from
    seal = models.TextField()
    replaces_id: int | None

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["replaces"], condition=models.Q(replaces__isnull=False), name="%(app_label)s_%(class)s_once"
            )
        ]

    @classmethod
    def of(cls, facility: Facility, *, including: Event | None = None) -> models.QuerySet[Self]:
        """Every row in the journal, replaced and voided ones too. `including` adds one draft's rows, for a preview."""
        sealed = _holds(f"%(expressions)s NOT IN {_drafts(but=including)}", "event")
        rows = cls.everywhere.filter(sealed, facility_id=facility.pk)
        read_with_new_names(rows, facility)
        return rows

    @classmethod
    def current(cls, facility: Facility, *, including: Event | None = None) -> models.QuerySet[Self]:
        """The rows that count."""
        return cls.of(facility, including=including).filter(~_replaced(cls, including), voided=False)

    @classmethod
    def is_replaced(cls) -> models.Func:
        """A condition for `filter` or `annotate`: a later row has taken this one's place."""
        return _replaced(cls, None)

    def successor(self) -> Self | None:
        return self.of(self.facility).filter(replaces=self).first()

    def history(self) -> list[Self]:
        """The entry as first made, then each correction or void of it."""
        chain, rows = [self], self.of(self.facility)
        while chain[0].replaces_id:
            chain.insert(0, rows.get(pk=chain[0].replaces_id))
            chain[1].replaces = chain[0]
        while later := rows.filter(replaces=chain[-1]).first():
            later.replaces = chain[-1]
            chain.append(later)
        return chain

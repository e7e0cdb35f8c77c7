import datetime as dt
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone

from ledger import fields
from ledger.models import Record
from rulebook import words
from rulebook.chemistry import disagreements

DEFAULT_TIME_ZONE = "America/Chicago"
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Facility(models.Model):
    """A plant. Its name and time zone are copies of its profile's, for the pages that list many facilities."""

    name = models.TextField(unique=True)
    time_zone = models.TextField(default=DEFAULT_TIME_ZONE)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> dt.date:
        return timezone.now().astimezone(self.zone).date()

    def profile(self) -> "Profile":
        return Profile.current(self).get()

    def retired(self, kind: str) -> dict[str, dt.date]:
        """Each "line", "material" or "device" that is retired by now, with its first day out of use."""
        rows = Retirement.current(self).filter(from_date__lte=self.today()).exclude(**{kind: ""})
        return dict(rows.values_list(kind, "from_date"))

    def url(self, page: str, *arguments: object) -> str:
        return reverse(page, args=[self.pk, *arguments])


class Profile(Record):
    """The `facility` table: one row, changed by correcting it."""

    name = fields.name("Facility name", required=True)
    time_zone = fields.text("Time zone", default=DEFAULT_TIME_ZONE, help="It decides when the facility's day ends.")
    records_start = fields.day("Records start", past=True, help="Leave blank for the date of the first usage.")
    address = fields.text("Address")
    permit_number = fields.text("Permit number")
    responsible_official = fields.text("Responsible official", help="Name and title of the person who signs reports.")
    working_days = fields.text(
        "Working days", default="Mon Tue Wed Thu Fri", help="A working day with no entry is listed until declared idle."
    )
    rounding = fields.keyword(
        "Rounding", words.ROUNDINGS, default="exact", help="Round first only if your agency allows it."
    )
    aerospace_basis = fields.keyword("Aerospace coatings are judged on", words.AEROSPACE_BASES, default="voc")
    certification = fields.long_text("Certification wording", help="For reports. Leave blank for the usual wording.")
    retention_years = fields.number("Years to keep records", default=5, low=5, high=100)
    legal_hold = fields.text("Legal hold", help="While this names a matter, no record's retention ends.")

    @property
    def working_weekdays(self) -> set[int]:
        """As `date.weekday()` numbers them."""
        return {WEEKDAYS.index(day) for day in self.working_days.split()}


class Retirement(Record):
    """A line, material or device that is no longer offered for new entries. Its records stay."""

    line = fields.name("Line", refers_to="line")
    material = fields.name("Material or mix", refers_to="material")
    device = fields.name("Control device", refers_to="device")
    from_date = fields.day("Retired from", required=True)


class FigureChoice(Record):
    """Which of two figures of a material that disagree is right. It lapses when either figure is changed."""

    material = fields.name("Material", required=True, refers_to="material")
    about = fields.keyword("Figures that disagree", disagreements.SUBJECTS, required=True)
    entered = fields.number("Figure from the weights entered", required=True)
    other = fields.number("Other figure", required=True)
    right = fields.keyword("Which is right", disagreements.ANSWERS, required=True)
    why = fields.long_text("Why", required=True, help="Name the document or the person that settles it.")

import datetime as dt
from pathlib import Path

from django.conf import settings
from django.db import models

from facilities.models import Facility
from facilities.services.seen_jobs import jobs_seen_by
from ledger import fields
from ledger.actors import Actor
from ledger.models import Job, Record, Scoped
from reports.kinds import TITLES

PACKAGE, RECORD_SET = "package", "record-set"
OTHER_TITLES = {PACKAGE: "Inspection package", RECORD_SET: "Record set"}
_INTERVALS = ("month", "quarter", "half-year", "year")


class Output(Scoped):
    """A draft report, an inspection package or an export. It can be made again, and so is cleared away in time."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    kind = models.TextField()
    start = models.DateField(null=True)
    end = models.DateField(null=True)
    title = models.TextField()
    made_at = models.DateTimeField()
    folder_name = models.TextField()
    journal_position = models.PositiveBigIntegerField()
    digest = models.TextField(default="")
    status = models.TextField(default="")
    conclusion = models.JSONField(default=list)  # the headline, then each open matter and remark
    checklist = models.JSONField(default=list)  # of a draft: see reports.checklist
    managers_only = models.BooleanField(default=False)  # a package of version 1.0, which lists regulators' visits

    class Meta:
        indexes = [models.Index(fields=["facility", "made_at"])]

    @classmethod
    def seen_by(cls, facility: Facility, actor: Actor) -> models.QuerySet["Output"]:
        outputs = cls.of(facility).select_related("job")
        return outputs if actor.manages else outputs.filter(managers_only=False, job__in=jobs_seen_by(facility, actor))

    @staticmethod
    def root() -> Path:
        return Path(settings.DATA_FOLDER) / "outputs"

    @property
    def is_report(self) -> bool:
        return self.kind in TITLES

    def files(self) -> dict[str, Path]:
        """By format: "pdf", "xlsx" or "zip". A restored backup has none."""
        return {path.suffix[1:]: path for path in sorted((self.root() / self.folder_name).glob("*.*"))}


class IssuedReport(Record):
    """Frozen. A correction is another row, with the next revision of the same kind and period."""

    kind = fields.keyword("Report", TITLES, required=True)
    start = fields.day("First day", required=True)
    end = fields.day("Last day", required=True)
    revision = fields.number("Revision", required=True)
    title = fields.text("Title", required=True)
    status = fields.text("Status", required=True)
    conclusion = fields.long_text("Conclusion", required=True)
    pdf = fields.attachment("PDF")
    workbook = fields.attachment("Workbook")
    journal_position = fields.number("Journal position", required=True)
    journal_hash = fields.text("Journal hash", required=True)
    rulebook = fields.text("Rulebook edition", required=True)
    digest = fields.text("Digest of its results", required=True)

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "end"])]


class Review(Scoped):
    """Whether an issued report was still true when it was last compared with the records."""

    report = models.OneToOneField(IssuedReport, models.CASCADE, related_name="+")
    journal_position = models.PositiveBigIntegerField()
    rulebook = models.TextField()
    day: "models.DateField[dt.date, dt.date]" = models.DateField()
    outdated = models.BooleanField()


class ReportSchedule(Record):
    report = fields.keyword("Report", TITLES, required=True)
    every = fields.keyword("Every", {key: key.capitalize() for key in _INTERVALS}, required=True)
    from_date = fields.day("First period starts", required=True, help="The first day of a month.")
    due_days = fields.number(
        "Days allowed", default=30, high=366, help="After the period's last day. Your permit says how many."
    )
    until = fields.day("Until", help="No period starts after this day. Leave blank if it has no end.")

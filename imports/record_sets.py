"""Importing with nobody to ask, as the command line does: whatever is in doubt is a problem."""

from collections.abc import Mapping
from pathlib import Path

from facilities.models import Facility
from facilities.models.facility import DEFAULT_TIME_ZONE
from facilities.services.facilities import create_facility
from facilities.tables.facility import PROFILE
from imports import services
from imports.contents import sheet_table
from imports.loading import Loading, Source
from imports.report import Report, refusal, report_of
from imports.sources import REQUIRED, opened
from imports.table_load import file_columns
from ledger.actors import Actor
from ledger.errors import Invalid
from ledger.models import Import
from ledger.tables import Values
from readers.problems import Problem, UnreadableFile
from readers.tables import TableReader
from rulebook.words import name_key


class Refused(Exception):
    """Nothing was stored, for the problems in the report."""

    def __init__(self, report: Report) -> None:
        self.report = report
        super().__init__("; ".join(f"{problem['place']}: {problem['cause']}" for problem in report["problems"][:5]))


def facility_named(name: str) -> Facility | None:
    return next((facility for facility in Facility.objects.all() if name_key(facility.name) == name_key(name)), None)


def import_records(
    *,
    path: Path,
    actor: Actor,
    facility_name: str = "",
    reason: str = "",
    answers: Mapping[str, str] | None = None,
    rehearse: bool = True,
) -> tuple[Facility, Report]:
    """Imports into the facility that is named, here or in the set, and makes it if it is new. Raises Refused.

    A facility cannot be removed, so a new one's records are read through once before it is made. Only a throwaway
    database can do without that.
    """
    try:
        with opened(path) as source:
            source.answers = {**source.answers, **(answers or {})}
            profile = _profile(source)
            profile["name"] = facility_name or profile.get("name") or (source.name if path.is_dir() else path.stem)
            facility = facility_named(profile["name"]) or _new_facility(source, profile, actor, rehearse)
            return facility, _commit(facility, source, actor, reason)
    except UnreadableFile as error:
        raise Refused(refusal(error.problem)) from error
    except Invalid as error:
        raise Refused(refusal(Problem(path.name, str(error)))) from error


def _profile(source: Source) -> Values:
    """Any problem in it is found again when the whole set is read."""
    sheets = source.tables.get(PROFILE) or [sheet for sheet in source.workbook if sheet_table(sheet) is PROFILE]
    return next((row.values for row in TableReader(PROFILE.name, file_columns(PROFILE), sheets)), {})


def _new_facility(source: Source, profile: Values, actor: Actor, rehearse: bool) -> Facility:
    rehearsal = Loading(Facility(pk=0, name=profile["name"], time_zone=DEFAULT_TIME_ZONE), source, {})
    given = {table.name for table in rehearsal.contents.tables} | (
        {"lines"} if "line" in rehearsal.new_names.kinds else set()
    )
    if (missing := [name for name in REQUIRED if name not in given]) and not rehearsal.problem_count:
        cause = f"it has no {' or '.join(missing)} table, and a new facility needs {', '.join(REQUIRED)}"
        raise UnreadableFile(source.name, cause)
    if not rehearse:
        rehearsal.loads = [load for load in rehearsal.loads if load.table is PROFILE]
    rehearsal.run(None)
    if rehearsal.problem_count:
        raise Refused(report_of(rehearsal))
    return create_facility(actor=actor, values=profile)


def _commit(facility: Facility, source: Source, actor: Actor, reason: str) -> Report:
    staged = Import.everywhere.create(facility=facility, name=source.name, actor_name=actor.name)
    try:
        services.commit(staged=staged, source=source, actor=actor, reason=reason)
    finally:
        Import.everywhere.filter(pk=staged.pk, state=Import.State.STAGED).delete()
    if staged.report["problem_count"]:
        raise Refused(staged.report)
    return dict(staged.report)

"""Loading a recorder's file as one journal event, and taking such a load back."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from facilities.models import Facility
from facilities.models.devices import Device, Parameter, PerformanceTest, Reading, RecorderFile
from facilities.services.readings import Sieve, readings_draft
from facilities.tables.devices import READINGS, RECORDER_FILES
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.files import path_of
from ledger.jobs import Progress
from ledger.journal import Entry
from ledger.validation import Context, clean, clean_reason
from readers.files import open_sheets
from readers.problems import UnreadableFile
from readers.recorder_guesses import guess_mapping
from readers.recorder_rows import RecorderRows, mapping_fault
from readers.recorders import RecorderMapping, Recording, recordings
from rulebook.engine.monitoring.words import QUANTITIES

_ROWS_AT_ONCE = 5000


def open_recorder_file(sha256: str, name: str) -> list[Recording]:
    try:
        return recordings(open_sheets(path_of(sha256), name))
    except UnreadableFile as error:
        raise Invalid(f"{error.problem}.") from error


def own_parameters(facility: Facility, device: str) -> list[str]:
    names = Parameter.current(facility).filter(device=device).values_list("parameter", flat=True)
    return sorted(set(names) - QUANTITIES.keys())


def remembered_mapping(facility: Facility, device: str) -> RecorderMapping | None:
    last = RecorderFile.current(facility).filter(device=device).order_by("id").last()
    return RecorderMapping.load(last.mapping) if last else None


def suggested_mapping(facility: Facility, device: str, recording: Recording) -> RecorderMapping:
    test = PerformanceTest.current(facility).filter(device=device).order_by("date").last()
    described = test or Device.current(facility).filter(device=device).order_by("id").last()
    return guess_mapping(
        recording,
        device_type=(described.type if described else "") or "thermal",
        parameters=own_parameters(facility, device),
        earlier=remembered_mapping(facility, device),
    )


def load_recorder_file(
    *,
    facility: Facility,
    actor: Actor,
    device: str,
    sha256: str,
    name: str,
    mapping: RecorderMapping,
    keep_stored: bool = False,
    reason: str = "",
    progress: Progress = lambda share, message: None,
) -> RecorderFile:
    """Stores all of an attached file's new readings or none. `keep_stored` leaves out those that disagree."""
    found = open_recorder_file(sha256, name)
    if fault := next(filter(None, (mapping_fault(recording, mapping) for recording in found)), ""):
        raise Invalid(fault)
    sieve, skipped = Sieve(Context(facility), keep_stored=keep_stored), 0
    summary = f"Loaded readings of {device} from {name}"
    with readings_draft(facility=facility, actor=actor, summary=summary, reason=reason) as draft:
        for recording in found:
            rows = RecorderRows(recording, mapping, facility.zone)
            sheet = f", sheet {recording.sheet.name}" if recording.sheet.name else ""
            try:
                draft.write(READINGS, sieve.new_entries(_numbered(rows, device, progress)))
            except UnreadableFile as error:
                raise Invalid(f"{error.problem}. Nothing was stored.") from error
            except Invalid as error:
                advice = " Check the units and the clock, or choose to keep the first reading of each time."
                where = f"{name}{sheet}, row {error.index}"
                raise Invalid(f"{where}: {error}{advice * isinstance(error, Conflict)} Nothing was stored.") from error
            skipped += rows.skipped
            # The next file may hold only dates that read either way.
            mapping = replace(mapping, date_order=mapping.date_order or rows.date_order)
        facts = {"device": device, "name": name, "file": sha256, "mapping": mapping.dump(), "skipped": skipped}
        draft.write(RECORDER_FILES, [Entry(clean(RECORDER_FILES, facts | vars(sieve.counts), Context(facility)))])
    return RecorderFile.current(facility).get(event=draft.event)


def _numbered(rows: RecorderRows, device: str, progress: Progress) -> Iterator[tuple[int, str, dict[str, Any]]]:
    sheet = rows.recording.sheet
    where = f"{sheet.name}, row" if sheet.name else "row"  # the event names the file
    for number, values in rows:
        if not number % 1000:
            progress(number / max(sheet.size, number), f"Read {number:,} rows")
        values["device"] = device
        yield number, f"{where} {number}", values


def void_recorder_file(*, facility: Facility, actor: Actor, file_id: int, reason: str, progress: Progress) -> None:
    """Voids the readings that the file added, but not those that someone has corrected since."""
    reason = clean_reason(reason, required=True)
    with readings_draft(facility=facility, actor=actor, summary="", reason=reason) as draft:
        if not (loaded := RecorderFile.current(facility).filter(pk=file_id).first()):
            return
        draft.event.summary = f"Voided the readings of {loaded.device} from {loaded.name}"
        draft.write(RECORDER_FILES, [Entry(RECORDER_FILES.values_of(loaded), replaces=loaded, voided=True)])
        ids = list(Reading.everywhere.filter(event=loaded.event_id).order_by("id").values_list("id", flat=True))
        for start in range(0, len(ids), _ROWS_AT_ONCE):
            part = ids[start : start + _ROWS_AT_ONCE]
            rows = Reading.current(facility).filter(event=loaded.event_id, id__range=(part[0], part[-1]))
            draft.write(READINGS, [Entry(READINGS.values_of(row), replaces=row, voided=True) for row in rows])
            progress(start / len(ids), f"Voided {start:,} readings")

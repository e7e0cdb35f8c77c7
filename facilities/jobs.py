"""The jobs that load a recorder's file and take one back. Both are safe to run again."""

from facilities.services.recorders import load_recorder_file, void_recorder_file
from ledger.jobs import Progress
from ledger.models import Job
from readers.recorders import RecorderMapping


def load_readings(started: Job, progress: Progress) -> str:
    arguments = started.arguments | {"mapping": RecorderMapping.load(started.arguments["mapping"])}
    loaded = load_recorder_file(facility=started.facility, actor=started.actor, progress=progress, **arguments)
    return loaded.chart_url


def void_readings(started: Job, progress: Progress) -> str:
    void_recorder_file(facility=started.facility, actor=started.actor, progress=progress, **started.arguments)
    return started.facility.url("recorder-files")

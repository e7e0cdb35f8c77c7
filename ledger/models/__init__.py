from ledger.models.attachments import Attachment
from ledger.models.base import Record, Scoped
from ledger.models.events import Event
from ledger.models.imports import Alias, Import
from ledger.models.jobs import Job
from ledger.models.renames import Rename

__all__ = ["Alias", "Attachment", "Event", "Import", "Job", "Record", "Rename", "Scoped"]

"""How old a sheet is against those on record for the same material."""

import datetime as dt
from functools import lru_cache

from facilities.models import Facility
from ledger import files
from materials.models import Material
from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.reading import read_sheet
from readers.datasheets.sheet import Sheet

_MOST_COMPARED = 4


def newer_on_record(facility: Facility, name: str, sheet: Sheet | None) -> dt.date | None:
    """The date of the material's newest sheet, if that is later than this one's."""
    if not (name and sheet and sheet.revised_on):
        return None
    versions = Material.current(facility).filter(material=name, source="manufacturer").exclude(data_sheet="")
    newest = dt.date.min
    for sha256 in versions.order_by("-id").values_list("data_sheet", flat=True)[:_MOST_COMPARED]:
        try:
            newest = max(newest, _revised_on(sha256) or newest)
        except (UnreadableSheet, OSError):
            continue
    return newest if newest > sheet.revised_on else None


@lru_cache(maxsize=1024)
def _revised_on(sha256: str) -> dt.date | None:
    return read_sheet(files.path_of(sha256).read_bytes()).revised_on

"""The answers that an import is read with: this upload's, over those that are remembered from earlier ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING

from imports.upload import Source
from ledger.models import Import

if TYPE_CHECKING:
    from facilities.models import Facility

Answers = Mapping[str, Mapping[str, str]]  # by table, then by the question's key

OF_SHEETS = ""  # in place of a table, for the answers about whole sheets and files
# These go by a heading, a shape or a word, and so hold for next month's file too. The others are about one file's rows.
_LASTING = ("column:", "shape:", "unread:", "chemical:", "cell:kind:")


def all_answers(facility: Facility, source: Source, answers: Answers) -> dict[str, dict[str, str]]:
    """Every table is among its keys."""
    found: dict[str, dict[str, str]] = defaultdict(lambda: dict(source.answers))
    earlier = Import.of(facility).filter(state=Import.State.IMPORTED).order_by("created")
    for given in () if source.is_export else earlier.values_list("answers", flat=True):
        for table, by_key in given.items():
            found[table] |= {key: answer for key, answer in by_key.items() if key.startswith(_LASTING)}
    for table in {*found, *answers}:
        found[table] |= {**source.answers, **answers.get(table, {})}
    return found

"""A row that looks like any other, and whose note alone says that it is a total."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from readers import totals_and_notes
from readers.cells import LEAVE_OUT, LeftOut
from readers.layouts.derived_amounts import figure_at
from readers.layouts.layout import Layout
from readers.problems import Faults, Question, Unreadable, quoted
from readers.sheets import Sheet, shown_text

NOTED_TOTALS = Question(
    "noted-totals",
    "Some rows have a note that calls them a total. What are they?",
    {LEAVE_OUT: "Sums of other rows: leave them out", "month": "A whole month's use", "read": "That day's use"},
)


@lru_cache(maxsize=4096)
def speaks_of_a_total(note: str) -> bool:
    return len(note) < 60 and totals_and_notes.is_total(note)


class NotedTotals:
    def __init__(self, sheet: Sheet, answers: Mapping[str, str]) -> None:
        self._sheet, self._answer = sheet, answers.get(NOTED_TOTALS.key)
        self._sums: dict[int, set[int]] = {}  # by a heading's row: the rows under it that add others up

    def settle(self, layout: Layout, number: int, records: list[dict[str, Any]]) -> None:
        """Raises LeftOut for a sum of other rows, and Faults where a person has to say."""
        note = records[0]["note"]
        if self._answer == "read":
            return
        if layout.first_row not in self._sums:
            self._sums[layout.first_row] = self._rows_that_add_up(layout)
        if self._answer == LEAVE_OUT or number in self._sums[layout.first_row]:
            raise LeftOut("a total, by its note")
        if self._answer == "month":
            for values in records:
                values["covers"] = "month"
        elif "covers" not in records[0] and not {"day", "daily", "shift", "job"} & set(note.lower().split()):
            cause = f"{quoted(note)} suggests that this is no one day's use: remove the row, or give it 'covers'"
            raise Faults({layout.places["note"][0]: Unreadable(cause, NOTED_TOTALS)})

    def _rows_that_add_up(self, layout: Layout) -> set[int]:
        """Those whose amount is the sum of several before it: of all, or of their day, line or product."""
        amounts = [place for place, name in layout.read_as.items() if name == "amount"]
        places = [layout.places[name][0] for name in ("date", "line", "material") if name in layout.places]
        groupings = [each for size in range(4) for each in itertools.combinations(places, size)]
        since: dict[tuple[object, ...], list[Decimal]] = defaultdict(list)  # since the last total of that grouping
        whole: dict[tuple[object, ...], Decimal] = defaultdict(Decimal)
        found = set()
        for number, cells in itertools.islice(enumerate(self._sheet.rows(), 1), layout.last_row, None):
            if len(cells) <= max(layout.places["note"][0], *places):
                cells = cells + [""] * len(layout.headings)
            amount = sum((figure_at(cells, place) or Decimal(0) for place in amounts), Decimal(0))
            keys = [(grouping, *(shown_text(cells[place]) for place in grouping)) for grouping in groupings]
            if not speaks_of_a_total(shown_text(cells[layout.places["note"][0]])):
                for key in keys if amount else ():
                    since[key].append(amount)
                    whole[key] += amount
            elif fitting := [
                k
                for k in keys
                if (len(since[k]) > 1 and sum(since[k]) == amount) or (not since[k] and whole[k] == amount)
            ]:
                found.add(number)
                for key in fitting:
                    since[key] = []
        return found

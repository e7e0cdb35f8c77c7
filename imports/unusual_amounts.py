"""Amounts far above what a line usually takes: often a slipped decimal mark or the wrong unit."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from ledger.tables import Table
from readers.problems import Problem
from readers.sheet_rows import Row
from rulebook.chemistry.units import VOLUME_UNITS, in_base_unit

if TYPE_CHECKING:
    from facilities.models import Facility

_SAMPLE = 500  # amounts kept for each line and unit
_FEWEST = 5  # below this nothing is usual for a line
_LARGEST = 20  # rows kept for each line and unit
_HISTORY = 3000
_TIMES = 8
_FEW_GRAMS = 60


class UnusualAmounts:
    """Judges by the latest entries on record and the file's own, in bounded memory."""

    def __init__(self, facility: Facility, table: Table) -> None:
        self._samples: dict[tuple[str, str], list[Decimal]] = defaultdict(list)
        self._largest: dict[tuple[str, str], list[tuple[Decimal, int, int, Row]]] = defaultdict(list)
        stored: QuerySet[Any] = table.model.current(facility)
        for line, unit, amount in stored.order_by("-date").values_list("line", "unit", "amount")[:_HISTORY]:
            self._samples[line, unit].append(amount)

    def see(self, row: Row) -> None:
        if row.values.get("covers") == "month":
            return
        key, amount = (row.values["line"], row.values["unit"]), row.values["amount"]
        largest = self._largest[key]
        if len(sample := self._samples[key]) < _SAMPLE:
            sample.append(amount)
        if len(largest) < _LARGEST:
            heapq.heappush(largest, (amount, row.number, id(row), row))
        elif amount > largest[0][0]:
            heapq.heapreplace(largest, (amount, row.number, id(row), row))

    def warnings(self) -> Iterator[Problem]:
        sizes: dict[tuple[str, bool], list[Decimal]] = defaultdict(list)
        for (line, unit), sample in self._samples.items():
            sizes[line, unit in VOLUME_UNITS] += [in_base_unit(amount, unit) for amount in sample]
        for (line, unit), largest in self._largest.items():
            usual = sorted(sizes[line, unit in VOLUME_UNITS])
            if unit == "g" and max(largest)[0] < _FEW_GRAMS:
                amount, number, _, row = max(largest)
                cause = f"{amount:,f} g was read as grams, and is the most on {line}: if g means gallons, write gal"
                yield row.source.problem(cause, number, row.source.place_of("amount"))
            if len(usual) < _FEWEST:
                continue
            most = usual[(len(usual) - 1) * 9 // 10]
            for amount, number, _, row in sorted(largest, key=lambda kept: kept[1]):
                if in_base_unit(amount, unit) > most * _TIMES:
                    size = f"{most:,.1f} {'gal' if unit in VOLUME_UNITS else 'lb'}"
                    cause = (
                        f"{amount:,f} {unit} is far above what is usual on {line}, where most entries are {size} or "
                        f"less"
                    )
                    yield row.source.problem(cause, number, row.source.place_of("amount"))

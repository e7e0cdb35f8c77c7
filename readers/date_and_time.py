"""A table with one column for a moment, read from a sheet that gives its date and its time of day apart."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from readers.clocks import CLOCK_WORDS, clock_named
from readers.sheets import ROWS_SEARCHED, Sheet, shown_text

_TIME_OF_DAY = re.compile(r"\d\d?(:| ?[ap]\.?m)", re.IGNORECASE)
_MILITARY = re.compile(r"(\d\d?)([0-5]\d)")
_DATE = re.compile(r"(?:(start|end|stop|reading|log) )?date")
_TIME = re.compile(r"(?:(start|end|stop|reading|log) )?time|(start|end|stop|from|to)")
_SIDES = {"start": "start", "from": "start", "end": "end", "stop": "end", "to": "end"}


def with_date_in_time(sheet: Sheet) -> Sheet:
    """Under “Date” and “Time”, or “Start” and “End”, each time of day takes its date, and the date is blanked."""

    def rows() -> Iterator[list[str]]:
        remaining = sheet.rows()
        for cells in islice(remaining, ROWS_SEARCHED):
            if pairs := _pairs(cells):
                zones = {time: f" ({zone})" for time, date in pairs.items() if (zone := clock_named(cells[date]))}
                yield ["" if at in pairs.values() else cell + zones.get(at, "") for at, cell in enumerate(cells)]
                yield from (_joined(row, pairs) for row in remaining)
                return
            yield cells
        yield from remaining

    return replace(sheet, rows=rows)


def _pairs(cells: list[str]) -> dict[int, int]:
    """For each column of times, its column of dates."""
    names = [CLOCK_WORDS.sub("", shown_text(cell).lower().partition("(")[0]).strip(" _") for cell in cells]
    dates = {_SIDES.get(found[1], ""): at for at, name in enumerate(names) if (found := _DATE.fullmatch(name))}
    times = {at: _SIDES.get(m[1] or m[2], "") for at, name in enumerate(names) if (m := _TIME.fullmatch(name))}
    return {at: dates.get(side, min(dates.values())) for at, side in times.items()} if dates else {}


def _joined(cells: list[str], pairs: dict[int, int]) -> list[str]:
    joined = list(cells)
    for time, date in pairs.items():
        if len(cells) <= max(date, time) or not (clock := shown_text(cells[time])):
            continue
        if clock.isdigit() and (found := _MILITARY.fullmatch(clock)):
            clock = f"{found[1]}:{found[2]}"
        if _TIME_OF_DAY.match(clock):
            joined[time] = f"{shown_text(cells[date]).removesuffix(' 00:00:00')} {clock}"
        joined[date] = ""
    return joined

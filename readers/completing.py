"""What a table's rows do not say themselves: it is taken from an answer, from their headings, or from the titles."""

import datetime as dt
import itertools
import re
import statistics
from collections.abc import Iterator
from contextlib import suppress

from readers.block import Block
from readers.cells import Cells
from readers.dates import BARE_DAY, WholeMonth, is_first_or_last, month_alone, read_date, read_month
from readers.layouts.derived_amounts import counts_stock
from readers.problems import Question, Unreadable, quoted
from readers.sheets import Sheet, own_text
from readers.titles import basis_named, unit_of_use

ONLY_LINE = "Main line"  # for a plant whose workbook names none
COVERS = Question(
    "covers",
    "Does each amount cover one day, or a longer time?",
    {"month": "A longer time: count it toward its month", "day": "The one day"},
)

Remark = str | Unreadable  # a notice, or a problem


def complete(block: Block, sheet: Sheet) -> Iterator[Remark]:
    layout, setting = block.layout, block.setting
    given = layout.given | {"unit"} | ({"amount"} if layout.has_balance else set())
    given |= (
        {"date"} if "month" in given else {"cas"} if "name" in given and setting.headings.is_chemical_list else set()
    )
    yield from _take_the_month(block, sheet)
    for name in setting.headings.columns:
        if name in setting.headings.required and name not in given:
            yield _for_every_row(block, sheet, name)
    _read_part_headings(block, sheet)
    if setting.headings.is_log and "unit" not in setting.titles.stated:  # a footnote may give it
        notes = (texts[0] for _, cells in layout.sample if len(texts := [*filter(None, map(own_text, cells))]) == 1)
        if len(units := set(map(unit_of_use, notes)) - {""}) == 1:
            setting.titles.stated["unit"] = units.pop()
    if setting.headings.is_log and "covers" in setting.headings.columns and "covers" not in given:
        yield from _covers(block, sheet)
    for place in layout.places.get("parts", ()):
        if basis := basis_named(layout.label(place)) or basis_named(setting.titles.stated.get("basis", "")):
            block.fixed["basis"] = basis


def _month_question(sheet: Sheet) -> Question:
    text = f"Which month is {sheet.name or 'this file'} for, or does it start with? Type it as 2025-03."
    return Question(f"month:{sheet.name}", text, typed=True)


def _take_the_month(block: Block, sheet: Sheet) -> Iterator[Remark]:
    titles, question = block.setting.titles, _month_question(sheet)
    if answer := block.setting.answers.get(question.key):
        try:
            titles.year, titles.month = read_month(answer).timetuple()[:2]
            titles.first_year, titles.day = titles.year, None
        except Unreadable as fault:
            yield Unreadable(str(fault), question)


def _for_every_row(block: Block, sheet: Sheet, name: str) -> Remark:
    setting, column = block.setting, block.columns[name]
    key, known = f"fixed:{sheet.name}:{name}", sorted(set(setting.names.get(column.refers_to, {}).values()))
    text = setting.answers.get(key) or (name != block.measured and setting.titles.stated.get(name))
    dispute = setting.titles.disputes.get(name)
    if not text and name == "date" and setting.headings.is_log and (remark := _date_from_titles(block, sheet)):
        return remark
    if not text and not dispute and column.refers_to == "line":
        is_first = not known and "line" in setting.creates
        text = sheet.line or (known[0] if len(known) == 1 else ONLY_LINE * is_first)
    options = {name: name for name in known} or dict(column.choices)
    where = f"of sheet {sheet.name}" if sheet.name else "of this file"
    question = Question(key, f"Which {name} holds for every row {where}?", options, typed=not options)
    try:
        if not text:
            said = f", and the sheet's name and titles differ: {dispute}" if dispute else ""
            raise Unreadable(f"the required column '{name}' is missing{said}")
        block.fixed[column.field_name] = Cells(column, setting).read(text)
    except Unreadable as fault:
        is_unknown_name = column.refers_to and fault.question and key not in setting.answers
        return Unreadable(
            str(fault), fault.question if is_unknown_name else None if name == block.measured else question
        )
    return f"{quoted(text)} was taken as the {name} of the rows below it"


def _date_from_titles(block: Block, sheet: Sheet) -> Remark:
    """A sheet with no dates is for the day or the month that its name or its title gives."""
    titles = block.setting.titles
    if titles.day:
        block.fixed["date"] = titles.day
        return f"{titles.day} was taken as the date of the rows below it"
    if titles.year and titles.month:
        block.fixed["date"] = month = WholeMonth.of(titles.year, titles.month)
        return f"its amounts were taken as the totals of {month:%B %Y}"
    if titles.month or titles.disputes.keys() & {"month", "year"}:
        return _no_month(block, sheet, "the sheet is for a month of no known year")
    return ""


def _no_month(block: Block, sheet: Sheet, cause: str) -> Unreadable:
    cause += ": name the month and year above the heading"
    if block.setting.titles.disputes.keys() & {"month", "year"}:
        cause = "the sheet's name and titles give different months or years: mend the wrong one"
    return Unreadable(cause, _month_question(sheet))


def _read_part_headings(block: Block, sheet: Sheet) -> None:
    """A fault in a heading matters only once there is an amount under it, so it is kept for then."""
    titles, months = block.setting.titles, _months_across(block, sheet)
    for index, part in enumerate(block.layout.parts):
        values: dict[str, object] = {}
        for name, text in part.stated.items():
            try:
                if name == "month":
                    values["date"] = months[index]
                elif name == "date" and "month" in block.layout.places and BARE_DAY.fullmatch(text):
                    values["day"] = text
                elif name in block.columns and name != "year":
                    values[name] = Cells(block.columns[name], block.setting, heading=text).read(text)
            except Unreadable as fault:
                is_undated = name == "date" and not (titles.year and titles.month)
                values[name] = (
                    _no_month(block, sheet, f"{quoted(text)} is a day of no known month") if is_undated else fault
                )
        block.part_values[index] = values


def _months_across(block: Block, sheet: Sheet) -> dict[int, WholeMonth | Unreadable]:
    """By part. Months with no year run on from one that has it, or from the titles."""
    named: dict[int, tuple[int | None, int]] = {}
    for index, part in enumerate(block.layout.parts):
        if text := part.stated.get("month"):
            year, month = month_alone(text) or read_date(text).timetuple()[:2]
            named[index] = year or int(part.stated.get("year", 0)) or None, month
    in_order = [month for _, month in named.values()]
    turns = [0, *itertools.accumulate(after < before for before, after in itertools.pairwise(in_order))]
    titles = block.setting.titles
    is_answered = _month_question(sheet).key in block.setting.answers
    is_repeated = any(part.stated.keys() - {"month", "year"} for part in block.layout.parts)  # for each booth, say
    if is_repeated and in_order == sorted(set(in_order)) * (turns[-1] + 1):
        turns = [0] * len(turns)
    first = titles.first_year if turns[-1] or is_answered else titles.year
    found: dict[int, WholeMonth | Unreadable] = {}
    firsts = [year - turn for (year, _), turn in zip(named.values(), turns, strict=False) if year]
    for (index, (year, month)), turn in zip(named.items(), turns, strict=False):
        if start := firsts[0] if firsts else first:
            found[index] = WholeMonth.of(year or start + turn, month)
        else:
            found[index] = _no_month(block, sheet, f"{quoted(block.layout.parts[index].stated['month'])} has no year")
    return found


def _covers(block: Block, sheet: Sheet) -> Iterator[Remark]:
    """Whole dates may still stand for months. Taken for a day's use, a month's would pass a daily limit unearned."""
    layout, titles = block.layout, block.setting.titles
    if answer := block.setting.answers.get(COVERS.key):
        block.fixed["covers"] = answer
        return
    is_stock, date = counts_stock(layout), block.fixed.get("date")
    if layout.is_record_set or type(date) is WholeMonth:
        return
    days = [date] if date else _days(block, sheet)
    gaps = [(after - before).days for before, after in itertools.pairwise(days)]
    is_sparse = bool(days) and len({(day.year, day.month) for day in days}) == len(days) and min(gaps, default=31) > 20
    is_on_ends = all(map(is_first_or_last, days))
    labels = " ".join(layout.label(at) for at, name in layout.read_as.items() if name in ("date", "amount")).lower()
    period = next((word for word in ("week", "month") if word in labels.replace("of month", "")), titles.period)
    is_monthly = (
        len(days) > 1 or is_on_ends or period == "month"
        if is_stock
        else is_on_ends and (len(days) > 2 or period == "month")
    )
    if is_sparse and period != "week" and is_monthly:
        block.fixed["covers"] = "month"
        yield "its amounts were taken as months' totals, and not as one day's use"
    elif (
        (is_stock or period == "week")
        and days
        and statistics.median(gaps or [7 * (bool(date) or "added" in layout.given)]) >= 7
    ):
        yield Unreadable(
            "its amounts seem to cover more than a day each: add a column 'covers', with day or month", COVERS
        )


def _days(block: Block, sheet: Sheet) -> list[dt.date]:
    """The distinct dates of the table, as far as it takes to see that they are not one a month."""
    found: set[dt.date] = set()
    for place in block.layout.places.get("date", ()):
        seen = set()
        for cells in itertools.islice(sheet.rows(), block.layout.last_row, None):
            if place < len(cells) and cells[place] not in seen and re.search(r"\d", own_text(cells[place])):
                seen.add(cells[place])
                with suppress(Unreadable):
                    found.add(
                        read_date(own_text(cells[place]), order=block.setting.conventions.date_order(cells[place]))
                    )
                if len(found) > len({(day.year, day.month) for day in found}) + 6:
                    break
    return sorted(found)

"""Each column, sheet and file that an import did not read, once, with what can be said about it."""

from collections.abc import Iterator
from typing import Any

from imports.answers import OF_SHEETS
from imports.loading import Loading
from imports.table_load import TableLoad
from readers.headings import IGNORED
from readers.layouts.layout import Layout
from readers.sheets import Sheet

Item = dict[str, Any]

_HARMLESS = "It seems to change no amount or figure."


def unread_items(loading: Loading) -> list[Item]:
    items: dict[tuple[str, str], Item] = {}
    for unread in loading.contents.unread:
        item = {
            "table": OF_SHEETS,
            "key": unread.key,
            "what": unread.what,
            "label": unread.sheet or unread.file,
            "samples": list(unread.samples),
            "why": unread.why,
            "blocking": unread.is_blocking,
            "options": list(unread.question.options.items()),
            "answer": unread.answer,
        }
        _add(items, item, unread.sheet or unread.file)
    for load in loading.read:
        for sheet, layout in load.findings.layouts:
            for item in _columns(load, sheet, layout):
                _add(items, item, sheet.label or sheet.file)
    return list(items.values())


def _add(items: dict[tuple[str, str], Item], item: Item, sheet: str) -> None:
    known = items.setdefault((item["table"], item["key"]), item | {"sheets": []})
    known["samples"] = known["samples"] or item["samples"]
    if item["blocking"] and not known["blocking"]:
        known |= item
    if sheet not in known["sheets"]:
        known["sheets"].append(sheet)


def _columns(load: TableLoad, sheet: Sheet, layout: Layout) -> Iterator[Item]:
    headings = load.reader.headings
    causes = {p.question.key: p.cause for p in load.findings.problems if p.question}
    free = {
        name: column.label
        for name, column in headings.columns.items()
        if name not in layout.places or name in headings.helpers
    }
    for place in sorted({*layout.unread, *layout.answers}):
        key, answer = layout.key(place), layout.answers.get(place, "")
        question = load.findings.questions.get(key)
        if sheet.taken and headings.is_product_list and not (question or answer):
            continue  # it is listed with the log that shares the sheet
        options = {IGNORED: "Leave it out"} | dict(question.options if question else {}) | free
        if answer:
            options.setdefault(answer, headings.columns[answer].label if answer in headings.columns else answer)
        yield {
            "table": load.table.name,
            "key": key,
            "what": "column",
            "label": layout.label(place),
            "samples": [text[:40] for text in dict.fromkeys(layout.column(place))][:3],
            "why": f"{causes[key]}."
            if key in causes
            else "It is read as you said."
            if answer not in ("", IGNORED)
            else _HARMLESS,
            "blocking": bool(question),
            "options": list(options.items()),
            "answer": answer,
        }


def derived_items(loading: Loading) -> list[Item]:
    found: dict[tuple[str, str], dict[str, None]] = {}
    for sheet in loading.contents.summaries:
        found[sheet.label or sheet.file, "It only sums up the other tables."] = {sheet.label or sheet.file: None}
    for load in loading.read:
        for sheet, layout in load.findings.layouts:
            for place, why in layout.derived.items():
                found.setdefault((layout.label(place), why), {})[sheet.label or sheet.file] = None
    return [{"label": label, "why": why, "sheets": list(sheets)} for (label, why), sheets in found.items()]

"""What a reading found, as plain data that is stored with the import and drawn by its page."""

import dataclasses
import datetime as dt
from typing import Any

from imports.loading import Loading
from imports.table_load import TableLoad
from ledger.sheets import cell_text
from readers.findings import MOST_KEPT
from readers.headings import IGNORED
from readers.problems import Problem
from readers.sheets import own_text
from readers.tables import SheetPlan

Report = dict[str, Any]

_MOST_SKIPPED = 1000


def report_of(loading: Loading, *, earlier: Report | None = None) -> Report:
    """Questions of the `earlier` report that have been answered stay, so that an answer can be changed."""
    loads = loading.read
    asked = {table["name"]: table["questions"] for table in (earlier or {}).get("tables", ())}
    filled = [load for load in loads if any(load.counts.values()) or any(load.findings.counts.values())]
    waiting = [load.table.name for load in loading.loads if load not in loads]
    notices = [*loading.source.notices, *(notice for load in loads for notice in load.findings.notices)]
    if waiting:
        notices.append(f"Not read until the problems are mended: {', '.join(waiting)}.")
    return {
        "tables": [_table(load, asked.get(load.table.name, [])) for load in filled or loads],
        "changes": loading.changes,
        "problems": [listed(problem) for problem in loading.problems[:MOST_KEPT]],
        "problem_count": loading.problem_count,
        "skipped": [listed(row) for load in loads for row in load.findings.skipped][:_MOST_SKIPPED],
        "skipped_count": sum(load.findings.counts["skipped"] for load in loads),
        "warnings": [listed(warning) for load in loads for warning in load.warnings],
        "notices": notices,
        "files": [{"name": kept.name, "sha256": about["sha256"]} for kept, about in loading.files if not kept.sha256],
    }


def refusal(problem: Problem) -> Report:
    """The report of files that could not even be opened."""
    return {"tables": [], "changes": 0, "problems": [listed(problem)], "problem_count": 1}


def listed(problem: Problem) -> dict[str, Any]:
    facts = {name: _storable(getattr(problem, name)) for name in ("file", "sheet", "column", "cause", "place")}
    return facts | {"row": problem.row, "cells": [_storable(cell)[:200] for cell in problem.cells[:60]]}


def _storable(text: str) -> str:
    return text.replace("\x00", "")  # PostgreSQL takes no NUL


def _table(load: TableLoad, earlier: list[dict[str, Any]]) -> dict[str, Any]:
    table, findings = load.table, load.findings
    fields = [field for field in table.fields if any(field in values for _, values in load.sample)]
    asked = [(question, findings.counts[key]) for key, question in findings.questions.items()]
    asked += [(question, 0) for question in load.offers]
    questions = {q.key: dataclasses.asdict(q) | {"options": list(q.options.items()), "rows": rows} for q, rows in asked}
    for question in earlier:
        if question["key"] in load.answers:
            questions.setdefault(question["key"], question | {"rows": 0})

    def shown(value: object) -> str:
        if isinstance(value, dt.datetime):
            return f"{value.astimezone(load.context.zone):%Y-%m-%d %H:%M}"
        return value if isinstance(value, str) else cell_text(value)

    return {
        "name": table.name,
        "title": table.title,
        "counts": load.counts,
        "headings": [table.fields[field].label for field in fields],
        "sample": [[where, *(shown(values.get(field)) for field in fields)] for where, values in load.sample],
        "sheets": [_sheet(plan) for plan in load.reader.plans],
        "questions": list(questions.values()),
    }


def _sheet(plan: SheetPlan) -> dict[str, Any]:
    layout, columns = plan.layout, []
    if layout:
        read_as = {place: name for name, places in layout.places.items() for place in places}
        below = [cells for number, cells in plan.top if number > layout.last_row]
        for place, heading in enumerate(layout.headings):
            texts = [text[:40] for cells in below if place < len(cells) and (text := own_text(cells[place]))]
            if (heading or texts) and place not in layout.days and place not in layout.additives:
                name = read_as.get(place, IGNORED)
                about = {
                    "key": layout.key(place),
                    "label": layout.label(place),
                    "examples": _storable(", ".join(texts[:2])),
                }
                columns.append(about | {"read_as": name, "unit": layout.units.get(name, "")})
    return {
        "file": plan.sheet.file,
        "name": plan.sheet.name,
        "key": plan.question.key,
        "left_out": plan.left_out,
        "heading_key": plan.heading_key,
        "heading_row": layout.first_row if layout else None,
        "headings": [_storable(heading) for heading in layout.headings] if layout else [],
        "days": len(layout.days) if layout else 0,
        "columns": columns,
    }

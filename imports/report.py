"""What a reading found, as plain data that is stored with the import and drawn by its page."""

import dataclasses
import datetime as dt
from typing import Any

from imports.loading import Loading
from imports.table_load import TableLoad
from imports.unread import derived_items, unread_items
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
    notices = [*loading.contents.notices, *(notice for load in loads for notice in load.findings.notices)]
    if waiting:
        notices.append(f"Not read until the problems are mended: {', '.join(waiting)}.")
    rows = [row for load in loads for row in load.findings.skipped]
    skipped = list({(row.file, row.sheet, row.row): row for row in rows}.values())  # two tables may share a sheet
    before = earlier or {}
    return {
        "found": loading.found.as_data(),
        "new_names": loading.new_names.as_data(loads, before.get("new_names", ())),
        "unread": unread_items(loading),
        "derived": derived_items(loading),
        "tables": [_table(load, asked.get(load.table.name, [])) for load in filled or loads],
        "changes": loading.changes,
        "problems": [listed(problem) for problem in loading.problems[:MOST_KEPT]],
        "problem_count": loading.problem_count,
        "skipped": [listed(row) for row in skipped[:_MOST_SKIPPED]],
        "skipped_count": sum(load.findings.counts["skipped"] for load in loads) - len(rows) + len(skipped),
        "warnings": [listed(warning) for load in loads for warning in load.warnings],
        "notices": notices,
        "files": [{"name": kept.name, "sha256": about["sha256"]} for kept, about in loading.files if not kept.sha256],
    }


def refusal(problem: Problem) -> Report:
    """The report of files that could not even be opened."""
    return {"tables": [], "changes": 0, "problems": [listed(problem)], "problem_count": 1}


def listed(problem: Problem) -> dict[str, Any]:
    facts: dict[str, Any] = {name: getattr(problem, name) for name in ("file", "sheet", "column", "cause", "place")}
    facts["question"] = problem.question.key if problem.question else ""
    facts["answers"] = list(problem.question.options)[:12] if problem.question else []
    return facts | {"row": problem.row, "cells": [cell[:200] for cell in problem.cells[:60]]}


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
        read_as = layout.read_as
        own = {place for part in layout.parts if not part.is_main for ats in part.places.values() for place in ats}
        below = [cells for number, cells in plan.top if number > layout.last_row]
        for place, heading in enumerate(layout.headings):
            texts = [text[:40] for cells in below if place < len(cells) and (text := own_text(cells[place]))]
            if (heading or texts) and place not in own and place not in layout.taken:
                name = read_as.get(place, IGNORED)
                about = {
                    "key": layout.key(place),
                    "label": layout.label(place),
                    "examples": ", ".join(texts[:2]),
                }
                columns.append(about | {"read_as": name, "unit": layout.units.get(place, "")})
    return {
        "file": plan.sheet.file,
        "name": plan.sheet.name,
        "key": plan.question.key,
        "left_out": plan.left_out,
        "heading_key": plan.heading_key,
        "heading_row": layout.first_row if layout else None,
        "headings": layout.headings if layout else [],
        "days": sum("date" in part.stated for part in layout.parts) if layout else 0,
        "columns": columns,
    }

"""Uploading files, and answering what the reader asks about them."""

import re
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from imports.sources import importable
from ledger.models import Import
from ledger.tables import TABLES
from readers.files import SUFFIXES
from readers.headings import IGNORED
from readers.sheets import MOST_BYTES
from readers.tables import READ, SKIP

_MOST_FIELDS = 500


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> "list[UploadedFile[bytes]]":
        files = [super(_FilesField, self).clean(file) for file in data or [None]]
        if sum(file.size for file in files) > MOST_BYTES:
            raise forms.ValidationError(f"The limit is {MOST_BYTES >> 20} MB at a time. Split it, or zip it.")
        return files


class UploadForm(forms.Form):
    files = _FilesField(  # type: ignore[assignment]  # Django takes fields off the class
        label="File",
        help_text=f"XLSX, XLS, ODS, CSV or text, up to {MOST_BYTES >> 20} MB. Or a record set: its zip, or its files.",
        widget=_ManyFiles({"accept": ",".join([*SUFFIXES, ".zip"])}),
    )
    table = forms.ChoiceField(
        label="What it holds",
        required=False,
        choices=lambda: [
            ("", "Go by its names and headings"),
            *sorted(((t.name, t.title) for t in importable()), key=lambda c: c[1]),
        ],
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(label="Reason", max_length=2000)


@dataclass
class Group:
    """The form's fields for one table."""

    report: dict[str, Any]
    questions: list[list[forms.BoundField]] = field(default_factory=list)  # a choice, a typed answer, or both
    sheets: list[tuple[dict[str, Any], forms.BoundField | None, forms.BoundField]] = field(default_factory=list)
    columns: list[tuple[dict[str, Any], forms.BoundField]] = field(default_factory=list)


class AnswersForm(forms.Form):
    """Built from the import's report. Only what a person changes becomes an answer."""

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any = None, *, staged: Import) -> None:
        super().__init__(data, initial={"revision": staged.revision})
        self.staged = staged
        self._keys: dict[str, tuple[str, str]] = {}  # by field: its table, and the key that it answers
        self.groups = [self._group(table) for table in staged.report.get("tables", ())]

    def _add(self, table: str, key: str, added: forms.Field) -> forms.BoundField:
        name = f"answer-{len(self._keys)}"
        added.required = False
        self.fields[name], self._keys[name] = added, (table, key)
        return self[name]

    def _group(self, report: dict[str, Any]) -> Group:
        group, table = Group(report), report["name"]
        # The rest come up as these are answered: Django takes only so many fields in one request.
        shown = (question for question in report["questions"] if len(self.fields) < _MOST_FIELDS)
        group.questions = [self._question(table, question) for question in shown]
        asked = {question["key"] for question in report["questions"]}
        targets = [(IGNORED, "Not read"), *((column.name, column.label) for column in TABLES[table].columns)]
        for sheet in report["sheets"]:
            choices, is_read = [(READ, "Read"), (SKIP, "Leave out")], SKIP if sheet["left_out"] else READ
            use = forms.ChoiceField(label=f"Sheet {sheet['name']}", choices=choices, initial=is_read)
            row = forms.IntegerField(label=f"Heading row {sheet['name']}", min_value=1, initial=sheet["heading_row"])
            chosen = self._add(table, sheet["key"], use) if sheet["name"] and sheet["key"] not in asked else None
            group.sheets.append((sheet, chosen, self._add(table, sheet["heading_key"], row)))
            for column in () if sheet["left_out"] else sheet["columns"]:
                if column["key"] not in asked:
                    asked.add(column["key"])
                    target = forms.ChoiceField(
                        label=f"Read {column['label']} as", choices=targets, initial=column["read_as"]
                    )
                    group.columns.append((column, self._add(table, column["key"], target)))
        return group

    def _question(self, table: str, question: dict[str, Any]) -> list[forms.BoundField]:
        key, options, fields = question["key"], dict(question["options"]), []
        answer = self.staged.answers.get(table, {}).get(key, "")
        rows = f"{question['rows']:,} {'row' if question['rows'] == 1 else 'rows'}" if question["rows"] else ""
        if options:
            choices = [("", "Choose" if question["rows"] or answer else "As read"), *options.items()]
            initial = answer if answer in options else ""
            choice = forms.ChoiceField(label=question["text"], choices=choices, initial=initial, help_text=rows)
            fields.append(self._add(table, key, choice))
        # Several cells with the same spreadsheet error do not hold the same figure.
        if question["typed"] and not (re.match(r"cell:\w+:(#|Err:)", key) and question["rows"] > 1):
            kind = key.split(":")[1] if key.startswith("name:") else ""
            label = f"Or another {kind}" if kind else "Or type it" if options else question["text"]
            widget = forms.TextInput({"list": f"names-{kind}"} if kind else {})
            initial = "" if answer in options else answer
            fields.append(
                self._add(table, key, forms.CharField(label=label, max_length=200, initial=initial, widget=widget))
            )
        return fields

    def clean_revision(self) -> int:
        if self.cleaned_data["revision"] != self.staged.revision:
            raise forms.ValidationError("The files have been read again since this page was opened. Look once more.")
        return self.staged.revision

    @property
    def changed(self) -> list[str]:
        return [name for name in self._keys if self.add_prefix(name) in self.data and name in self.changed_data]

    def answers(self) -> dict[str, dict[str, str]]:
        """The earlier answers with these changes. A typed answer beats a chosen one, and a blank takes one back."""
        answers = {table: dict(given) for table, given in self.staged.answers.items()}
        for name in sorted(self.changed, key=lambda name: bool(self.cleaned_data[name])):
            table, key = self._keys[name]
            if value := self.cleaned_data[name]:
                answers.setdefault(table, {})[key] = str(value)
            else:
                answers.get(table, {}).pop(key, None)
        return answers

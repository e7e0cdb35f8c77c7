"""Uploading files, and answering what the reader asks about them."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django import forms
from django.core.files.uploadedfile import UploadedFile

from facilities.forms.people import NewFacilityForm
from imports.sources import importable
from ledger.models import Import
from ledger.tables import TABLES
from readers.cells import LEAVE_OUT, NEW
from readers.files import SUFFIXES
from readers.headings import IGNORED, Headings
from readers.sheets import MOST_BYTES
from readers.tables import READ, SKIP

Item = dict[str, Any]  # a part of the import's report

_MOST_FIELDS = 800  # Django takes 1,000 in one request; further questions come up as these are answered


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=_ManyFiles({"accept": ",".join([*SUFFIXES, ".zip"])}), **options)

    def clean(self, data: Any, initial: Any = None) -> "list[UploadedFile[bytes]]":
        files = list(filter(None, [super(_FilesField, self).clean(file) for file in data or [None]]))
        if sum(file.size for file in files) > MOST_BYTES:
            raise forms.ValidationError(f"The limit is {MOST_BYTES >> 20} MB at a time. Split it, or zip it.")
        return files


class UploadForm(forms.Form):
    files = _FilesField(  # type: ignore[assignment]  # Django takes fields off the class
        label="File",
        help_text=f"XLSX, XLS, ODS, CSV or text, up to {MOST_BYTES >> 20} MB. You can choose several, or a zip.",
    )
    table = forms.ChoiceField(
        label="What it holds",
        required=False,
        choices=lambda: [
            ("", "Go by its names and headings"),
            *sorted(((t.name, t.title) for t in importable()), key=lambda c: c[1]),
        ],
    )


class WorkbookForm(NewFacilityForm):
    """A new facility, with the files that it keeps its records in today."""

    files = _FilesField(  # type: ignore[assignment]
        label="Your workbook",
        required=False,
        help_text="XLSX, XLS, ODS or CSV, as it is. You can choose several files.",
    )

    def clean_files(self) -> "list[UploadedFile[bytes]]":
        if "read" in self.data and not self.cleaned_data["files"]:
            raise forms.ValidationError("Choose your workbook, or add the facility without one.")
        return [] if "without" in self.data else list(self.cleaned_data["files"])


class ReasonForm(forms.Form):
    reason = forms.CharField(label="Reason", max_length=2000)


class Asked(NamedTuple):
    """A question, an unread part of a file or a new name. It has a choice, a typed answer, or both."""

    about: Item
    fields: list[forms.BoundField]
    is_open: bool  # it holds the import up


@dataclass
class Group:
    """The form's fields for how one table was read."""

    report: Item
    sheets: list[tuple[Item, forms.BoundField | None, forms.BoundField | None]] = field(default_factory=list)
    columns: list[tuple[Item, forms.BoundField]] = field(default_factory=list)


class AnswersForm(forms.Form):
    """Built from the import's report. Only what a person changes becomes an answer, and one may be sent by itself."""

    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any = None, *, staged: Import) -> None:
        super().__init__(data, initial={"revision": staged.revision})
        self.staged, report = staged, staged.report
        self._keys: dict[str, tuple[str, str]] = {}  # by field: its table, and the key that it answers
        self._asked: set[tuple[str, str]] = set()
        tables, names = report.get("tables", ()), report.get("new_names", ())
        self.unread = [self._unread(item) for item in report.get("unread", ()) if self._is_fresh(item["table"], item)]
        doubtful = [item for item in names if item["similar"] or item["answer"]]
        self.misspellings = [self._new_name(item) for item in doubtful if self._is_fresh(item["table"], item)]
        self._asked |= {(item["table"], item["key"]) for item in names}
        self.questions = [
            self._question(table["name"], question)
            for table in tables
            for question in table["questions"]
            if self._is_fresh(table["name"], question)
        ]
        self.groups = [self._group(table) for table in tables]
        plain = [item for item in names if item not in doubtful]
        self.other_names = [self._other_name(item) for item in plain[: max(0, _MOST_FIELDS - len(self.fields))]]

    def _is_fresh(self, table: str, item: Item, key: str = "key") -> bool:
        """Each key is asked once, however many sheets it stands for."""
        asked = table, item[key]
        is_fresh = asked not in self._asked and len(self.fields) < _MOST_FIELDS
        self._asked.add(asked)
        return is_fresh

    def _answer(self, table: str, item: Item, key: str = "key") -> str:
        return str(self.staged.answers.get(table, {}).get(item[key]) or item.get("answer") or "")

    def _add(self, table: str, key: str, added: forms.Field) -> forms.BoundField:
        """A field has the same name from one reading to the next."""
        name = "answer-" + hashlib.sha256(repr((table, key, type(added).__name__)).encode()).hexdigest()[:12]
        added.required = False
        self.fields[name], self._keys[name] = added, (table, key)
        return self[name]

    def _choice(self, table: str, item: Item, label: str, choices: Sequence[Any], otherwise: str = "") -> Any:
        """How it is read now is always on the list, or a browser would send the first choice as an answer."""
        if otherwise and otherwise not in dict(choices):
            choices = [*choices, (otherwise, otherwise.replace("_", " ").capitalize())]
        answer = self._answer(table, item)
        initial = answer if answer in dict(choices) else otherwise
        return self._add(table, item["key"], forms.ChoiceField(label=label, choices=choices, initial=initial))

    def _unread(self, item: Item) -> Asked:
        """The reader's own guesses come first, and a column of the record set goes by its label."""
        answer, options = self._answer(item["table"], item), dict(item["options"])
        problem = self._example(item["key"]) or {}
        likely = {value: options[value] for value in problem.get("answers", ()) if value in options}
        choices = [*([] if answer else [("", "Choose")]), *(likely | options).items()]
        choice = self._choice(item["table"], item, f"The {item['what']} “{item['label']}”", choices)
        why = re.sub(r"\w+_\w+", lambda name: f"“{options[name[0]]}”" if name[0] in options else name[0], item["why"])
        return Asked(item | {"why": why}, [choice], item["blocking"] and not answer)

    def _example(self, key: str) -> Item | None:
        return next((each for each in self.staged.report.get("problems", ()) if each.get("question") == key), None)

    def _other_name(self, item: Item) -> Asked:
        """A product's number is nothing like its name, so any new name can be matched to another."""
        widget = forms.TextInput(
            {"list": f"names-{item['kind']}", "placeholder": f"Leave blank for a new {item['kind']}"}
        )
        typed = forms.CharField(label=f"“{item['name']}” is the same as", max_length=200, widget=widget)
        return Asked(item, [self._add(item["table"], item["key"], typed)], False)

    def _new_name(self, item: Item) -> Asked:
        names = dict.fromkeys([*item["similar"], self._answer(item["table"], item)])
        same = [(name, f"The same as “{name}”") for name in names if name not in ("", NEW, LEAVE_OUT)]
        choices = [(NEW, f"A new {item['kind']}"), *same, (LEAVE_OUT, "Leave its rows out")]
        return Asked(item, [self._choice(item["table"], item, f"“{item['name']}” is", choices, NEW)], False)

    def _question(self, table: str, question: Item) -> Asked:
        key, options, fields = question["key"], dict(question["options"]), []
        answer = self._answer(table, question)
        if options:
            choices = [("", "Choose" if question["rows"] or answer else "As read"), *options.items()]
            fields.append(self._choice(table, question, question["text"], choices))
        # Several cells with the same spreadsheet error do not hold the same figure.
        if question["typed"] and not (re.match(r"cell:\w+:(#|Err:)", key) and question["rows"] > 1):
            kind = key.split(":")[1] if key.startswith("name:") else ""
            label = f"Or another {kind}" if kind else "Or type it" if options else question["text"]
            widget = forms.TextInput({"list": f"names-{kind}"} if kind else {})
            initial = "" if answer in options else answer
            fields.append(
                self._add(table, key, forms.CharField(label=label, max_length=200, initial=initial, widget=widget))
            )
        return Asked(question | {"example": self._example(key)}, fields, bool(question["rows"]))

    def _group(self, report: Item) -> Group:
        group, table = Group(report), report["name"]
        columns = Headings(table, TABLES[table].columns).columns.values()
        targets = [(IGNORED, "Not read"), *((column.name, column.label) for column in columns)]
        for sheet in report["sheets"]:
            use = row = None
            if sheet["name"] and self._is_fresh(table, sheet):
                choices = [(READ, "Read"), (SKIP, "Leave out")]
                use = self._choice(table, sheet, f"Sheet {sheet['name']}", choices, SKIP if sheet["left_out"] else READ)
            if self._is_fresh(table, sheet, "heading_key"):
                first = self._answer(table, sheet, "heading_key") or sheet["heading_row"]
                number = forms.IntegerField(label=f"Heading row {sheet['name']}", min_value=1, initial=first)
                row = self._add(table, sheet["heading_key"], number)
            group.sheets.append((sheet, use, row))
            for column in () if sheet["left_out"] else sheet["columns"]:
                if self._is_fresh(table, column):
                    label = f"Read {column['label']} as"
                    group.columns.append((column, self._choice(table, column, label, targets, column["read_as"])))
        return group

    def clean_revision(self) -> int:
        """The whole form must be that of the latest reading. An answer that is sent by itself carries no revision."""
        if self.cleaned_data["revision"] not in (self.staged.revision, *([] if "commit" in self.data else [None])):
            raise forms.ValidationError("The files have been read again since this page was opened. Look once more.")
        return self.staged.revision

    @property
    def open_count(self) -> int:
        return sum(asked.is_open for asked in (*self.unread, *self.questions))

    @property
    def undecided(self) -> list[Asked]:
        """What is not read, holds nothing up, and has not been dismissed."""
        return [each for each in self.unread if not each.is_open and not each.fields[0].initial]

    @property
    def dismissed(self) -> list[Asked]:
        return [each for each in self.unread if each.fields[0].initial == IGNORED]

    @property
    def unconfirmed(self) -> list[Asked]:
        return [each for each in self.misspellings if not self._answer(each.about["table"], each.about)]

    @property
    def problems(self) -> list[Item]:
        """Those that no answer on the page would settle."""
        keys = {asked.about["key"] for asked in (*self.unread, *self.questions) if asked.fields}
        return [problem for problem in self.staged.report.get("problems", ()) if problem.get("question") not in keys]

    def changes(self) -> dict[tuple[str, str], str]:
        """By table and key. A typed answer beats a chosen one, and a blank takes one back."""
        sent = [name for name in self._keys if name in self.data and name in self.changed_data]
        ordered = sorted(sent, key=lambda name: bool(self.cleaned_data[name]))
        dismissed = self.undecided if "dismiss" in self.data else []
        return {(each.about["table"], each.about["key"]): IGNORED for each in dismissed} | {
            self._keys[name]: str(self.cleaned_data[name] or "") for name in ordered
        }

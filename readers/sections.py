"""A label between the rows, such as “Waste shipped” or “Touch-up area”, may change what the rows below it are."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from readers import totals_and_notes
from readers.cells import Setting
from readers.dates import months_named
from readers.problems import Question, quoted
from readers.product_kinds import kind_of_type

_PURPOSE = re.compile(r"\b(waste|return(s|ed)?|dispos\w+|clean(ing|[- ]?up)|purge)\b", re.IGNORECASE)
_KIND = re.compile(r"^(thinner|reducer|solvent|hardener|catalyst|activator|adhesive|resin|gel ?coat|cleaner)s\b", re.I)
_CALENDAR = re.compile(r"\b(week|shift|page|continued|cont|\w+day|q[1-4])\b|\d[-/]\d", re.IGNORECASE)
_MOST_WORDS = 4


class Label(NamedTuple):
    row: int
    cause: str
    question: Question


class Sections:
    def __init__(self, sheet: str, setting: Setting) -> None:
        self._sheet, self._setting = sheet, setting
        self._titles: set[str] = set()
        self.chosen: dict[str, str] = {}  # by column name: what a person said of the rows from here on
        self.open: list[Label] = []  # these matter only if a record follows

    def title(self, number: int, text: str, given: Collection[str]) -> None:
        """A sheet's name, or text above its first heading, which may come again on each page."""
        self._titles.add(text)
        if not re.search(r"\band\b|&|,|usage|coating|paint", text, re.IGNORECASE):
            self._ask(number, text, self._keyword_column(text, given))

    def label(self, number: int, text: str, given: Collection[str], *, understood: bool) -> None:
        """`understood` says that it named a line or the like, which the titles have taken up."""
        names = list(self._keyword_column(text, given))
        is_plain = not (understood or names or text in self._titles or months_named(text) or _CALENDAR.search(text))
        if is_plain and not (kind_of_type(text) and text.lower().endswith("s")) and not totals_and_notes.is_note(text):
            columns = self._setting.headings.columns.values()
            names += [each.name for each in columns if each.required and each.refers_to and each.name not in given]
        self._ask(number, text, names)

    def _keyword_column(self, text: str, given: Collection[str]) -> Iterator[str]:
        headings = self._setting.headings
        name, words = ("kind", _KIND) if headings.is_product_list else ("purpose", _PURPOSE)
        if name in headings.columns and name not in given and (words.search(text) or name in self.chosen):
            yield name

    def _ask(self, number: int, text: str, names: Collection[str] | Iterator[str]) -> None:
        setting = self._setting
        for name in names if len(text.split()) <= _MOST_WORDS else ():
            column, key = setting.headings.columns[name], f"section:{self._sheet}:{number}:{name}"
            is_one_kind = name == "kind" and not re.search(r"\band\b|[&,/]", text)
            if not (answer := setting.answers.get(key) or (kind_of_type(text) if is_one_kind else "")):
                known = sorted(set(setting.names.get(column.refers_to, {}).values()))
                options = dict(column.choices) or {each: each for each in known}
                question = Question(key, f"Which {name} holds for the rows under {quoted(text)}?", options)
                cause = f"{quoted(text)} may give the rows under it another {name}: add a column headed '{name}'"
                self.open.append(Label(number, cause, question))
            if column.refers_to and answer:
                setting.titles.stated[name] = answer
            elif not column.refers_to:
                self.chosen[name] = answer or ""

"""Reading sheets as one table. This is the way in to the package.

reader = TableReader("usage", columns, open_sheets(path), names=known)
for row in reader: ...          # row.values, by field name and without blanks
reader.findings.problems        # if there are any, none of the rows may be stored
"""

import datetime as dt
import itertools
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from readers.cells import Setting
from readers.columns import Column, Kind
from readers.conventions import DAY_FIRST_HEADING, Conventions
from readers.date_and_time import with_date_in_time
from readers.dates import month_alone
from readers.findings import Findings
from readers.headings import Headings, Names
from readers.layouts.heading_rows import find_layout
from readers.layouts.layout import Layout
from readers.layouts.mapping import arrange
from readers.plausible import Plausible
from readers.problems import Problem, Question, UnreadableFile, dismissal
from readers.sheet_rows import Row, SheetRows
from readers.sheets import Numbered, Sheet, own_text
from readers.titles import Titles

READ, SKIP = "read", "skip"

_SUMMARY = re.compile(r"summary|totals?\b|pivot|chart|rolling|instructions|notes|read ?me|lists?\b|lookup", re.I)
_NOT_USE = re.compile(r"purchas|receipt|receiv|deliver|inventory|example|sample|forecast|budget|\bold\b", re.I)
_DATED = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


@dataclass
class SheetPlan:
    """How a sheet is going to be read."""

    sheet: Sheet
    top: list[Numbered]
    layout: Layout | None
    left_out: str = ""  # why, if it is
    doubt: str = ""  # why someone has to say whether it is read

    @property
    def question(self) -> Question:
        text = f"Should sheet {self.sheet.label} be read?"
        return Question(f"sheet:{self.sheet.label}", text, {READ: "Read it", SKIP: "Leave it out"})

    @property
    def heading_key(self) -> str:
        return f"heading:{self.sheet.label}"


class TableReader:
    """`answers` settles the questions of an earlier reading. Names of a kind that `names` holds must be among them,
    unless that kind is in `creates`. `are_sorted` says that each sheet is known to hold this table.
    """

    def __init__(
        self,
        table: str,
        columns: Sequence[Column],
        sheets: Sequence[Sheet],
        *,
        answers: Mapping[str, str] | None = None,
        names: Names | None = None,
        zone: dt.tzinfo | None = None,
        findings: Findings | None = None,
        creates: Collection[str] = (),
        are_sorted: bool = False,
    ) -> None:
        self.headings = Headings(table, columns, names)
        self.creates, self._are_sorted = creates, are_sorted
        self.answers, self.names, self.zone = answers or {}, names or {}, zone
        self.findings = findings or Findings()
        semicolons, workbook = any(s.delimiter == ";" for s in sheets), any(s.name for s in sheets)
        self.conventions = Conventions(self._survey, self.answers, semicolons=semicolons, workbook=workbook)
        self._plausible = Plausible(self.conventions, self.answers)
        self.plans: list[SheetPlan] = []
        self._sheets = list(map(with_date_in_time, sheets)) if self.headings.has_times else sheets

    @property
    def is_record_set(self) -> bool:
        layouts = (find_layout(sheet.top(), self.headings) for sheet in self._sheets)
        return all(layout and layout.is_record_set for layout in layouts)

    def __iter__(self) -> Iterator[Row]:
        try:
            self.plans = self._plan()
            self.conventions.headed_day_first = any(map(_is_headed_day_first, self.plans))
            yield from self._rows()
        except UnreadableFile as error:
            self.findings.refuse(error.problem)
        for note in self.conventions.notes:
            self.findings.notice(f"{self._sheets[0].file}: {note}")

    def _plan(self) -> list[SheetPlan]:
        plans = [self._plan_sheet(sheet) for sheet in self._sheets]
        needed = self.headings.required
        fits = {id(plan): len(plan.layout.found & needed) if plan.layout else 0 for plan in plans}
        best = 0 if self._are_sorted else max(fits.values(), default=0)
        fullest = max((len(plan.layout.found) for plan in plans if plan.layout), default=0)
        if len(needed) <= 1 and not self._are_sorted:  # one word in a sheet of notes is enough to head such a table
            fits |= {id(plan): -1 for plan in plans if not plan.layout or len(plan.layout.found) < min(2, fullest)}
        for plan in plans:
            answer, fit = self.answers.get(plan.question.key), fits[id(plan)]
            answer = SKIP if dismissal(plan.sheet.name) in self.answers else answer
            if answer == SKIP:
                plan.left_out = "left out by choice"
            elif answer == READ or not plan.sheet.name:
                continue
            elif not any(own_text(cell) for _, cells in plan.top for cell in cells):
                plan.left_out = "it is empty"
            elif fit < best and (_SUMMARY.search(plan.sheet.name) or not _holds_dated_rows(plan, fit, best)):
                plan.left_out = f"it has no heading of the {self.headings.table} table"
            elif fit < best:
                plan.doubt = "it seems to hold records, but lacks the other sheets' heading: add that, or remove it"
            elif plan.sheet.hidden:
                plan.doubt = "it is hidden, yet seems to hold records: unhide it, or remove it"
            elif len(plans) > 1 and self.headings.is_log and _is_named_otherwise(plan):
                plan.doubt = "by its name it holds something other than usage: remove it, or rename it"
        return plans

    def _plan_sheet(self, sheet: Sheet) -> SheetPlan:
        plan = SheetPlan(sheet, sheet.top(), None)
        chosen = self.answers.get(plan.heading_key, "")
        plan.layout = find_layout(plan.top, self.headings, at=int(chosen) if chosen.isdecimal() else 0)
        if plan.layout:
            arrange(plan.layout, sheet, self.headings, self.answers)
        return plan

    def _rows(self) -> Iterator[Row]:
        prints: list[tuple[SheetPlan, set[int]]] = []
        if self.plans and all(plan.left_out for plan in self.plans):
            self.findings.refuse(Problem(self._sheets[0].file, "none of its sheets has anything to read"))
        for plan in self.plans:
            sheet = plan.sheet
            if plan.left_out:
                self.findings.skip(Problem(sheet.file, plan.left_out, sheet.name))
            elif plan.doubt:
                self.findings.refuse(Problem(sheet.file, plan.doubt, sheet.name, question=plan.question))
            elif plan.layout is None:
                wanted = ", ".join(name for name, column in self.headings.columns.items() if column.required)
                cause = (
                    f"no heading was found: a row above the records must name the columns, such as {wanted or 'name'}"
                )
                self.findings.refuse(Problem(sheet.file, cause, sheet.name, plan.top[0][0] if plan.top else 0))
            else:
                rows = self.source_of(sheet, plan.layout)
                if len(self.plans) == 1 or self.headings.is_product_list:
                    yield from rows
                    continue
                prints.append((plan, set()))
                for row in rows:
                    prints[-1][1].add(hash(frozenset(row.values.items())))
                    yield row
        self._refuse_copies(prints)

    def source_of(self, sheet: Sheet, layout: Layout | None = None) -> SheetRows:
        titles = Titles(self.headings, self.names, _span_two_years(self.plans))
        setting = Setting(
            self.headings,
            self.conventions,
            titles,
            self.answers,
            self.names,
            self.zone,
            self.creates,
            sheet.counts_from_1904,
        )
        return SheetRows(sheet, layout or Layout(0, 0, [], [], {}), setting, self._plausible, self.findings)

    def _refuse_copies(self, prints: list[tuple[SheetPlan, set[int]]]) -> None:
        """A copy of a sheet, or a year's sheet beside its months, would count everything twice."""
        for (first, ours), (second, theirs) in itertools.combinations(prints, 2):
            fewer = min(len(ours), len(theirs))
            is_answered = any(plan.question.key in self.answers for plan in (first, second))
            if fewer >= 2 and len(ours & theirs) >= fewer * 0.8 and not is_answered:
                copy, other = (first, second) if len(ours) > len(theirs) else (second, first)
                cause = f"it repeats the rows of sheet {other.sheet.name}, which would count twice: remove one of them"
                self.findings.refuse(Problem(copy.sheet.file, cause, copy.sheet.name, question=copy.question))

    def _survey(self, kinds: tuple[Kind, ...]) -> Iterator[tuple[str, str]]:
        for plan in self.plans:
            if plan.left_out or not (layout := plan.layout):
                continue
            columns = self.headings.columns
            places = {
                at: name for at, name in layout.read_as.items() if name in columns and columns[name].kind in kinds
            }
            if Kind.DATE in kinds:
                yield from (("date", part.stated["date"]) for part in layout.parts if "date" in part.stated)
            rows = itertools.islice(plan.sheet.rows(), layout.last_row, None)
            while chunk := list(itertools.islice(rows, 10_000)):
                for place, name in places.items():
                    yield from ((name, cell) for cell in dict.fromkeys(row[place] for row in chunk if place < len(row)))


def _span_two_years(plans: list[SheetPlan]) -> bool:
    """Whether the sheets run from December into January, and name one year among them."""
    months = [month_alone(plan.sheet.name) for plan in plans]
    if ((None, 12), (None, 1)) not in itertools.pairwise(months):
        return False
    rows = (cells for plan in plans for number, cells in plan.top if plan.layout and number < plan.layout.first_row)
    return len(set(re.findall(r"(?<!\d)20\d\d", " ".join([plans[0].sheet.file, *itertools.chain(*rows)])))) == 1


def _is_named_otherwise(plan: SheetPlan) -> bool:
    name = plan.sheet.name
    return bool(_NOT_USE.search(re.sub("(?i)inventory", "", name) if plan.layout and plan.layout.has_balance else name))


def _is_headed_day_first(plan: SheetPlan) -> bool:
    last = plan.layout.last_row if plan.layout and not plan.left_out else 0
    return any(DAY_FIRST_HEADING.search(cell) for number, cells in plan.top if number <= last for cell in cells)


def _holds_dated_rows(plan: SheetPlan, fit: int, best: int) -> bool:
    """Whether a sheet that fits the table less well than another may still be a part of it."""
    rows = ([text for cell in cells if (text := own_text(cell))] for _, cells in plan.top)
    return (fit >= 2 and fit == best - 1 and "date" in (plan.layout.found if plan.layout else ())) or any(
        len(texts) >= 3 and any(map(_DATED.match, texts)) and any(re.fullmatch(r"[\d.,]+", text) for text in texts)
        for texts in rows
    )

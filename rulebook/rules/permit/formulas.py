"""The permit's checks as a spreadsheet has them."""

from decimal import Decimal

from rulebook.engine.formulas import DAY, Formulas, with_figures
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result

_GONE = "({first_count}+{purchases}-{second_count})"


def total(result: Result, plant: Plant) -> Formulas:
    return Formulas(f"{with_figures(result, 'opening', 'adjustment')}/{{per}}")


def content(result: Result, plant: Plant) -> Formulas:
    per_part = any(figure.name == "units" for figure in result.working.figures)
    return Formulas(f"{with_figures(result, 'adjustment')}/{'{units}' if per_part else '{denominator}'}")


def reconciliation(result: Result, plant: Plant) -> Formulas:
    verdict = 'IF(ROUND(ABS({value})-{limit},9)>0,"review","pass")'
    return Formulas(f"{_GONE}-{{numerator}}", f"MAX(1,{_GONE}/10)", verdict)


def deadline(result: Result, done: Figure, day_done: int) -> Formulas:
    """`day_done` is the ordinal of the day of the completion that serves this due date."""
    figures = (
        Figure(f"Due date {result.end}", Decimal(result.end.toordinal()), DAY, name="due"),
        Figure(f"Completion for {result.end}", Decimal(day_done), DAY, done.table, done.id, "done"),
    )
    return Formulas("", verdict='IF({done}<={due},"pass","fail")', figures=figures)

"""The rule's equations as a spreadsheet has them."""

from rulebook.dates import days_between
from rulebook.engine.formulas import EFFICIENCY, OVEN_SHARE, EntryFormula, Formulas, always, with_figures
from rulebook.engine.limits import Limit
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.rules.missouri.tables import AMENDED, limit_for

_AVERAGE = "({numerator}/{denominator})"  # Equation 6
_SOLIDS_LIMIT = "({printed}/(1-{printed}/7.36))"  # Equation 4
_TURNOVER = "ROUND({denominator}/{system},9)"

# Equation 10.
REQUIRED_CONTROL = always(
    Formulas(EFFICIENCY, f"IF({_AVERAGE}<={_SOLIDS_LIMIT},0,({_AVERAGE}-{_SOLIDS_LIMIT})/{_AVERAGE}*100)")
)
TOPCOAT_ENTRY = EntryFormula(factor=f"1-{OVEN_SHARE}*{{destruction}}/100*{{working}}")


def topcoat_rate(result: Result, plant: Plant) -> Formulas:
    """A rate that the plant worked out itself is an input."""
    recorded = [figure._replace(name="rate") for figure in result.working.figures if figure.table == "topcoat_rates"]
    return Formulas("{rate}", figures=tuple(recorded)) if recorded else Formulas()


def edp(result: Result, plant: Plant) -> Formulas:
    """(3)(C)2.B: the printed limit slides with the month's solids turnover. A facility's own limit does not."""
    days = days_between(result.start, result.end)
    rows = {limit_for(plant.own_limits, "auto-assembly", "Electrodeposition primer", "", day) for day in days}
    printed = [row.limit for row in rows if isinstance(row, Limit) and not row.own]
    if result.start < AMENDED or not printed:
        return Formulas()
    volumes = (line.system_gal for day in days if (line := plant.line_on(result.line, day)) and line.system_gal)
    sliding = f"{min(printed)}*350^MAX(0,0.16-{_TURNOVER})"
    if own := [row.limit for row in rows if isinstance(row, Limit) and row.own]:
        limit = f"IF({_TURNOVER}<0.04,{min(own)},MIN({min(own)},{sliding}))"
    else:
        limit = f'IF({_TURNOVER}<0.04,"none",{sliding})'
    meets = f"IF({_TURNOVER}<0.16,ROUND({{value}},9)<=ROUND({{limit}},9),{{meets_as {min(printed)}}})"
    system = Figure("Design volume of the system", min(volumes, default=None), "gal", "lines", name="system")
    return Formulas(limit=limit, verdict=f'IF({{limit}}="none","exempt",IF({meets},"pass","fail"))', figures=(system,))


def applicability(result: Result, plant: Plant) -> Formulas:
    """A rule that goes on applying under its threshold does so by the facility's history, which no formula holds."""
    value = f"{with_figures(result, 'opening', 'adjustment')}/{{per}}"
    if result.status is Status.APPLIES and (result.value is None or result.value < (result.limit or 0)):
        return Formulas(value, verdict=None)
    under = "incomplete" if Flag.PARTLY_KNOWN in result.flags else "below"
    return Formulas(value, verdict=f'IF(ROUND({{value}},9)>={{limit}},"applies","{under}")')

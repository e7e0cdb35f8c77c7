"""What each use gives off, counted as the permit's totals count it, whether or not the plant has such a limit.

Pass `emission_parts` to `trace_day` as `also`, and tell the shares apart by `emitted_pool`.
"""

from collections.abc import Iterator

from rulebook.chemistry.amounts import ONE
from rulebook.engine.formulas import EntryFormula
from rulebook.engine.shares import Part, Quantity, Rate, scaled, total_rate
from rulebook.engine.sums import Pool
from rulebook.engine.usage import Applied, LineDay
from rulebook.rules.permit.quantities import Counted, Piece, each_hap, in_total
from rulebook.rules.permit.waste import emitted_share
from rulebook.rules.permit.words import KEY, TOTAL

VOC, ALL_HAP, EACH_HAP = "voc", "hap", "single-hap"


def emitted_pool(measure: str, cas: str = "") -> str:
    """That of `EACH_HAP` with no CAS number tells of the materials that could hold any HAP."""
    return Pool(TOTAL, KEY, "calendar-year", detail=f"emitted {measure} {'-'.join(cas.split())}".rstrip()).key


def emission_parts(line_day: LineDay) -> Iterator[Part]:
    """Production after its control credit, and cleaning. Waste earns no credit."""
    for use, size, applied in line_day.entries:
        if applied.purpose != "waste":
            left = emitted_share(line_day, applied)
            for rate in applied.remember(_rates):
                yield (use, rate, size, ONE) if left is ONE else scaled(use, rate, size, left)


def _rates(applied: Applied) -> list[Rate]:
    whole = Piece(applied.product, applied.by_weight)
    counted = [
        (VOC, Counted(applied.portion.emitted_lb, Quantity.VOC_EMITTED, EntryFormula("{emitted_lb}"))),
        *((ALL_HAP, each) for each in in_total(whole, [whole], ALL_HAP)),
        *((EACH_HAP, each) for each in each_hap(whole, [whole], together=False)),
    ]
    return [
        total_rate(emitted_pool(measure, each.hap), "", each.amount, each.quantity, each.marks)._replace(
            formula=each.formula
        )
        for measure, each in counted
    ]

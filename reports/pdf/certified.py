"""The sections of the annual compliance certification."""

from collections import Counter
from collections.abc import Sequence

from reports.certification import Certification, Compliance
from reports.listings import Listing
from reports.pdf.blocks import Block, Blocks, Toned, finding, heading, paragraph, table
from reports.pdf.figures import dates
from rulebook.engine.results import Status

_TONES = {
    Compliance.CONTINUOUS: Status.PASS,
    Compliance.INTERMITTENT: Status.FAIL,
    Compliance.NOT_DETERMINED: Status.INCOMPLETE,
}
_MEANING = (
    "Compliance is continuous where the records cover the whole period and show no deviation, and intermittent where "
    "they show one. It is not determined where a record is missing or a result is open: the responsible official must "
    "settle those conditions before certifying."
)
_MOST_NAMED = 40


def tiles(report: Certification) -> Block:
    counts = Counter(row.compliance for row in report.conditions)
    each = [(f"{counts[word]:,}", word.value, tone if counts[word] else "") for word, tone in _TONES.items()]
    return {"type": "tiles", "tiles": [(f"{len(report.conditions):,}", "Conditions", ""), *each]}


def conditions(report: Certification) -> Blocks:
    yield heading("Conditions at a glance")
    yield paragraph(_MEANING, leads=True)
    rows: list[Sequence[object]] = [
        (row.number, row.name, Toned(row.compliance, _TONES[row.compliance]), len(row.deviations))
        for row in report.conditions
    ]
    listing = Listing(("No.", "Condition", "Compliance", "Deviations"), rows)
    yield from table(listing, (1.9, 4.2, 1.4, 1), sheet="Conditions", otherwise="No condition is on record.")
    if report.conditions:
        yield heading("Each condition")
    for row in report.conditions:
        named = [f"{each.label}\xa0({dates(each)})" for each in row.deviations]
        if named[_MOST_NAMED:]:
            named[_MOST_NAMED:] = [f"and {len(named) - _MOST_NAMED:,} more"]
        said = [("How compliance was determined", row.determined_by), ("The records show", row.basis)]
        said.append(("Deviations", f"{', '.join(named) or 'none on record'}."))
        title = ": ".join(filter(None, (row.number, row.name)))
        yield finding(title, Toned(row.compliance, _TONES[row.compliance]), row.says, said)

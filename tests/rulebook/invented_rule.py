"""A small invented rule, written as a new package of the rulebook would be. Nothing outside the tests knows it."""

from dataclasses import replace
from decimal import Decimal

from rulebook.chemistry.amounts import ONE
from rulebook.engine.common import CONTENT_EXCESS, GALLON_CAP, cap_rate, content_check, content_rate, exempt_parts
from rulebook.engine.equations import Equation
from rulebook.engine.exemptions import Exemption, find_exemption
from rulebook.engine.joining import Slot, in_doubt, join
from rulebook.engine.limits import Limit, LimitTable
from rulebook.engine.rule import Report, Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.sums import Pool, lacking, marked
from rulebook.engine.verdicts import Layout, judge_average

CITATION = "Invented County Rule 7"
TABLE = LimitTable(
    "county-7",
    [
        Limit(sector="signs", category=name, limit=Decimal(limit), unit="lb/gal", citation=f"{CITATION}(a)")
        for name, limit in (("Lettering enamel", "3.2"), ("Backing paint", "2.0"))
    ],
)
CAP = Limit(key="gilding", category="Gold size", limit=Decimal(5), unit="gal a year", citation=f"{CITATION}(b)")
GILDING = Exemption(
    keyword="gilding", label="Gold size", sectors=(), waives="limit", condition="", terms="at most 5 gal a year",
    cap="gilding", citation=f"{CITATION}(b)", also=(),
)  # fmt: skip
LAYOUT = Layout(
    "lb/gal", ("county-average",), (Quantity.VOC, Quantity.NET_GALLONS, "lb/gal"), ("county-days",), CONTENT_EXCESS
)


def _slot(key, applied):
    found = TABLE.find(applied.plant.own_limits, "signs", applied.category, "", applied.day)
    known = isinstance(found, Limit)
    pool = Pool("sign-voc", key, "day", applied.line.line, applied.category, str(found.limit) if known else "")
    return Slot(pool.key, applied.category, marks=marked("citation", found.citation) if known else lacking(found))


def parts_under(key):
    def parts(line_day):
        placed = []
        for entry in line_day.production():
            if find_exemption([GILDING], entry.applied.exemption):
                yield from exempt_parts(entry, GILDING, [cap_rate(key, entry.applied, CAP)])
            else:
                placed.append((entry, _slot(key, entry.applied)))
        for (use, size, applied), slot, doubt in join(placed, line_day.day):
            yield use, in_doubt(content_rate(applied, slot.pool, slot.marks), doubt), size, ONE

    return parts


COUNTY = Rule(
    key="county-7",
    name="Invented County sign painting",
    called="the county's rule",
    title="Painting of Signs",
    citation=CITATION,
    edition="Invented for the tests",
    checks=(content_check("sign-voc", "Daily VOC of sign paint", "day", LAYOUT, judge_average), GALLON_CAP),
    equations={"county-average": Equation("The county's average", "lb VOC / net gallons", "V / G", CITATION)},
    readings={"county-days": "The county's day runs from midnight."},
    reports=(Report("county", "County sign painting records", "What the county asks for."),),
    table=TABLE,
    thresholds={CAP.key: CAP},
    exemptions=(GILDING,),
    sectors={"signs": "Sign painting"},
    options={"signs": {"content": "Content limits", "small-shop": "Small shop"}},
    methods={"quill": "Lettering quill"},
    parts=parts_under("county-7"),
)
# The same checks again, as a federal rule might repeat a county's.
FEDERAL = replace(
    COUNTY,
    key="federal-signs",
    name="Invented federal sign rule",
    reports=(),
    beside=lambda plant, line: line.sector == "signs",
    parts=parts_under("federal-signs"),
)

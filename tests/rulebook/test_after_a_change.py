"""Judging only what a change reaches gives the same results as judging everything again."""

import datetime as dt

import pytest

from rulebook import records
from rulebook.dates import months_between
from rulebook.engine.judge import Horizon
from rulebook.engine.run import Kept, Source, plan_after_change, run, whole_plan
from rulebook.engine.sums import load_sums
from rulebook.rules.missouri.records import AreaCoated
from tests.rulebook.works import assemble, booth, coating, line, row, use

HORIZON = Horizon(dt.date(2025, 6, 30), dt.date.max)
MONTHS = months_between(dt.date(2024, 1, 1), HORIZON.through)
PAINT = coating("Paint", 40, solids_vol_pct=40)


class Store(Kept):
    def __init__(self):
        self.sums, self.carries, self.results = {}, {}, {}

    def days(self, first, last):
        return {day: load_sums(text) for day, text in sorted(self.sums.items()) if text and first <= day <= last}

    def carry(self, month):
        return self.carries.get(month)

    def take(self, things, plan_for):
        plant, uses, monitor = assemble(things, records_start="2024-01-01")
        days = {each.date for each in uses}
        source = Source(
            plant, monitor, lambda asked: {d: [u for u in uses if u.date == d] for d in days & {*asked}}, self
        )
        for month in list(run(source, HORIZON, plan_for(plant))):
            self.sums |= {day: month.history.day_text(day) for day in month.days}
            self.carries |= {month.month: month.carry} if month.windows is not None else {}
            stages = {**month.days, (month.month, "month"): month.monthly, (month.month, "window"): month.windows}
            self.results |= {stage: results for stage, results in stages.items() if results is not None}
        return self


@pytest.mark.parametrize(
    "plant",
    [
        [booth()],
        [
            line(""),
            *(
                row(records.PermitLimit, name=w, measure="voc", window=w, limit=2, unit="ton")
                for w in ("rolling-12-months", "calendar-year")
            ),
        ],
        [line("us-63-gg", option="averaging", category="Topcoat", period="rolling-30-days")],
        [
            line(sector="auto-assembly", category="Topcoat"),
            row(records.Transfer, line="Line", material="Paint", transfer_pct=50),
            row(AreaCoated, date="2024-02-05", line="Line", area_sq_ft=5),
        ],
    ],
)
def test_a_change_reaches_all_that_it_alters(plant):
    before = [*plant, PAINT, *(use("Paint", 10, date=day) for day in ("2024-01-08", "2024-03-29", "2025-01-08"))]
    added = [use("Paint", 1600, date="2024-02-29"), use("Paint", 5, date="2025-06-02")]
    days = [each.date for each in added]

    def everything(plant):
        return whole_plan(MONTHS, HORIZON.through)

    store = Store().take(before, everything)
    store.take(before + added, lambda plant: plan_after_change(plant, MONTHS, days, zip(days, days, strict=True)))
    assert store.results == Store().take(before + added, everything).results


def test_a_change_leaves_alone_what_it_cannot_alter():
    day = dt.date(2024, 2, 29)
    plan = plan_after_change(assemble(booth())[0], MONTHS, [day], [(day, day)])
    assert (plan.days, plan.months, sorted(plan.windows)) == ({day}, {MONTHS[1]}, MONTHS[1:13])

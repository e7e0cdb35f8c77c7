"""The formulas that the checks declare give the engine's figures. Here Python stands in for the workbook."""

import datetime as dt
import re
from collections import defaultdict
from decimal import Decimal

import pytest

from rulebook import catalog, records
from rulebook.chemistry.amounts import known
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.engine.judge import Horizon, trace_day
from rulebook.engine.results import Flag
from rulebook.engine.run import judge_all
from rulebook.engine.sums import pool_of
from rulebook.rules.missouri.records import TopcoatRate
from rulebook.rules.permit.emissions import emission_parts
from tests.rulebook.random_plants import random_plant
from tests.rulebook.works import CHARTS, assemble, booth, coating, ingredient, line, material, oxidizer, resin, row, use

HORIZON = Horizon(dt.date(2025, 3, 31), dt.date.max)
FUNCTIONS = {
    "IF": lambda test, yes, no: yes if test else no,
    "ROUND": lambda number, places: round(number + 1e-12, places),
    **{"MIN": min, "MAX": max, "ABS": abs},
}


def evaluate(text, names):
    python = re.sub(r"\{([^}]+)\}", lambda name: f"({names[name[1]]!r})", text).replace("^", "**")
    return eval(re.sub(r"(?<![<>=])=(?!=)", "==", python), dict(FUNCTIONS))


def tank(gallons, **values):
    unit = line(sector="auto-assembly", category="Electrodeposition primer", system_gal=100)
    return [unit, coating("Bath", 5, solids_vol_pct=50), use("Bath", gallons, **values)]


def own(limit, category, rule="mo-5.330", **values):
    return row(records.OwnLimit, rule=rule, category=category, limit=limit, citation="Permit", **values)


PLANTS = [
    *(random_plant(seed) for seed in range(5)),
    *(tank(gallons) for gallons in (2, 20, 60)),
    [*tank(20), own(0.9, "Electrodeposition primer", from_date="2025-03-20")],
    [*tank(20), own(0.9, "Electrodeposition primer")],
    [
        line(sector="auto-assembly", category="Topcoat"),
        row(TopcoatRate, date="2025-03-03", line="Line", rate_lb_gal=13),
        use("X", 0),
    ],
    [line("us-63-gg", category="Topcoat"), coating("A", 35.04), coating("B", 35.2), use("A"), use("B")],
    [line("us-63-gg", category="Topcoat"), own(3.5, "Topcoat", "us-63-gg"), coating("A", 35.04), use("A")],
    [booth(), coating("A", 30), use("A", 2000, date="2024-02-01")],
    [
        booth(option="content-and-control", device="RTO"),
        oxidizer(30),
        CHARTS,
        coating("A", 40, solids_vol_pct=40),
        use("A"),
    ],
    [
        line("nc-0963", method="atomized"),
        resin("Filled", 40, filler_wt_pct=25, non_monomer_wt_pct=7, hap_free=True),
        resin("Patch", 40),
        use("Patch", 50, "lb"),
        material("Wash", kind="cleaner", voc_wt_pct=25, vapor_pressure_mmhg=9),
        *(use("Filled", 900, "lb"), use("Patch", 20, "lb", exemption="repair"), use("Wash", 5, "lb")),
    ],
    [
        line(""),
        coating("A", 30),
        *(ingredient("A", cas, 5) for cas in ("108-88-3", "95-47-6", "108-38-3")),
        *(
            row(records.PermitLimit, name=m, measure=m, window="day", limit=1, unit="lb")
            for m in ("single-hap", "voc + 108-88-3")
        ),
        use("A"),
    ],
]


@pytest.fixture(scope="module")
def judged_plants():
    found = []
    for things in PLANTS:
        plant, uses, monitor = assemble(things, time_zone="UTC")
        days = {day: [each for each in uses if each.date == day] for day in {each.date for each in uses}}
        shares = [share for day, own in days.items() for share in trace_day(plant, day, own, monitor, emission_parts)]
        found.append((plant, shares, judge_all(plant, uses, monitor, HORIZON)))
    return found


def names_for(result, formulas, shares):
    inside = [share for share in shares if share.pool == result.pool and result.start <= share.day <= result.end]
    names = defaultdict(float)
    for figure in (*result.working.figures, *formulas.figures):
        names[figure.name] += float(figure.value or 0)
    names["numerator"] = float(sum((share.numerator or 0) * share.factor for share in inside))
    names["denominator"] = float(sum(share.denominator or 0 for share in inside))
    names["highest"] = max((float((s.numerator or 0) / s.denominator) for s in inside if s.denominator), default=0)
    names["per"] = float(in_base_unit(Decimal(1), result.unit)) if result.unit in ("lb", "ton", "gal") else 1
    names["printed"] = float(pool_of(result.pool).limit or 0) if result.pool else 0
    names["working"] = float(inside[0].control.working) if inside and "capture" in names and result.value else 0
    return names


def test_each_checks_formulas_give_its_value_limit_and_verdict(judged_plants):
    seen = set()
    for plant, shares, results in judged_plants:
        for result in results:
            declared = catalog.check_of(result.rule, result.check).formulas
            formulas = declared and declared(result, plant)
            if (
                not formulas
                or result.status == "incomplete"
                or result.value is None
                or result.check == "permit-control"
            ):
                continue
            names = names_for(result, formulas, shares)
            value = names["value"] = evaluate(formulas.value, names)
            limit = names["limit"] = evaluate(formulas.limit, names) if formulas.limit else float(result.limit)
            assert (value, limit) == pytest.approx(
                (float(result.value), "none" if result.limit is None else float(result.limit))
            ), result
            if formulas.verdict and limit != "none":
                over = round(value - limit, 9) * (-1 if result.at_least else 1)
                meets = over < 0 or (over == 0 and Flag.STRICT not in result.flags)
                names["meets"] = names["meets_as 0.7"] = meets or bool(
                    formulas.or_meets and evaluate(formulas.or_meets, names)
                )
                assert evaluate(formulas.verdict, names) == result.status, result
            else:
                assert result.status == "exempt" or (result.status == "applies" and result.value < 3), result
            seen.add(result.check)
    assert seen >= {
        *("daily-voc", "required-control", "edp", "topcoat-rate", "applicability", "coating-voc", "monomer-average"),
        *("filled-resin", "cleaning-solvent", "exemption-cap", "permit", "permit-content", "reconciliation"),
    }


def test_each_entrys_formula_gives_what_it_adds(judged_plants):
    tried = set()
    for plant, shares, _ in judged_plants:
        for share in shares:
            if share.formula.only or share.formula.blend or share.numerator is None or not share.formula.numerator:
                continue
            product = plant.product_on(share.use.material, share.use.date)
            portion = product.per_lb if share.use.unit in WEIGHT_UNITS else product.per_gal
            names = defaultdict(float, {name: float(known(amount) or 0) for name, amount in portion._asdict().items()})
            names.update({f"blend {name}": amount for name, amount in names.items()})
            for word, held in (("held", product.held), ("emitted", product.emitted)):
                for chemical, fraction in held.items():
                    pounds = float(known(fraction * portion.pounds) or 0)
                    names[f"{word} {chemical.cas}"] = pounds
                    names["hap_emitted"] += pounds * (word == "emitted" and chemical.hap)
            if not re.search(r"hours|numerator|transfer", share.formula.numerator + share.formula.factor):
                for text, figure in (
                    (share.formula.numerator, share.numerator),
                    (share.formula.denominator, share.denominator),
                ):
                    if text and figure is not None and " an hour" not in share.numerator_is:
                        assert evaluate(text, names) * float(share.size) == pytest.approx(float(figure)), share
                        tried.add(text)
    assert len(tried) > 10 and any("^2.425" in text for text in tried)
    contents = (
        share for _, shares, _ in judged_plants for share in shares if pool_of(share.pool).check == "permit-content"
    )
    assert {bool(share.formula.numerator) for share in contents if share.numerator_is == "lb HAP"} == {True}

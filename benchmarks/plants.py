"""The invented plants that the benchmarks use, as record sets.

Each has 10 Missouri lines, 500 materials with ingredients, four permit limits and five years that end two days ago. The
reference plant has 100,000 entries and the large one ten times as many. A line draws on 50 coatings of one category,
and one entry in ten is thinner, so that some days fail. For the server's benchmarks, the permit has a dozen more
conditions: five on content, four on totals and three deadlines.
"""

import csv
import datetime as dt
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

SIZES = {"reference": 100_000, "large": 1_000_000}
LINES = [f"Booth {number}" for number in range(1, 11)]
DAYS = 1826
THINNER = "Reducer"

_CATEGORIES = ["Extreme Performance", "Extreme High Gloss", "Heat Resistant", "Metallic", "Camouflage"]
_SOLVENTS = ["1330-20-7", "108-88-3", "100-41-4", "108-10-1"]


def coatings_of(line: str) -> list[str]:
    first = LINES.index(line) * 50
    return [f"C-{number:03}" for number in range(first, min(first + 50, 499))]


def days() -> list[dt.date]:
    return [dt.date.today() - dt.timedelta(days=back) for back in range(DAYS + 1, 1, -1)]


def write_plant(folder: Path, name: str, entries: int, *, whole_permit: bool = True) -> Path:
    chance = random.Random(1)
    folder.mkdir(parents=True)
    booth = ("mo-5.330", "metal-parts", "air-dried", "hvlp")
    lines = [(line, *booth, _CATEGORIES[index % 5]) for index, line in enumerate(LINES)]
    materials: list[Sequence[object]] = [(THINNER, "thinner", 7.2, 100, 0, 0)]
    ingredients: list[Sequence[object]] = [(THINNER, _SOLVENTS[0], 80)]
    for coating in (coating for line in LINES for coating in coatings_of(line)):
        water = chance.choice([0, 0, 40])
        voc = round(chance.uniform(12, 17) if water else chance.uniform(24, 36), 1)
        materials.append((coating, "coating", round(chance.uniform(9, 11), 2), voc, water, round(100 - voc - water, 1)))
        ingredients += [(coating, cas, round(chance.uniform(1, 5), 1)) for cas in chance.sample(_SOLVENTS, 2)]
    tons = entries // 500
    limits = [
        ("Plant VOC", "", "voc", "rolling-12-months", tons, "ton"),
        ("Each HAP", "", "single-hap", "rolling-12-months", tons // 4, "ton"),
        ("All HAP", "", "hap", "calendar-year", tons // 2, "ton"),
        ("Booth 1 VOC", LINES[0], "voc", "month", tons * 20, "lb"),
    ]
    if whole_permit:
        limits += [
            ("Booth 2 VOC", LINES[1], "voc", "day", tons * 2, "lb"),
            ("Xylene and toluene", "", " + ".join(_SOLVENTS[:2]), "rolling-12-months", tons // 2, "ton"),
            ("Coating used", "; ".join(LINES[2:5]), "gallons-less-water", "month", entries // 20, "gal"),
            ("Booth 6 pounds", LINES[5], "pounds", "calendar-year", entries * 2, "lb"),
        ]
        contents = [
            ("Each coating", "; ".join(LINES[:2]), "voc", "gallon-less-water", "each-material", 4.8, "no"),
            ("Daily average", "; ".join(LINES[2:5]), "voc", "net-gallon", "day", 4.2, "no"),
            ("Monthly average", "; ".join(LINES[5:]), "voc", "gallon", "month", 3.9, "no"),
            ("HAP content", "", "hap", "pound-of-solids", "rolling-12-months", 0.23, "yes"),
            ("Xylene content", LINES[9], _SOLVENTS[0], "pound", "month", 9, "no"),
        ]
        _write(folder, "content_limits", "name,lines,measure,per,window,limit,with_cleaning", contents)
        deadlines = [(f"Report each {every}", days()[90], every) for every in ("half-year", "year", "5-years")]
        _write(folder, "obligations", "name,due,every", deadlines)
    _write(folder, "facility", "name", [(name,)])
    _write(folder, "lines", "line,rule,sector,cure,method,category", lines)
    _write(folder, "materials", "material,kind,density_lb_gal,voc_wt_pct,water_wt_pct,solids_wt_pct", materials)
    _write(folder, "ingredients", "material,cas,wt_pct", ingredients)
    _write(folder, "limits", "name,lines,measure,window,limit,unit", limits)
    _write(folder, "usage", "date,line,material,amount,unit", _usage(entries, chance))
    return folder


def _usage(entries: int, chance: random.Random) -> Iterator[Sequence[object]]:
    calendar, coatings = days(), {line: coatings_of(line) for line in LINES}
    for number in range(entries):
        day, line = calendar[number * DAYS // entries], LINES[number % 10]
        if number // 10 % 10 == 9:
            yield day, line, THINNER, round(chance.uniform(0.5, 6), 2), "qt"
        else:
            yield (
                day,
                line,
                chance.choice(coatings[line]),
                round(chance.uniform(1, 12), 2),
                chance.choice(["gal", "gal", "L", "lb"]),
            )


def _write(folder: Path, table: str, heading: str, rows: Iterable[Sequence[object]]) -> None:
    with (folder / f"{table}.csv").open("w", newline="") as out:
        csv.writer(out).writerows([heading.split(",")])
        csv.writer(out).writerows(rows)

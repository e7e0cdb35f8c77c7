"""One invented plant's quarter, written up as many different plants would keep it. Each function gives a workbook."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple


class Product(NamedTuple):
    name: str
    kind: str
    density: float
    voc: float  # actual, lb/gal
    regulatory: float
    xylene: float
    toluene: float
    mibk: float


PRIMER = Product("Oxbow Low VOC Primer", "coating", 11.5, 2.3, 2.76, 8, 0, 2)
ENAMEL = Product("Marigold Enamel", "coating", 9, 3.6, 3.6, 12, 4, 0)
LATEX = Product("Tidewater 20", "coating", 10, 1, 2.1, 0, 0, 0)
CATALYST = Product("K-9", "hardener", 8, 2, 2, 5, 0, 0)
THINNER = Product("S-100", "thinner", 7.2, 7.2, 7.2, 50, 25, 0)
WASH = Product("Brightgun", "cleaner", 6.8, 6.8, 6.8, 0, 40, 10)
PRODUCTS = [PRIMER, ENAMEL, LATEX, CATALYST, THINNER, WASH]
BOOTHS = ["North Booth", "South Booth"]
DAYS = [dt.date(2024, 12, 2), dt.date(2024, 12, 13), dt.date(2025, 1, 6), dt.date(2025, 1, 21), dt.date(2025, 2, 14)]
MONTHS = [dt.date(2024, 12, 31), dt.date(2025, 1, 31), dt.date(2025, 2, 28)]
# Each batch is its day, its booth, and its products with their gallons.
BATCHES = [
    batch
    for n, day in enumerate(DAYS)
    for batch in (
        (day, BOOTHS[0], {PRIMER: 4 + n, CATALYST: 1 + n / 4, THINNER: 0.5}),
        (day, BOOTHS[1], {(ENAMEL, LATEX)[n % 2]: 6.5 - n} | ({} if n % 2 else {THINNER: 0.25})),
        *([(day, BOOTHS[1], {WASH: 0.75})] if n != 3 else []),
    )
]
LOG = [(day, booth, product, gallons) for day, booth, batch in BATCHES for product, gallons in batch.items()]


class Shown(NamedTuple):
    """A cell with a number format."""

    value: object
    number_format: str


class Merged(NamedTuple):
    text: object
    width: int


def used(product, month=None, booth=None, day=None):
    return sum(
        gallons
        for on, where, what, gallons in LOG
        if what == product and booth in (None, where) and day in (None, on) and (not month or on.month == month.month)
    )


def daily(*, unit="gal", one_booth=False):
    """The usage that must be stored, as (day, booth, product, unit, covers): amount."""
    totals = defaultdict(Decimal)
    for day, booth, product, gallons in LOG:
        amount = round(gallons * {"gal": 1, "qt": 4, "lb": product.density}[unit], 3)
        totals[day, "" if one_booth else booth, product.name, unit, "day"] += Decimal(str(amount))
    return dict(totals)


def monthly(**options):
    totals = defaultdict(Decimal)
    for (day, booth, product, unit, _), amount in daily(**options).items():
        totals[day.replace(day=1), booth, product, unit, "month"] += amount
    return dict(totals)


def kind(product, *words):
    return words[["coating", "hardener", "thinner", "cleaner"].index(product.kind)]


def plain_list():
    return [
        ["Material", "Type", "Density (lb/gal)", "Actual VOC (lb/gal)", "Xylene %", "Toluene %", "MIBK %"],
        *([p.name, p.kind, p.density, p.voc, p.xylene, p.toluene, p.mibk] for p in PRODUCTS),
    ]


def in_month(month):
    return [entry for entry in LOG if entry[0].month == month.month]


# A product sheet with a column for each HAP, and a log for each month.


def logs_with_the_products_last():
    book = {}
    for month in MONTHS:
        rows = [
            [p.name, gallons, booth, day, "JT", round(gallons * p.voc, 2)] for day, booth, p, gallons in in_month(month)
        ]
        book[f"{month:%B}"] = [
            ["SPRAY RECORD"],
            ["Month:", f"{month:%B %Y}"],
            [],
            ["Coating / Solvent Used", "Amt. Sprayed (gals)", "Spray Location", "Date Painted", "Init.", "Lbs VOC"],
            *rows,
            ["MONTHLY TOTAL", sum(row[1] for row in rows), None, None, None, sum(row[5] for row in rows)],
            [],
            ["Supervisor sign-off: ________"],
        ]
    book["SDS Info"] = [
        [
            "Mfr",
            "Trade Name",
            "Used As",
            "Wt/Gal",
            "VOC as applied, less water (lb/gal)",
            "Material VOC (lb/gal)",
            "% Xylol",
            "% Toluol",
            "% Methyl Isobutyl Ketone",
        ],
        *(
            [
                "Corvid",
                p.name,
                kind(p, "Top coat", "Activator", "Reducer", "Gun wash"),
                p.density,
                p.regulatory,
                p.voc,
                p.xylene,
                p.toluene,
                p.mibk,
            ]
            for p in PRODUCTS
        ),
    ]
    return book, daily()


def logs_under_cas_numbers():
    book = {
        "Read me": [["Fill in one row for each product, each day."], ["Ask the office about new products."]],
        "Coatings": [
            [
                None,
                None,
                None,
                Merged("VOC content, lb/gal", 2),
                None,
                Merged("Hazardous air pollutants (weight percent)", 3),
            ],
            ["Item", "Class", "Lbs/Gal", "Actual", "Regulatory", "1330-20-7", "108-88-3", "108-10-1"],
            *(
                [
                    p.name,
                    kind(p, "Paint", "Catalyst", "Thinner", "Clean-up solvent"),
                    p.density,
                    p.voc,
                    p.regulatory,
                    *(Shown(share / 100, "0.0%") if share else "-" for share in p[5:]),
                ]
                for p in PRODUCTS
            ),
        ],
    }
    for month in MONTHS:
        book[f"{month:%y-%m}"] = [
            ["Day", "Date", "Booth #", "Item", "Quarts", "Parts painted", "Comments"],
            *(
                [f"{day:%a}", f"{day:%m/%d/%Y}", booth, p.name, gallons * 4, 12, None]
                for day, booth, p, gallons in in_month(month)
            ),
        ]
    book["YTD"] = [
        ["Gallons by product"],
        ["Product", *(f"{m:%b %Y}" for m in MONTHS)],
        *([p.name, *(used(p, m) for m in MONTHS)] for p in PRODUCTS),
    ]
    return book, daily(unit="qt")


def logs_by_day_of_month_with_ranges():
    book = {
        "Product list": [
            [
                "Product name",
                "Product type",
                "Density",
                "VOC (actual)",
                "Xylenes",
                None,
                "Toluene",
                None,
                "MIBK",
                None,
                "Total HAPs",
            ],
            [None, None, "lb/gal", "lb/gal", "Min %", "Max %", "Min %", "Max %", "Min %", "Max %", "%"],
            *(
                [
                    p.name,
                    kind(p, "Finish", "Hardener", "Thinner", "Cleanup"),
                    p.density,
                    p.voc,
                    p.xylene / 2,
                    p.xylene,
                    0,
                    p.toluene,
                    p.mibk / 2,
                    p.mibk,
                    sum(p[5:]),
                ]
                for p in PRODUCTS
            ),
        ]
    }
    for month in MONTHS:
        book[f"{month:%b} log"] = [
            [f"Paint usage for {month:%B %Y}"],
            ["Day", "Emission unit", "Product name", "Volume used", "Units", "Xylene (lb)"],
            *(
                [day.day, booth, p.name, gallons, "gal", round(gallons * p.density * p.xylene / 100, 2)]
                for day, booth, p, gallons in in_month(month)
            ),
        ]
    book["12-mo rolling"] = [["Month", "VOC tons", "12-month total"], *([m, 0.1, 1.2] for m in MONTHS)]
    return book, daily()


def logs_with_haps_by_the_gallon():
    book = {
        "Paint data": [
            ["Paint", "Kind", "Pounds per gallon", "Lbs VOC per gallon (actual)", "Price per gal"],
            *([p.name, p.kind.title(), p.density, p.voc, 42.5] for p in PRODUCTS),
        ],
        "HAP data": [
            ["HAP content, lb/gal"],
            ["Paint", "Xylene", "Toluene", "MIBK"],
            *([p.name, *(round(share * p.density / 100, 4) for share in p[5:])] for p in PRODUCTS),
        ],
        "Log": [["Date", "Line", "Paint", "Gal"], *([day, booth, p.name, gallons] for day, booth, p, gallons in LOG)],
    }
    return book, daily()


# One sheet, with the months across.


def months_with_bare_names():
    rows = [
        ["Air permit records 2024-2025"],
        [],
        [
            "Material Description",
            "Use",
            "Dec",
            "Jan",
            "Feb",
            "Total Gal",
            "Density lbs/gal",
            "VOC lbs/gal actual",
            "Xylene wt%",
            "Toluene wt%",
            "MIBK wt%",
            "VOC tons",
        ],
        [None, None, "(gal)", "(gal)", "(gal)"],
        *(
            [
                p.name,
                kind(p, "Lacquer", "Catalyst", "Thinner", "Cleaning"),
                *(used(p, m) or None for m in MONTHS),
                used(p),
                p.density,
                p.voc,
                *p[5:],
                0.01,
            ]
            for p in PRODUCTS
        ),
        [],
        ["Monthly gallons", None, *(sum(used(p, m) for p in PRODUCTS) for m in MONTHS)],
        ["Monthly VOC, lbs", None, 80, 90, 40],
        ["Xylene, lbs", None, 20, 20, 10],
        ["Permit limit (tons/yr)", None, 25, 25, 25],
        ["In compliance?", None, "Yes", "Yes", "Yes"],
    ]
    return {"Sheet1": rows}, monthly(one_booth=True)


def months_below_the_products():
    rows = [
        ["Finishing department"],
        [],
        ["Table 1. Product information"],
        *plain_list(),
        [],
        ["Table 2. Gallons used"],
        ["Material", "Booth", *(Shown(m.replace(day=1), "mmm-yy") for m in MONTHS)],
        *(
            [p.name, booth, *(used(p, m, booth) for m in MONTHS)]
            for booth in BOOTHS
            for p in PRODUCTS
            if used(p, booth=booth)
        ),
        [],
        ["Table 3. VOC emissions (lb)"],
        ["Material", "Booth", *(Shown(m.replace(day=1), "mmm-yy") for m in MONTHS)],
        *([p.name, BOOTHS[0], *(used(p, m) * p.voc for m in MONTHS)] for p in PRODUCTS),
    ]
    return {"Records": rows}, monthly()


def months_with_pounds_of_voc_beside():
    rows = [
        [None] * 7 + [cell for m in MONTHS for cell in (Merged(f"{m:%B %Y}", 2), None)],
        plain_list()[0] + ["Gallons", "VOC lb"] * 3,
        *(
            row + [n for m in MONTHS for n in (used(p, m), used(p, m) * p.voc)]
            for p, row in zip(PRODUCTS, plain_list()[1:], strict=True)
        ),
        ["Totals"] + [None] * 6 + [1, 2] * 3,
    ]
    return {"Tracker": rows}, monthly(one_booth=True)


def months_under_their_years():
    rows = [
        [
            None,
            None,
            "Weight",
            "Actual VOC",
            "Xylene",
            "Toluene",
            "MIBK",
            "2024 usage (gallons)",
            "2025 usage (gallons)",
        ],
        ["Finish", "Category", "lb/gal", "lb/gal", "% wt", "% wt", "% wt", "December", "January", "February", "March"],
        *(
            [
                p.name,
                kind(p, "Sealer", "Catalyst", "Reducer", "Cleaner"),
                p.density,
                p.voc,
                *p[5:],
                *(used(p, m) for m in MONTHS),
            ]
            for p in PRODUCTS
        ),
    ]
    return {"Usage": rows}, monthly(one_booth=True)


# Stock counted each month.


def _stock(product, month):
    opening = 60 + sum(5 - used(product, earlier) for earlier in MONTHS if earlier < month)
    return [opening, 5, opening + 5 - used(product, month)]


def stock_in_one_list():
    rows = [[f"{m:%b %Y}", p.name, "gal", *_stock(p, m), 31.5] for m in MONTHS for p in PRODUCTS]
    head = ["Period", "Stock item", "U/M", "On hand at start", "Deliveries", "On hand at end", "Unit cost"]
    return {"Counts": [head, *rows], "Data sheets": plain_list()}, monthly(one_booth=True)


def stock_with_the_months_across():
    rows = [
        ["All figures in gallons"],
        [None, *(cell for m in MONTHS for cell in (Shown(m.replace(day=1), "mmmm yyyy"), None, None, None))],
        ["Product", *["Begin", "Rec'd", "End", "Used"] * 3],
        *([p.name, *(n for m in MONTHS for n in (*_stock(p, m), used(p, m)))] for p in PRODUCTS),
    ]
    return {"Chemistry": plain_list(), "Inventory": rows}, monthly(one_booth=True)


def stock_with_its_figures_on_each_sheet():
    book = {
        f"{m:%m-%Y}": [
            ["Month-end stock take", None, None, "Counted:", m],
            [*plain_list()[0], "Closing stock, gal", "Bought this month, gal", "Opening stock, gal"],
            *([*row, *_stock(p, m)[::-1]] for p, row in zip(PRODUCTS, plain_list()[1:], strict=True)),
        ]
        for m in MONTHS
    }
    return book, monthly(one_booth=True)


def stock_in_blocks_down_one_sheet():
    rows = []
    for m in MONTHS:
        rows += [[f"{m:%B %Y}"], ["Paint", "Start of month (gal)", "+ Purchases (gal)", "- End of month (gal)"]]
        rows += [*([p.name, *_stock(p, m)] for p in PRODUCTS), []]
    return {"Products": plain_list(), "Stock": rows}, monthly(one_booth=True)


# The products across.


def products_under_their_booths():
    columns = [(booth, p) for booth in BOOTHS for p in PRODUCTS if used(p, booth=booth)]
    rows = [
        ["Daily usage in gallons"],
        [None, Merged(BOOTHS[0], 3), None, None, Merged(BOOTHS[1], 4)],
        ["Date", *(p.name for _, p in columns), "Total", "Painter"],
        *(
            [
                day,
                *(used(p, None, booth, day) or None for booth, p in columns),
                sum(e[3] for e in LOG if e[0] == day),
                "RL",
            ]
            for day in DAYS
        ),
    ]
    return {"Daily": rows, "Products": plain_list()}, daily()


def products_with_a_sheet_for_each_booth():
    book = {"Tech data": plain_list()}
    for booth in BOOTHS:
        own = [p for p in PRODUCTS if used(p, booth=booth)]
        book[booth.split()[0]] = [
            [f"Usage record: {booth}"],
            ["Work date", "Hours run", *(f"{p.name} (qt)" for p in own), "VOC lbs/day", "Remarks"],
            *([day, 7.5, *(4 * used(p, None, booth, day) for p in own), 20.5] for day in DAYS),
            ["Sum", None, *(4 * used(p, booth=booth) for p in own)],
        ]
    return book, daily(unit="qt")


def products_with_a_sheet_for_each_month():
    book = {"Materials": plain_list()}
    for m in MONTHS:
        book[f"{m:%b %y}"] = [
            ["Day", "Booth", *(p.name.upper() for p in PRODUCTS)],
            [None, None, *["gal"] * 6],
            *(
                [day.day, booth, *(used(p, None, booth, day) or "-" for p in PRODUCTS)]
                for day in DAYS
                if day.month == m.month
                for booth in BOOTHS
            ),
        ]
    return book, daily()


def products_over_their_own_figures():
    rows = [
        ["Product", *(p.name for p in PRODUCTS)],
        *([label, *(row[at] for row in plain_list()[1:])] for at, label in enumerate(plain_list()[0]) if at),
        [],
        ["Month", *["Gallons"] * 6],
        *([f"{m:%B %Y}", *(used(p, m) for p in PRODUCTS)] for m in MONTHS),
    ]
    return {"VOC": rows}, monthly(one_booth=True)


# Containers on a scale.


def _pounds(product, gallons):
    return round(gallons * product.density, 3)


def weights_before_and_after():
    head = ["Date", "Job", "Work area", "Material", "Wt. before, lbs", "Wt. after, lbs", "Net lbs"]
    rows = [
        [day, "H-7", booth, p.name, 400, 400 - _pounds(p, gallons), _pounds(p, gallons)]
        for day, booth, p, gallons in LOG
    ]
    return {"Weigh sheet": [head, *rows], "Specs": plain_list()}, daily(unit="lb")


def weights_under_one_heading():
    rows = [
        [None, None, None, Merged("Drum weight (pounds)", 3)],
        ["Product", "Date", "Department", "Initial", "Added", "Final"],
        *(
            [p.name, day, booth, 100, 50 if n % 3 else None, (150 if n % 3 else 100) - _pounds(p, gallons)]
            for n, (day, booth, p, gallons) in enumerate(LOG)
        ),
    ]
    return {"Products": plain_list(), "Scale": rows}, daily(unit="lb")


def weights_out_and_in():
    head = ["Used on", "Station", "What", "Weight out", "Weight in", "Drum no."]
    rows = [
        [f"{day:%d-%b-%Y}", booth, p.name, 300, 300 - _pounds(p, gallons), 1200 + n]
        for n, (day, booth, p, gallons) in enumerate(LOG)
    ]
    return {"Products": plain_list(), "Checkout": [["Stockroom checkout (all weights in lb)"], head, *rows]}, daily(
        unit="lb"
    )


# Paint, catalyst and reducer side by side, and figures on every row.


def _components(batch):
    main = next(iter(batch))
    return [(p, batch.get(p)) if p in batch else None for p in (main, CATALYST, THINNER)]


def mixes_in_one_row_of_headings():
    head = [
        "Mix date",
        "Booth",
        "Base",
        "Base gal",
        "Hardener",
        "Hardener gal",
        "Thinner",
        "Thinner gal",
        "Total mixed (gal)",
    ]
    rows = [
        [
            day,
            booth,
            *(cell for each in _components(batch) for cell in ((each[0].name, each[1]) if each else ("none", None))),
            sum(batch.values()),
        ]
        for day, booth, batch in BATCHES
    ]
    return {"Products": plain_list(), "Mixing": [head, *rows]}, daily()


def mixes_with_amounts_first():
    rows = [
        [None, None, "Part A", None, "Part B", None, "Reducer"],
        ["Date", "Booth", *["Qts", "Name"] * 3],
        *(
            [
                day,
                booth,
                *(
                    cell
                    for each in _components(batch)
                    for cell in ((each[1] * 4, each[0].name) if each else (None, None))
                ),
            ]
            for day, booth, batch in BATCHES
        ),
    ]
    return {"Mix room": rows, "Products": plain_list()}, daily(unit="qt")


def mixes_with_their_figures():
    head = ["Date", "Spray booth", "Product type"]
    for word in ("Coating", "Catalyst", "Reducer"):
        head += [
            f"{word} name",
            f"{word} used (gal)",
            f"{word} density (lb/gal)",
            f"{word} actual VOC (lb/gal)",
            f"{word} xylene %",
            f"{word} toluene %",
            f"{word} MIBK %",
        ]
    rows = [
        [
            day,
            booth,
            next(iter(batch)).kind,
            *(
                cell
                for each in _components(batch)
                for cell in (
                    (each[0].name, each[1], each[0].density, each[0].voc, *each[0][5:]) if each else [None] * 7
                )
            ),
        ]
        for day, booth, batch in BATCHES
    ]
    return {"Log": [head, *rows]}, daily()


def figures_on_every_row():
    head = [
        "Date",
        "Booth",
        "Product",
        "Type",
        "Gal used",
        "Lb/gal",
        "VOC lb/gal (actual)",
        "VOC lbs",
        "Xylene %",
        "Xylene lbs",
        "Toluene %",
        "MIBK %",
    ]
    book = {
        f"{m:%b}": [
            head,
            *(
                [
                    day,
                    booth,
                    p.name,
                    p.kind,
                    g,
                    p.density,
                    p.voc,
                    g * p.voc,
                    p.xylene,
                    g * p.density * p.xylene / 100,
                    p.toluene,
                    p.mibk,
                ]
                for day, booth, p, g in in_month(m)
            ),
        ]
        for m in MONTHS
    }
    return book, daily()


def products_beside_the_log():
    log = [["Date", "Booth", "Product", "Gallons"], *([day, booth, p.name, gallons] for day, booth, p, gallons in LOG)]
    listed = plain_list()
    return {
        "Shop": [
            ["Paint shop"],
            [],
            *([*row, None, *(listed[n] if n < len(listed) else [])] for n, row in enumerate(log)),
        ]
    }, daily()


def a_stock_system_s_export():
    head = ["Part Number", "Tran Date", "Tran Type", "Work Center", "Tran Qty", "Stock UM", "Ext Cost"]
    rows = [[p.name, day, "WO-ISSUE", booth, -gallons, "GA", -30 * gallons] for day, booth, p, gallons in LOG]
    rows[3:3] = [[ENAMEL.name, DAYS[0], "PO-RCPT", "Dock", 55, "GA", 1650]]
    return {"Export": [head, *rows], "Products": plain_list()}, daily()


def logs_that_go_by_name_and_a_list_with_codes():
    listed = [["Product code", *plain_list()[0]], *([f"P-{n}", *row] for n, row in enumerate(plain_list()[1:]))]
    rows = [["When", "Where", "Material", "How much (gal)", "Lot"]]
    for day in DAYS:
        own = [[day, booth, p.name, gallons, 7781] for on, booth, p, gallons in LOG if on == day]
        rows += [
            *own,
            [None, None, "Day total", sum(row[3] for row in own)],
            [day + dt.timedelta(1), None, "No painting"],
        ]
    return {"List": listed, "Sheet2": rows}, daily()


def logs_with_a_column_for_each_emission():
    book = {"Product specs": [["Product sheet"], ["Contents are percent by weight unless noted."], [], *plain_list()]}
    for m in MONTHS:
        book[f"Usage {m:%b %Y}"] = [
            [None, None, None, None, Merged("Emissions (lb)", 4)],
            ["Date", "Booth", "Product", "Total gallons", "VOC", "Xylene", "Toluene", "Total HAP"],
            *(
                [day, booth, p.name, g, g * p.voc, g * p.density * p.xylene / 100, g * p.density * p.toluene / 100, 1.5]
                for day, booth, p, g in in_month(m)
            ),
        ]
    return book, daily()


def months_by_kind_with_subtotals():
    head = [*plain_list()[0], *(f"{m:%b}-{m:%y}" for m in MONTHS), "12-mo total"]
    rows = [[*row, *(used(p, m) for m in MONTHS), used(p)] for p, row in zip(PRODUCTS, plain_list()[1:], strict=True)]
    subtotal = [None] * 6 + [1, 1, 1, 3]
    rows = [
        ["COATINGS"],
        *rows[:4],
        ["Subtotal, coatings", *subtotal],
        ["SOLVENTS"],
        *rows[4:],
        ["Subtotal, solvents", *subtotal],
    ]
    rows += [
        [],
        ["Emissions"],
        ["Toluene", *subtotal],
        ["Highest single HAP (tons)", *subtotal],
        ["% of cap", *subtotal],
    ]
    return {"2025": [["Usage is in gallons per month."], head, *rows]}, monthly(one_booth=True)


def months_down_with_the_products_across():
    rows = [
        ["Month", *(p.name for p in PRODUCTS), "All products", "VOC (tons)", "Rolling 12 mo."],
        *(
            [
                Shown(m.replace(day=1), "mmm yyyy"),
                *(used(p, m) for p in PRODUCTS),
                sum(used(p, m) for p in PRODUCTS),
                0.04,
                0.5,
            ]
            for m in MONTHS
        ),
    ]
    return {"Gallons": rows, "Products": plain_list()}, monthly(one_booth=True)


def stock_with_its_emissions():
    book = {"Products": plain_list()}
    for m in MONTHS:
        book[f"{m:%Y-%m}"] = [
            ["Stock count", None, f"Month ending {m:%m/%d/%Y}"],
            [None, Merged("Gallons", 4), None, None, None, Merged("Pounds", 2)],
            [
                "Item",
                "A. On hand, first of month",
                "B. Received",
                "C. On hand, last of month",
                "Used (A + B - C)",
                "VOC",
                "HAP",
            ],
            *([p.name, *_stock(p, m), used(p, m), used(p, m) * p.voc, 1] for p in PRODUCTS),
            ["Counted by: stockroom"],
        ]
    return book, monthly(one_booth=True)


def products_with_weekly_totals():
    book = {"Paint list": plain_list()}
    for booth in BOOTHS:
        own = [p for p in PRODUCTS if used(p, booth=booth)]
        rows = [
            [booth.upper()],
            ["Enter gallons"],
            [None, None, Merged("Coatings and solvents", len(own))],
            ["Day", "Date", *(p.name for p in own), "Sum"],
        ]
        for n, day in enumerate(DAYS):
            amounts = [used(p, None, booth, day) for p in own]
            rows += [
                [f"{day:%A}", day, *amounts, sum(amounts)],
                ["Saturday", day + dt.timedelta(1), "closed"],
                [f"Week {n + 1} total", None, *amounts, sum(amounts)],
            ]
        book[booth] = rows
    return book, daily()


def weights_with_a_sheet_for_each_area():
    book = {"Materials on site": plain_list()}
    for booth in BOOTHS:
        rows = [[day, p.name, "D-4", 250, 250 - _pounds(p, g), "AK"] for day, where, p, g in LOG if where == booth]
        book[booth] = [
            ["Date weighed", "Product", "Drum", Merged("Scale reading (lb)", 2), None, "By"],
            [None, None, None, "Start", "Finish"],
            *rows,
        ]
    return book, daily(unit="lb")


def mixes_under_numbered_groups():
    own = ["Name", "Gal", "Lb/gal", "Actual VOC, lb/gal", "Xylene %", "Toluene %", "MIBK %"]
    groups = [
        cell for word in ("Coating or gun wash", "Activator", "Thinner") for cell in (Merged(word, 7), *[None] * 6)
    ]
    rows = [
        [
            day,
            booth,
            kind(next(iter(batch)), "Paint", "", "", "Gun wash"),
            *(
                cell
                for each in _components(batch)
                for cell in ((each[0].name, each[1], each[0].density, each[0].voc, *each[0][5:]) if each else ["-"] * 7)
            ),
            12.5,
        ]
        for day, booth, batch in BATCHES
    ]
    return {
        "Batches": [["Date", "Line", "Kind", *groups, "Batch VOC (lb)"], [None, None, None, *own * 3], *rows]
    }, daily()


WORKBOOKS = [
    logs_that_go_by_name_and_a_list_with_codes,
    logs_with_a_column_for_each_emission,
    months_by_kind_with_subtotals,
    months_down_with_the_products_across,
    stock_with_its_emissions,
    products_with_weekly_totals,
    weights_with_a_sheet_for_each_area,
    mixes_under_numbered_groups,
    logs_with_the_products_last,
    logs_under_cas_numbers,
    logs_by_day_of_month_with_ranges,
    logs_with_haps_by_the_gallon,
    months_with_bare_names,
    months_below_the_products,
    months_with_pounds_of_voc_beside,
    months_under_their_years,
    stock_in_one_list,
    stock_with_the_months_across,
    stock_with_its_figures_on_each_sheet,
    stock_in_blocks_down_one_sheet,
    products_under_their_booths,
    products_with_a_sheet_for_each_booth,
    products_with_a_sheet_for_each_month,
    products_over_their_own_figures,
    weights_before_and_after,
    weights_under_one_heading,
    weights_out_and_in,
    mixes_in_one_row_of_headings,
    mixes_with_amounts_first,
    mixes_with_their_figures,
    figures_on_every_row,
    products_beside_the_log,
    a_stock_system_s_export,
]

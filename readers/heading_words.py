"""The words that plants head their columns with."""

import re

PLACE_IN_TEXT = re.compile(r"(?i)\b(?:[\w-]+ )?(?:booth|line|room|bay|cell|station|area)\b(?: ?#?(?:\d+|[A-Z])\b)?")
_NUMBERED = ("", "name", "no", "number", "code", "id", "used", "description")


def _named(words: str) -> str:
    return ",".join(f"{word} {ending}" for word in words.split(",") for ending in _NUMBERED)


# By column, or by table and column. A heading's unit and footnote mark are taken off before it is looked up.
SYNONYMS = {
    "date": "day, date used, date of use, usage date, use date, work date, log date, production date, date applied, "
    "application date, transaction date, date time, timestamp, test date, day of month, dt, trans date, txn date, "
    "posting date, shift date, date sprayed, date issued, issue date",
    "line": _named("line, booth, paint booth, spray booth, coating line, paint line, emission unit, area, station")
    + ", eu, eu id, unit id, work center, line booth, booth line, location, emission source",
    "lines": "line, booth, booths, applies to, emission unit, emission units",
    "rule": "regulation, applicable rule",
    "option": "compliance option, compliance method",
    "sector": "industry",
    "measure": "pollutant",
    "window": "period, averaging period, averaging time",
    "passed": "result, pass fail, test result",
    "material": _named("material, product, coating, paint, item, resin, chemical")
    + ", sku, material mix, description, coating name id",
    "materials.material": "name, trade name",
    "lines.line": "name",
    "amount": "quantity, qty, usage, use, used, amt, volume, weight, net weight, consumption, consumed, applied, "
    "sprayed, amount used, quantity used, qty used, volume used, weight used, amount applied, material use, "
    "material usage, coating usage, coating use, paint usage, daily usage, total used, total usage, qty issued, "
    "issued qty, quantity issued, out, issued",
    "unit": (
        "units, uom, um, unit of measure, units of measure, unit of measurement, amount unit, qty unit, measured in"
    ),
    "from": "from date, effective, effective date, effective from, valid from, start date, as of, since",
    "until": "to, end date, valid until, valid to, through, expires",
    "kind": "type, material type, product type, event",
    "type": "kind, device type",
    "category": "coating category, voc category, rule category",
    "cure": "cure type, curing, cure method",
    "method": "application method, application, application equipment, gun, gun type, spray method",
    "purpose": "use type, usage type",
    "exemption": "exemption claimed",
    "job": "job no, job number, job id, work order, work order no, wo, wo no, order, order no",
    "note": "notes, comment, comments, remark, remarks",
    "entered_by": "operator, painter, initials, employee, by, logged by, recorded by, operator initials",
    "device": _named("device, control device, oxidizer") + ", control, control equipment",
    "cas": "cas no, cas number, cas rn, cas registry number",
    "ingredients.name": "ingredient, ingredient name, chemical, chemical name, component, substance, compound",
    "wt_pct": "amount, weight, wt, by weight, by wt, concentration, content, max, maximum, max wt, wt max, max weight, "
    "weight max, wt pct max, weight pct max",
    "mix": _named("mix, mixture, recipe, blend") + ", name",
    "component": "components, material, product, ingredient, base, part a, part b, part c, hardener, activator, "
    "catalyst, thinner, reducer, component 1, component 2, component 3, component 4, component a, component b",
    "parts": ",".join(
        f"{word} {basis}"
        for word in ("parts", "ratio", "mix ratio", "mixing ratio")
        for basis in ("", "by weight", "by volume", "by wt", "by vol", "weight", "volume", "wt", "vol")
    ),
    "density_lb_gal": (
        "density, dens, weight per gal, wt per gallon, gallon weight, gal wt, weight per gallon, wt per gal, "
        "wt gal, weight gallon, wpg, product density"
    ),
    "vapor_pressure_mmhg": "vapor pressure, vapour pressure, vp, composite vapor pressure",
    "emission_factor_lb_ton": "emission factor, ef",
    "capture_pct": "capture, capture efficiency, capture eff, ce",
    "destruction_pct": "destruction, destruction efficiency, destruction eff, dre, removal efficiency",
    "transfer_pct": "transfer, transfer efficiency, te",
    "temp_f": "temp, temperature, combustion temp, combustion temperature, chamber temp, chamber temperature, "
    "inlet temp, inlet temperature, avg temp, avg combustion temp, average temperature, avg chamber temp",
    "outlet_temp_f": "outlet temperature",
    "time": "timestamp, t stamp, date time, date and time, reading time, log time",
    "start": "start time, from, began",
    "end": "end time, to, until, stop, stop time, ended",
    "manufacturer": "maker, mfr, mfg, supplier, vendor",
    "shift": "shift no",
    "usage.month": "mo, period, month year, mo yr, month ending, month of, month used, reporting month, usage month, "
    "reporting period, month and year, year month, calendar month",
    "usage.opening": (
        "weight out, wt out, out weight, out wt, checkout weight, full weight, brought forward, carried over"
    ),
    "usage.closing": (
        "finish weight, finish wt, weight in, wt in, in weight, in wt, return weight, returned weight, empty "
        "weight, on hand, carried forward"
    ),
    "usage.added": "in, qty in, quantity in",
    "purchases.date": "invoice date, purchase date, date purchased, date received, received, delivery date, delivered",
    "purchases.amount": "qty received, quantity received, qty purchased, purchased",
    "stock_counts.date": "count date, date counted, counted",
    "stock_counts.amount": "on hand, count, qty on hand, stock",
    "supplier": "vendor, seller",
    "reference": "invoice, invoice no, invoice number, po, po no, po number, order, order no, ref",
    "usage.year": "yr",
    "usage.movement": ",".join(
        f"{word} {ending}"
        for word in ("transaction", "trans", "tran", "txn", "trx", "entry", "movement", "mvt", "document", "doc")
        for ending in ("type", "code")
    )
    + ", transaction, mvt",
    "time_zone": "tz",
    "facility.name": "facility, facility name, plant",
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_IDLE = _words("of the a this that per each in for at on and or today daily day s all net")
_USED = _words("used use usage applied sprayed consumed consumption issued dispensed mixed poured drawn pumped")
_AMOUNT = _words("amount amt qty quantity volume vol weight wt")
_PRODUCT = _words(
    "material materials matl product products prod coating coatings paint paints item resin chemical "
    "finish solvent gel "
    "coat gelcoat color colour"
)
_PLACE = _words(
    "line booth area station room department dept cell bay location shop source process operation where workstation"
)
_LABEL = _words("name no number code id description desc trade")
_STOCK = _words("inventory inv stock on hand balance bal count level month shift drum tote tank container can pail pot")
_STOCK |= _AMOUNT | _words("scale reading meter gauge physical during total job work spraying use last")

# Any other heading means a column if it has one of the first words, and the rest are among the second.
BY_WORDS: dict[str, tuple[frozenset[str], frozenset[str]]] = {
    "date": (_words("date dated"), _USED | _words("job run spray paint painted mix log entry post posted work prod")),
    "line": (_PLACE, _USED | _LABEL | _words("spray paint work mold molding production emission unit finishing wc")),
    "material": (_PRODUCT | _words("what"), _USED | _LABEL | _words("thinner cleaner stock part")),
    "amount": (
        _USED | _AMOUNT,
        _PRODUCT - {"solvent"} | _words("total actual month monthly trans tran txn trx transaction out drum scale"),
    ),
    "unit": (_words("uom unit units um"), _words("measure code base stock stocking entry amounts inventory")),
    "opening": (
        _words("opening open beginning begin beg start starting initial before previous prior bom gross"),
        _STOCK,
    ),
    "added": (
        _words("purchases purchased purchase purch received receipts recd rec rcvd deliveries delivered bought added")
        | _words("additions refill refilled"),
        _STOCK | _words("d new"),
    ),
    "closing": (_words("closing close ending end final finish after eom remaining left tare stop current"), _STOCK),
    "density_lb_gal": (_words("density dens weight wt"), _PRODUCT | _words("liquid as supplied gallon gal")),
    "emission_factor_lb_ton": (
        _words("factor ef uef"),
        _words("emission emissions permit voc lb lbs ton used unified") | _PRODUCT,
    ),
}


def column_by_words(heading: str, among: frozenset[str]) -> str:
    """The first of these columns whose words make up the heading, or ""."""
    words = set(re.findall(r"[^\W_]+", heading.lower().replace("#", " no "))) - _IDLE
    for name, (telling, others) in BY_WORDS.items():
        if name in among and words & telling and words <= telling | others:
            return name
    return ""


# Failing that, one telling word will do for these: a date must also read as one, and stock needs both of its ends.
_BY_ONE_WORD = {
    "date": r"\bdate\b(?<!to date)|^when$|^work day$|^week (ending|of)$",
    "opening": (
        r"\b(open(ing)?|beg(in(ning)?)?|start(ing)?|before|prev(ious)?|prior|pre|morning|(1st|first) (day "
        r")?of|carried in)\b"
    ),
    "added": r"\b(purchase[ds]?|received|deliver(ed|ies)|bought|new stock)\b",
    "closing": r"\b(clos(e|ing)|end(ing)?|after|post|evening|last day|remaining|left)\b",
}
_OF_SOMETHING_ELSE = re.compile(
    r"[$%]|\b(time|cost|price|value|voc|hap|temp\w*|hours?|pressure|shift \d|expir\w+|due|print\w*|rev\w*"
    r"|order\w*|invoice"
    r"|m?sds|mfg|lot|entered|control)\b"
)


def column_by_one_word(heading: str) -> str:
    words = heading.lower()
    found = (name for name, pattern in _BY_ONE_WORD.items() if re.search(pattern, words))
    return "" if _OF_SOMETHING_ELSE.search(words) or len(words.split()) > 8 else next(found, "")


def says_used(heading: str) -> bool:
    return bool(_USED.intersection(re.findall(r"[a-z]+", heading.lower())))

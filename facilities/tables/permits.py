import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from zoneinfo import ZoneInfo

from facilities.models import permits as models
from ledger.errors import Invalid
from ledger.reach import Reach, whole_month
from ledger.tables import Table, Values, every_day, its_day, register, while_in_force
from ledger.validation import Context
from rulebook import catalog
from rulebook.rules.permit.measures import read_measure
from rulebook.rules.permit.words import CONTENT_MEASURES, GALLON_MEASURES, OPENING_MEASURES, TOTAL_MEASURES
from rulebook.rules.registry import RULEBOOK

_MOST_LB_GAL = 20  # the highest printed limit is 15.1, for each gallon of solids deposited


def _check_measure(values: Values, measures: Mapping[str, str]) -> None:
    try:
        values["measure"] = read_measure(values["measure"], measures)
    except ValueError as error:
        raise Invalid({"measure": str(error)}) from error
    if "unit" in values and (values["measure"] in GALLON_MEASURES) != (values["unit"] == "gal"):
        raise Invalid({"unit": "Gallons are measured in gal, and everything else in lb or ton."})


def _keep_decimals(values: Values) -> None:
    """A workbook drops closing zeros, yet 3.4 rounds to a limit of 3 and not to one of 3.0."""
    if values.get("decimals", 0) % 1:
        raise Invalid({"decimals": "Give a whole number."})
    typed = -values["limit"].as_tuple().exponent
    if "decimals" not in values and typed > max(0, -values["limit"].normalize().as_tuple().exponent):
        values["decimals"] = Decimal(min(typed, 9))


def _check_limit(values: Values, context: Context) -> None:
    _check_measure(values, TOTAL_MEASURES)
    _keep_decimals(values)


def _check_content_limit(values: Values, context: Context) -> None:
    _check_measure(values, CONTENT_MEASURES)
    if "limit" not in values:
        if "category" not in values:
            raise Invalid({"limit": "Give the limit. Only a row with a category can say that the permit sets none."})
        return
    if values["per"] == "pound" and values["limit"] > 100:
        raise Invalid({"limit": "Give it in percent by weight, which cannot be above 100."})
    if values["per"] in ("gallon", "gallon-less-water", "net-gallon") and values["limit"] > _MOST_LB_GAL:
        raise Invalid({"limit": "That is too much for lb/gal. If it is in g/L, divide it by 119.83."})
    _keep_decimals(values)


def _check_production(values: Values, context: Context) -> None:
    if "hours" not in values and "units" not in values:
        raise Invalid({"hours": "Give the hours that the line ran, the jobs or parts that it coated, or both."})


def _check_permit(values: Values, context: Context) -> None:
    if values.get("expires", dt.date.max) < values.get("issued", dt.date.min):
        raise Invalid({"expires": "It cannot expire before it was issued."})


def _check_line_permit(values: Values, context: Context) -> None:
    if ("permit" in values) == ("exemption" in values):
        raise Invalid({"permit": "Name either the line's permit or its exemption."})


def _check_attestation(values: Values, context: Context) -> None:
    if values["year"] % 1:
        raise Invalid({"year": "Give the year as a whole number, such as 2025."})
    if values["year"] > values["date"].year:
        raise Invalid({"year": "A year cannot be attested before it has begun."})
    if values["outcome"] == "not-met" and "note" not in values:
        raise Invalid({"note": "Say what was not met, and when."})


def _its_year(values: Values, zone: ZoneInfo) -> Reach:
    return Reach(dt.date(int(values["year"]), 1, 1), dt.date(int(values["year"]), 12, 31))


def _check_own_limit(values: Values, context: Context) -> None:
    rule, sector = values["rule"], values.get("sector", "")
    own = RULEBOOK[rule]
    if bool(sector) != bool(own.sectors):
        raise Invalid({"sector": f"There are no sectors under {own.called}." if sector else "Name the sector."})
    if "category" not in values and catalog.categories(rule, sector, values.get("from_date", context.today)):
        raise Invalid({"category": "Name the category: one that the rule prints, or a new one."})
    if own.categories and not own.table.named(sector, values.get("category", "")):  # it takes no new ones
        raise Invalid({"category": f"Name a row of the rule's table, such as “{own.table.rows[0].category}”."})
    in_percent = any(row.unit == "%" for row in own.table.rows)
    if in_percent and values["limit"] > 100:
        raise Invalid({"limit": "Give it in percent by weight, as the rule's table does."})
    if not in_percent and values["limit"] > _MOST_LB_GAL:
        raise Invalid({"limit": "That is too much for lb/gal. If it is in g/L, divide it by 119.83."})
    _keep_decimals(values)


def _check_approval(values: Values, context: Context) -> None:
    if values["subject"] == "release" and "from_date" not in values:
        raise Invalid(
            {"from_date": "Give the date of the release. It counts only after the months below the threshold."}
        )


def _check_opening_total(values: Values, context: Context) -> None:
    _check_measure(values, OPENING_MEASURES)
    values["month"] = values["month"].replace(day=1)


def _its_month(values: Values, zone: ZoneInfo) -> Reach:
    return whole_month(values["month"])


LIMITS = register(
    Table(
        name="limits",
        model=models.PermitLimit,
        title="Permit limits",
        singular="permit limit",
        help="The totals that your permit allows: VOC, HAP, chemicals, or the gallons or pounds used.",
        section="Rules and permit",
        identity=("name", "from_date", "measure", "window", "lines", "materials"),
        check=_check_limit,
        form="facilities.forms.permits.PermitLimitForm",
        home="permit",
        reach=every_day,  # a window that ends while the limit is in force reaches back before it
        ordering=("name", "from_date"),
    )
)
CONTENT_LIMITS = register(
    Table(
        name="content_limits",
        model=models.ContentLimit,
        title="Permit content limits",
        singular="content limit",
        help="How much VOC, HAP or monomer your permit allows in a coating, or in an average of coatings.",
        section="Rules and permit",
        identity=("name", "from_date", "measure", "per", "window", "lines", "category"),
        check=_check_content_limit,
        home="permit",
        form="facilities.forms.permits.ContentLimitForm",
        reach=every_day,
        ordering=("name", "from_date"),
    )
)
PRODUCTION = register(
    Table(
        name="production",
        model=models.Production,
        title="Production",
        singular="day's production",
        help="How long each line ran, and how many jobs or parts it coated. Limits per hour or per unit need these.",
        section="Usage",
        identity=("date", "line"),
        check=_check_production,
        reach=its_day,
        operators=True,
        ordering=("-date", "line"),
        date_field="date",
    )
)
PERMITS = register(
    Table(
        name="permits",
        model=models.Permit,
        title="Permits",
        singular="permit",
        help="Each permit that the facility holds, with its dates and its PDF.",
        section="Rules and permit",
        identity=("permit",),
        check=_check_permit,
        home="permit",
        form="facilities.forms.conditions.PermitForm",
        ordering=("permit",),
    )
)
LINE_PERMITS = register(
    Table(
        name="line_permits",
        model=models.LinePermit,
        title="Permits and exemptions of lines",
        singular="line's permit or exemption",
        help="The permit under which each line runs, or the exemption that spares it one.",
        section="Rules and permit",
        identity=("line", "permit", "from_date"),
        check=_check_line_permit,
        home="permit",
        ordering=("line", "from_date"),
    )
)
TEXT_CONDITIONS = register(
    Table(
        name="text_conditions",
        model=models.TextCondition,
        title="Conditions kept as text",
        singular="text condition",
        help="A condition that no record can show, such as a stack's height. A person attests to it each year.",
        section="Rules and permit",
        identity=("name",),
        form="facilities.forms.conditions.TextConditionForm",
        home="permit",
        reach=while_in_force(),
        ordering=("name",),
    )
)
ATTESTATIONS = register(
    Table(
        name="attestations",
        model=models.Attestation,
        title="Attestations",
        singular="attestation",
        help="A person's word that a condition kept as text was met in a year, or that it was not.",
        section="Rules and permit",
        identity=("condition", "year"),
        check=_check_attestation,
        home="permit",
        form="facilities.forms.conditions.AttestationForm",
        reach=_its_year,
        ordering=("-year", "condition"),
        date_field="date",
    )
)
OWN_LIMITS = register(
    Table(
        name="own_limits",
        model=models.OwnLimit,
        title="Own content limits",
        singular="own limit",
        help="Add a category, override a printed limit, or confirm a plastic-parts limit against your permit.",
        section="Rules and permit",
        identity=("rule", "sector", "category", "cure", "from_date"),
        check=_check_own_limit,
        form="facilities.forms.permits.OwnLimitForm",
        home="rules",
        reach=while_in_force(),
    )
)
APPROVALS = register(
    Table(
        name="approvals",
        model=models.Approval,
        title="Approvals and plans",
        singular="approval",
        help="What the agency has approved or found, with its reference.",
        section="Rules and permit",
        identity=("subject", "rule", "line", "material", "from_date"),
        check=_check_approval,
        home="rules",
        reach=while_in_force(),
    )
)
OPENING_TOTALS = register(
    Table(
        name="opening_totals",
        model=models.OpeningTotal,
        title="Opening totals",
        singular="opening total",
        help="Monthly totals from before your daily records, so that rolling windows are whole from the first day.",
        section="Rules and permit",
        identity=("month", "line", "measure"),
        check=_check_opening_total,
        form="facilities.forms.permits.OpeningTotalForm",
        reach=_its_month,
        ordering=("-month",),
        date_field="month",
    )
)

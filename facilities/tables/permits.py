from collections.abc import Mapping
from decimal import Decimal
from zoneinfo import ZoneInfo

from facilities.models import Approval, OpeningTotal, OwnLimit, PermitLimit
from ledger.errors import Invalid
from ledger.reach import Reach, whole_month
from ledger.tables import Table, Values, every_day, register, while_in_force
from ledger.validation import Context
from rulebook import catalog
from rulebook.chemistry.chemicals import normalize_cas
from rulebook.rules.north_carolina import tables as north_carolina
from rulebook.rules.permit.scopes import GALLON_MEASURES
from rulebook.words import MEASURES, OPENING_MEASURES, keyword_key

_MOST_LB_GAL = 20  # the highest printed limit is 15.1, for each gallon of solids deposited


def _check_measure(values: Values, measures: Mapping[str, str]) -> None:
    typed = values["measure"]
    measure = next((key for key in measures if keyword_key(key) == keyword_key(typed)), None) or normalize_cas(typed)
    if not measure:
        choices = ", ".join(measures)
        raise Invalid({"measure": f"“{typed}” is not one of: {choices}, or a CAS number with the right check digit."})
    if (measure in GALLON_MEASURES) != (values["unit"] == "gal"):
        raise Invalid({"unit": "Gallons are measured in gal, and VOC, HAP and chemicals in lb or ton."})
    values["measure"] = measure


def _keep_decimals(values: Values) -> None:
    """A workbook drops closing zeros, yet 3.4 rounds to a limit of 3 and not to one of 3.0."""
    if values.get("decimals", 0) % 1:
        raise Invalid({"decimals": "Give a whole number."})
    typed = -values["limit"].as_tuple().exponent
    if "decimals" not in values and typed > max(0, -values["limit"].normalize().as_tuple().exponent):
        values["decimals"] = Decimal(min(typed, 9))


def _check_limit(values: Values, context: Context) -> None:
    _check_measure(values, MEASURES)
    _keep_decimals(values)


def _check_own_limit(values: Values, context: Context) -> None:
    rule, sector = values["rule"], values.get("sector", "")
    if bool(sector) != bool(catalog.sectors(rule)):
        raise Invalid({"sector": "Only Missouri's rule has sectors." if sector else "Name the sector."})
    if "category" not in values and catalog.categories(rule, sector, values.get("from_date", context.today)):
        raise Invalid({"category": "Name the category: one that the rule prints, or a new one."})
    if rule == north_carolina.KEY and not north_carolina.category_named(values.get("category", "")):
        raise Invalid({"category": "Name a row of Table 1, such as “Production resin, atomized”."})
    if rule == north_carolina.KEY and values["limit"] > 100:
        raise Invalid({"limit": "Give it in percent by weight, as Table 1 does."})
    if rule != north_carolina.KEY and values["limit"] > _MOST_LB_GAL:
        raise Invalid({"limit": "That is too much for lb/gal. If it is in g/L, divide it by 119.83."})
    _keep_decimals(values)


def _check_approval(values: Values, context: Context) -> None:
    if values["subject"] == "release" and "from_date" not in values:
        raise Invalid({"from_date": "Give the date of the release. It counts after 60 months below the threshold."})


def _check_opening_total(values: Values, context: Context) -> None:
    _check_measure(values, OPENING_MEASURES)
    values["month"] = values["month"].replace(day=1)


def _its_month(values: Values, zone: ZoneInfo) -> Reach:
    return whole_month(values["month"])


LIMITS = register(
    Table(
        name="limits",
        model=PermitLimit,
        title="Permit limits",
        singular="permit limit",
        help="The totals that your permit allows: VOC, HAP, one chemical or gallons.",
        section="Rules and permit",
        identity=("name", "from_date", "measure", "window", "lines"),
        check=_check_limit,
        form="facilities.forms.permits.PermitLimitForm",
        home="rules",
        reach=every_day,  # a window that ends while the limit is in force reaches back before it
        ordering=("name", "from_date"),
    )
)
OWN_LIMITS = register(
    Table(
        name="own_limits",
        model=OwnLimit,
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
        model=Approval,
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
        model=OpeningTotal,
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

"""This app's part of the record set."""

from ledger.errors import Invalid
from ledger.journal import Draft
from ledger.tables import Table, Values, its_day, register, while_in_force
from ledger.validation import Context
from materials.approval import tables as approval_tables  # noqa: F401
from materials.checks import check_ingredient, check_material, check_mix_part
from materials.floor.unusual_amounts import note_unusual_amounts
from materials.idle_days import withdraw_idle_days
from materials.models import Exclusion, Inclusion, Ingredient, Material, MixPart, Transfer, Usage
from materials.purchases import tables as purchase_tables  # noqa: F401


def _check_usage(values: Values, context: Context) -> None:
    if values["amount"] <= 0:
        message = "Amounts are positive. Returned material is `waste`, and a mistake is corrected or voided."
        raise Invalid({"amount": message})


def _follow_usage(draft: Draft) -> None:
    note_unusual_amounts(draft)
    withdraw_idle_days(draft)


def _check_exclusion(values: Values, context: Context) -> None:
    if "line" not in values and "material" not in values:
        raise Invalid({"line": "Name a line, a material, or both."})


MATERIALS = register(
    Table(
        name="materials",
        model=Material,
        title="Materials",
        singular="material",
        help="One row for each version of a product's data.",
        section="Materials",
        identity=("material", "from_date", "until", "source"),
        check=check_material,
        form="materials.forms.materials.MaterialForm",
        home="materials",
        reach=while_in_force(material="material", ends=False),
        ordering=("material", "from_date"),
        listed=("material", "from_date", "kind", "source", "category", "density_lb_gal", "voc_wt_pct", "data_sheet"),
    )
)
INGREDIENTS = register(
    Table(
        name="ingredients",
        model=Ingredient,
        title="Ingredients",
        singular="ingredient",
        help="A material's ingredients on a day are its rows with the latest date on or before that day.",
        section="Materials",
        identity=("material", "from_date", "cas", "name"),
        check=check_ingredient,
        reach=while_in_force(material="material"),
        ordering=("material", "from_date", "id"),
    )
)
MIXES = register(
    Table(
        name="mixes",
        model=MixPart,
        title="Mixes",
        singular="mix",
        help="One row for each component of a mix.",
        section="Materials",
        identity=("mix", "from_date", "component"),
        check=check_mix_part,
        form="materials.forms.mixes.MixForm",
        home="materials",
        reach=while_in_force(material="mix"),
        ordering=("mix", "from_date", "id"),
    )
)
USAGE = register(
    Table(
        name="usage",
        model=Usage,
        title="Usage log",
        singular="usage entry",
        help="Every coating, thinner, resin and cleaner that was used.",
        section="Usage",
        check=_check_usage,
        form="materials.forms.usage.UsageForm",
        reach=its_day,
        daily=True,
        operators=True,
        author_field="entered_by",
        before_seal=_follow_usage,
        ordering=("-date", "-id"),
        listed=("date", "line", "material", "amount", "unit", "category", "purpose", "exemption", "job", "entered_by"),
        date_field="date",
    )
)
TRANSFER = register(
    Table(
        name="transfer",
        model=Transfer,
        title="Transfer efficiencies",
        singular="transfer efficiency",
        help="Auto topcoat lines: the share of each coating's solids that lands on the vehicle.",
        section="Auto assembly",
        identity=("line", "material", "from_date"),
        reach=while_in_force(line="line"),
    )
)
EXCLUSIONS = register(
    Table(
        name="exclusions",
        model=Exclusion,
        title="Not subject to the rule",
        singular="exclusion",
        help="A line or a use that its rule does not cover. It still counts toward permit limits.",
        section="Rules and permit",
        identity=("line", "material", "from_date"),
        check=_check_exclusion,
        reach=while_in_force(),
    )
)
INCLUSIONS = register(
    Table(
        name="inclusions",
        model=Inclusion,
        title="Coatings added to a recalculation",
        singular="added coating",
        help="Uncontrolled coatings brought into an aerospace average under 40 CFR 63.750(f)(5)(ii).",
        section="Rules and permit",
        identity=("line", "material", "from_date"),
        reach=while_in_force(),
    )
)

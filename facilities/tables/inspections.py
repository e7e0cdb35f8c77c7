from facilities.models.inspections import Checklist, Container, CoverInspection, InspectedItem
from ledger.errors import Invalid
from ledger.tables import Table, Values, its_day, register, while_in_force
from ledger.validation import Context

SECTION = "Inspections"
_FORM = "facilities.forms.inspections.ContainerRowForm"


def _check_cover(values: Values, context: Context) -> None:
    if "covered" not in values:
        raise Invalid({"covered": "Say whether it was covered."})


def _check_item(values: Values, context: Context) -> None:
    if values["outcome"] == "finding" and "finding" not in values:
        raise Invalid({"finding": "Say what was found."})


CONTAINERS = register(
    Table(
        name="containers",
        model=Container,
        title="Mixing containers",
        singular="mixing container",
        help="Resin and gel coat mixing containers, where a rule wants their covers inspected.",
        section=SECTION,
        identity=("container", "from_date"),
        reach=while_in_force(ends=False),
        reach_fields=("container", "capacity_gal", "from_date", "until"),
        ordering=("container", "from_date"),
        form=_FORM,
        home="inspections",
    )
)
COVER_INSPECTIONS = register(
    Table(
        name="cover_inspections",
        model=CoverInspection,
        title="Cover inspections",
        singular="cover inspection",
        section=SECTION,
        check=_check_cover,
        reach=its_day,
        operators=True,
        ordering=("-date", "container"),
        date_field="date",
        form=_FORM,
    )
)
CHECKLISTS = register(
    Table(
        name="checklists",
        model=Checklist,
        title="Checklists",
        singular="checklist",
        help="Your own recurring checklists. One with the name of a rule's checklist changes that one.",
        section=SECTION,
        identity=("checklist",),
        ordering=("checklist",),
        home="inspections",
    )
)
INSPECTIONS = register(
    Table(
        name="inspections",
        model=InspectedItem,
        title="Checklist inspections",
        singular="inspected item",
        help="Each item of each round of a checklist.",
        section=SECTION,
        check=_check_item,
        operators=True,
        ordering=("-date", "checklist", "id"),
        date_field="date",
    )
)

from ledger.tables import Table, register, while_in_force
from materials.approval.models import MaterialReview, TestingCondition

SECTION = "Materials"

TESTING_CONDITIONS = register(
    Table(
        name="testing_conditions",
        model=TestingCondition,
        title="Method 24 conditions",
        singular="Method 24 condition",
        help="Where the permit wants materials tested by a laboratory, or the maker's data approved in writing.",
        section=SECTION,
        identity=("name", "from_date"),
        reach=while_in_force(ends=False),
        ordering=("name", "from_date"),
        form="facilities.forms.permits.TickedLinesForm",
        home="material-tests",
    )
)
MATERIAL_REVIEWS = register(
    Table(
        name="material_reviews",
        model=MaterialReview,
        title="Reviews of new materials",
        singular="review of a new material",
        help="The latest review of a material on a line stands.",
        section=SECTION,
        ordering=("-date", "line", "material"),
        date_field="date",
    )
)

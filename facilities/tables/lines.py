from zoneinfo import ZoneInfo

from facilities.models import AreaCoated, IdleDay, Line, TopcoatRate
from ledger.errors import Invalid
from ledger.reach import Reach, whole_month
from ledger.tables import Table, Values, its_day, register, while_in_force
from ledger.validation import Context
from rulebook import catalog, records


def _check_line(values: Values, context: Context) -> None:
    if problems := catalog.refuse_line(records.Line(**values)):
        raise Invalid(problems)


def _its_month(values: Values, zone: ZoneInfo) -> Reach:
    return whole_month(values["date"])


LINES = register(
    Table(
        name="lines",
        model=Line,
        title="Lines",
        singular="line",
        help="Booths, coating units and molding areas. When a set-up changes, add a version with its date.",
        section="Facility",
        identity=("line", "from_date"),
        check=_check_line,
        reach=while_in_force(line="line"),
        form="facilities.forms.lines.LineForm",
        home="lines",
        ordering=("line", "from_date"),
    )
)
IDLE_DAYS = register(
    Table(
        name="idle_days",
        model=IdleDay,
        title="Idle days",
        singular="idle day",
        help="Working days on which nothing was used.",
        section="Usage",
        identity=("date", "line"),
        reach=its_day,
        daily=True,
        operators=True,
        ordering=("-date", "line"),
        date_field="date",
    )
)
AREAS = register(
    Table(
        name="areas",
        model=AreaCoated,
        title="Areas coated",
        singular="area coated",
        help="Auto topcoat lines: a month's metered usage is spread over its days by these areas.",
        section="Auto assembly",
        identity=("date", "line", "material"),
        reach=_its_month,
        operators=True,
        ordering=("-date", "line"),
        date_field="date",
    )
)
TOPCOAT_RATES = register(
    Table(
        name="topcoat_rates",
        model=TopcoatRate,
        title="Topcoat rates",
        singular="topcoat rate",
        help="Daily rates that the plant worked out under EPA-453/R-08-002 itself.",
        section="Auto assembly",
        identity=("date", "line", "category"),
        reach=its_day,
        ordering=("-date", "line"),
        date_field="date",
    )
)

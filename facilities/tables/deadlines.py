from zoneinfo import ZoneInfo

from facilities.models.deadlines import Completion, Obligation
from ledger.reach import Reach
from ledger.tables import Table, Values, its_day, register

SECTION = "Deadlines"


def _first_due_date(values: Values, zone: ZoneInfo) -> Reach:
    """No day's entries are judged again for a deadline. Every month is, as for any change to the set-up."""
    return Reach(values["due"], values["due"])


OBLIGATIONS = register(
    Table(
        name="obligations",
        model=Obligation,
        title="Deadlines",
        singular="deadline",
        help="Tests, reports, audits and renewals that the permit wants by a date.",
        section=SECTION,
        identity=("name", "from_date"),
        reach=_first_due_date,
        reach_fields=("name", "due", "every", "from_date", "until", "citation"),
        ordering=("name", "from_date"),
        home="calendar",
    )
)
COMPLETIONS = register(
    Table(
        name="completions",
        model=Completion,
        title="Deadlines met",
        singular="completion",
        help="When each deadline's work was done.",
        section=SECTION,
        reach=its_day,
        reach_fields=("obligation", "date", "due"),
        ordering=("-date", "obligation"),
        date_field="date",
        form="facilities.forms.deadlines.CompletionForm",
        home="calendar",
    )
)

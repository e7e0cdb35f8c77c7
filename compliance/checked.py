"""What is checked at a facility, drawn from its stored sums and results."""

import datetime as dt

from django.db.models import Max, Q

from compliance.engine.source import source_of
from compliance.engine.storage import as_results
from compliance.models import StoredResult
from facilities.models import Facility
from rulebook.dates import add_months
from rulebook.engine.account import Account, account_of
from rulebook.rules.registry import RULES


def what_is_checked(facility: Facility, first: dt.date, last: dt.date) -> Account:
    source = source_of(facility, through=last)
    # Only these cite a limit on record or an opening total.
    beside = [rule.key for rule in RULES.values() if rule.beside]
    thresholds = [rule.applicability.check for rule in RULES.values() if rule.applicability]
    judged = StoredResult.of(facility).filter(Q(rule__in=beside) | Q(check_name__in=thresholds))
    judged = judged.filter(end__gte=first, start__lte=last, filed__lte=last)
    by_day = judged.filter(stage=StoredResult.Stage.DAY).order_by()
    one_of_each = by_day.values("pool", "limit", "citation").annotate(one=Max("id")).values("one")
    citing = judged.filter(~Q(stage=StoredResult.Stage.DAY) | Q(id__in=one_of_each))
    results = as_results(citing, facility, workings=True)
    return account_of(source.plant, source.kept, source.monitor, first, last, results)


def last_twelve_months(facility: Facility) -> tuple[dt.date, dt.date]:
    return add_months(facility.today(), -11), facility.today()

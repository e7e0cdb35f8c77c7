"""One look at a facility, which the dashboard, the list of facilities and the alerts all start from."""

from functools import cached_property

from django.db.models import Q, QuerySet

from compliance.deviations.advice import Thresholds
from compliance.deviations.listing import Deviation, State, entered
from compliance.deviations.series import is_explained
from compliance.gaps import Logbook
from compliance.models import AlertThreshold, StoredDeviation, StoredResult
from compliance.overview.limits import RECENT, Position, positions
from facilities.models import Facility


class Survey:
    def __init__(self, facility: Facility) -> None:
        self.facility, self.today = facility, facility.today()
        self.since = self.today - RECENT
        self.logbook = Logbook(facility)
        self.plant = self.logbook.plant
        self.thresholds = Thresholds(facility, self.since)
        self.results = StoredResult.of(facility)

    @cached_property
    def positions(self) -> list[Position]:
        return positions(self.facility, self.thresholds)

    @cached_property
    def threshold(self) -> int:
        return AlertThreshold.percent_at(self.facility)

    @property
    def deviations(self) -> QuerySet[StoredDeviation]:
        """Those that stand, the latest first."""
        return StoredDeviation.of(self.facility).filter(withdrawn=False, merged_into=None).order_by("-end", "-number")

    @property
    def open_deviations(self) -> QuerySet[StoredDeviation]:
        """Those that have no explanation, and those in which something is still not done."""
        return self.deviations.filter(~is_explained(self.facility) | Q(lasts_until__gt=self.today))

    @property
    def explained_deviations(self) -> QuerySet[StoredDeviation]:
        return self.deviations.filter(is_explained(self.facility)).exclude(lasts_until__gt=self.today)

    @cached_property
    def entered_unexplained(self) -> list[Deviation]:
        return [each for each, _ in entered(self.facility) if each.state is State.UNEXPLAINED]

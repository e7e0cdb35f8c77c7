from compliance.models.alerts import Alert, AlertThreshold, Letter, Subscription
from compliance.models.deviations import EnteredDeviation, Explanation, Finding, StoredDeviation, Withdrawal
from compliance.models.devices import ReadingsDay
from compliance.models.months import SignOff
from compliance.models.overview import Activity, Overview
from compliance.models.recalculations import Recalculation
from compliance.models.results import ChangedAlarms, Cursor, DaySums, MonthSums, StoredResult
from compliance.models.upgrades import ChangedResult, Upgrade

__all__ = [
    "Activity",
    "Alert",
    "AlertThreshold",
    "ChangedAlarms",
    "ChangedResult",
    "Cursor",
    "DaySums",
    "EnteredDeviation",
    "Explanation",
    "Finding",
    "Letter",
    "MonthSums",
    "Overview",
    "ReadingsDay",
    "Recalculation",
    "SignOff",
    "StoredDeviation",
    "StoredResult",
    "Subscription",
    "Upgrade",
    "Withdrawal",
]

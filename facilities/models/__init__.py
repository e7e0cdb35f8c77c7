from facilities.models.deadlines import Completion, Obligation
from facilities.models.devices import LogEntry, PerformanceTest, Reading
from facilities.models.facility import Facility, Profile, Retirement
from facilities.models.inspections import Container
from facilities.models.lines import AreaCoated, IdleDay, Line, TopcoatRate
from facilities.models.people import Invitation, Membership, Person
from facilities.models.permits import Approval, OpeningTotal, OwnLimit, PermitLimit
from facilities.models.tokens import ApiToken
from facilities.models.visits import Visit

__all__ = [
    "ApiToken",
    "Approval",
    "AreaCoated",
    "Completion",
    "Container",
    "Facility",
    "IdleDay",
    "Invitation",
    "Line",
    "LogEntry",
    "Membership",
    "Obligation",
    "OpeningTotal",
    "OwnLimit",
    "PerformanceTest",
    "PermitLimit",
    "Person",
    "Profile",
    "Reading",
    "Retirement",
    "TopcoatRate",
    "Visit",
]

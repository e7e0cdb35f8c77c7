"""Finding a facility's control devices, and what a person should know of a test."""

from facilities.models import Facility
from facilities.models.devices import PerformanceTest
from facilities.tables.devices import RUNS, TESTS, exceeded_mean
from ledger.validation import Context

_SHORTEST_RUN = 60


def device_names(facility: Facility) -> list[str]:
    return sorted(Context(facility).names("device").values(), key=str.casefold)


def remarks_on(test: PerformanceTest) -> list[str]:
    """Where it falls short of three runs of an hour by stated methods, or disagrees with itself. No figure changes."""
    remarks = []
    lengths = [getattr(test, f"run_{n}_minutes") for n in RUNS]
    if any(length is not None and length < _SHORTEST_RUN for length in lengths):
        remarks.append(f"A run lasted less than {_SHORTEST_RUN} minutes.")
    for name in ("capture", "destruction"):  # with all three runs it would have been refused
        if mean := exceeded_mean(TESTS.values_of(test), name):
            remarks.append(f"The {name} efficiency is above the average of its runs, {mean}.")
    absent = {
        "the three runs": None in lengths,
        "the methods": not (test.concentration_method and test.traverse_method and test.flow_method),
        "the report": not test.report,
    }
    if missing := [what for what, is_absent in absent.items() if is_absent]:
        remarks.append(f"Not on record: {', '.join(missing)}.")
    return remarks

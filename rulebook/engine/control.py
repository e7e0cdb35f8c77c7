"""What a line's control device was worth on a day, as the checks and totals need it."""

from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, unknown
from rulebook.engine.monitoring import DeviceDay
from rulebook.engine.results import Figure
from rulebook.engine.sums import NO_MARKS, Marks, marked


class Control(NamedTuple):
    efficiency: Amount  # percent, for the day's own checks
    tested: Amount = ZERO  # percent: capture x destruction
    destruction: Amount = ZERO  # percent
    credit: Amount = ZERO  # the fraction of the tested efficiency that totals may take
    figures: tuple[Figure, ...] = ()
    marks: Marks = NO_MARKS
    note: str = ""

    @property
    def removed(self) -> Amount:
        """The fraction of the line's VOC that totals may leave out."""
        return self.tested * self.credit / 100

    @property
    def working(self) -> Amount:
        """1 if the day's own checks may count on the device, 0 if not."""
        return self.efficiency / self.tested if self.tested != 0 else ZERO


NO_DEVICE = Control(unknown("Name the control device that the line vents to."))


def control_from(device: str, day: DeviceDay, *, ran: bool) -> Control:
    """A device is not monitored on a day when none of its lines ran. Waste logged then meets its tested efficiency."""
    test = day.test
    if test is None or day.credit is None:
        untested = unknown(day.note or f"{device}: enter a performance test dated on or before this day.")
        return Control(untested, untested, untested, untested)
    tested = test.capture_pct * test.destruction_pct / 100
    figures = (
        Figure(f"Capture efficiency, tested {test.date}", test.capture_pct, "%", "tests", test.id),
        Figure(f"Destruction efficiency, tested {test.date}", test.destruction_pct, "%", "tests", test.id),
    )
    if not ran:
        return Control(tested, tested, test.destruction_pct, ONE, figures)
    marks = marked("reading", *day.readings)
    if day.efficiency is None:
        gap = unknown(day.note or f"{device}: enter the day's readings.")
        return Control(gap, tested, test.destruction_pct, day.credit, figures, marks)
    return Control(day.efficiency, tested, test.destruction_pct, day.credit, figures, marks, day.note)

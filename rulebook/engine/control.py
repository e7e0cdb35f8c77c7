"""What a line's control device was worth on a day, as the checks and totals need it."""

from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, unknown
from rulebook.engine.monitoring import DeviceDay, PerformanceTest
from rulebook.engine.results import Figure, Flag
from rulebook.engine.sums import NO_MARKS, Marks, marked


class Control(NamedTuple):
    efficiency: Amount  # percent, for the day's own checks
    tested: Amount = ZERO  # percent: capture x destruction
    destruction: Amount = ZERO  # percent
    credit: Amount = ZERO  # the fraction of the tested efficiency that totals may take
    figures: tuple[Figure, ...] = ()
    marks: Marks = NO_MARKS
    note: str = ""
    doubt: str = ""  # what a result must ask for, if it passes only on an efficiency that is in doubt
    device: DeviceDay | None = None

    @property
    def removed(self) -> Amount:
        """The fraction of the line's VOC that totals may leave out."""
        return self.tested * self.credit / 100

    @property
    def working(self) -> Amount:
        """1 if the day's own checks may count on the device, 0 if not."""
        return self.efficiency / self.tested if self.tested != 0 else ZERO

    def at_worst(self) -> "Control":
        """With no credit for an efficiency that is in doubt."""
        if not self.doubt:
            return self
        return self._replace(efficiency=self.efficiency * ZERO, credit=ZERO)


NO_DEVICE = Control(unknown("Name the control device that the line vents to."))


def efficiencies_of(test: PerformanceTest) -> tuple[Figure, ...]:
    return (
        Figure(f"Capture efficiency, tested {test.date}", test.capture_pct, "%", "tests", test.id, "capture"),
        Figure(
            f"Destruction efficiency, tested {test.date}", test.destruction_pct, "%", "tests", test.id, "destruction"
        ),
    )


def control_from(device: str, day: DeviceDay, *, ran: bool) -> Control:
    """A device is not monitored on a day when none of its lines ran. Waste logged then meets its tested efficiency."""
    test = day.test
    if day.described.is_equipment:
        return Control(ZERO, note=f"{device} is an oven or a filter, which earns no control credit.", device=day)
    if test is None or day.credit is None:
        untested = unknown(day.note)
        return Control(untested, untested, untested, untested, device=day)
    figures = efficiencies_of(test)
    control = Control(test.efficiency, test.efficiency, test.destruction_pct, ONE, figures, doubt=day.doubt, device=day)
    if not ran:
        return control
    marks = marked("reading", *day.readings) | marked("flag", Flag.MONITORING_GAP if day.held_up_by_gap else "")
    if day.efficiency is None:
        return control._replace(efficiency=unknown(day.note), credit=day.credit, marks=marks)
    return control._replace(efficiency=day.efficiency, credit=day.credit, marks=marks, note=day.note)

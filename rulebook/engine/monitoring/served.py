"""Which lines a device serves, and under which rule it is judged."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from zoneinfo import ZoneInfo

from rulebook.dates import Horizon
from rulebook.engine.control import NO_DEVICE, Control, control_from
from rulebook.engine.monitoring.day import DeviceDay, judge_device
from rulebook.engine.monitoring.monitor import Monitor
from rulebook.engine.monitoring.records import OfDevice
from rulebook.engine.monitoring.thresholds import Regime
from rulebook.engine.monitoring.watch import Watch
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.records import Line, Use
from rulebook.rules.registry import GENERAL, RULEBOOK, monitoring_under
from rulebook.words import name_key


def _device_names(plant: Plant) -> list[str]:
    controls = plant.controls
    tables: tuple[Sequence[OfDevice], ...] = (plant.lines, controls.devices, controls.tests, controls.parameters)
    names = [row.device for table in (*tables, controls.chart_excursions) for row in table if row.device]
    return sorted({name_key(name): name for name in reversed(names)}.values())


def devices_of(plant: Plant) -> list[str]:
    return plant.remember(_device_names)


def vents_to(line: Line, device: str) -> bool:
    return name_key(line.device) == name_key(device)


def served_among(plant: Plant, device: str, day: dt.date, lines: Iterable[Line]) -> list[Line]:
    """Those that vent to it, or that it serves with no control credit."""
    described = plant.controls.device_on(device, day)
    return [line for line in lines if vents_to(line, device) or described.serves(line.line)]


def regime_under(rule: str) -> Regime:
    """`rule` is blank for a line that has none."""
    has_policy = rule in RULEBOOK and RULEBOOK[rule].monitoring is not None
    return Regime(rule if has_policy else GENERAL.key, monitoring_under(rule), GENERAL.key)


def regime_of(plant: Plant, device: str, day: dt.date, lines: Iterable[Line] | None = None) -> Regime:
    """The strictest among these lines, or else among all, that vent to it. An oven or filter is the permit's alone."""
    if plant.controls.device_on(device, day).is_equipment:
        return regime_under("")
    vented = [line for line in (plant.lines_on(day) if lines is None else lines) if vents_to(line, device)]
    regimes = (regime_under(line.rule) for line in vented)
    return max(regimes, key=lambda regime: regime.strictness, default=regime_under(""))


def producing_lines(plant: Plant, day: dt.date, uses: Iterable[Use]) -> list[Line]:
    """The set-up of each line that has production among the day's entries."""
    found: dict[str, Line] = {}
    for use in uses:
        if use.line in found or not use.amount:
            continue
        if use.purpose == "production" or not (use.purpose or plant.product_on(use.material, day).kind == "cleaner"):
            found[use.line] = plant.line_on(use.line, day) or Line(line=use.line)
    return list(found.values())


def watch_of(
    plant: Plant,
    monitor: Monitor,
    horizon: Horizon,
    device: str,
    day: dt.date,
    regime: Regime,
    off_schedule: Collection[dt.date] = (),
) -> Watch:
    return Watch(
        controls=plant.controls,
        monitor=monitor,
        device=device,
        day=day,
        zone=ZoneInfo(plant.profile.time_zone),
        regime=regime,
        horizon=horizon,
        off_schedule=off_schedule,
    )


class DeviceDays:
    """The devices on days of production. Each is judged once for a day and rule."""

    def __init__(self, plant: Plant, monitor: Monitor, horizon: Horizon) -> None:
        self._plant, self._monitor, self._horizon = plant, monitor, horizon
        self._judged: dict[tuple[str, str, dt.date], DeviceDay] = {}

    def _day(self, device: str, day: dt.date, lines: Sequence[Line]) -> DeviceDay:
        regime = regime_of(self._plant, device, day, lines)
        key = (name_key(device), regime.rule, day)
        if key not in self._judged:
            self._judged[key] = judge_device(watch_of(self._plant, self._monitor, self._horizon, device, day, regime))
        return self._judged[key]

    def results(self, day: dt.date, running: Sequence[Line]) -> list[Result]:
        """The excursions and gaps of the devices that serve these lines, which are all that had production."""
        return [
            result
            for device in devices_of(self._plant)
            if (lines := served_among(self._plant, device, day, running))
            for result in self._day(device, day, lines).results
        ]

    def control(self, line: Line, day: dt.date, running: Sequence[Line] | None = None) -> Control:
        """What its device was worth under the line's own rule. Without `running`, the line is taken to have run."""
        if not line.device:
            return NO_DEVICE
        ran = running is None or any(vents_to(other, line.device) for other in running)
        return control_from(line.device, self._day(line.device, day, [line]), ran=ran)

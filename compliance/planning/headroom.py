"""How much more a limit allows, and what brings one back that is over."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from compliance.planning.search import STEP, last_step_like_the_first
from compliance.planning.trial import Trial
from rulebook.engine.results import Result, Status
from rulebook.engine.sums import pool_of
from rulebook.records import Use

_WITHIN = (Status.PASS, Status.EXEMPT)


class Headroom(NamedTuple):
    """`result` is the pool as it would stand with the least amount added. With no `amount`, its status says why."""

    result: Result
    amount: Decimal | None  # None: unknown if the result is incomplete, and otherwise as much as you like

    @property
    def unlimited(self) -> bool:
        return self.amount is None and self.result.status in _WITHIN


class Remedy(NamedTuple):
    result: Result
    use: Use


class _Series:
    """The results as the amount of one use grows. Pools that are judged together share each try."""

    def __init__(self, trial: Trial, use: Use, after: Sequence[Use] = ()) -> None:
        self._trial, self._use, self._after = trial, use, after
        self.pools = trial.pools_of(use._replace(amount=STEP), after=after)
        self._tried: dict[tuple[int, str], dict[str, Result]] = {}

    def at(self, steps: int, pool: str) -> Result | None:
        window = pool_of(pool).window
        if (steps, window) not in self._tried:
            added = [*self._after, self._use._replace(amount=steps * STEP)]
            together = {other for other in self.pools if pool_of(other).window == window}
            self._tried[steps, window] = self._trial.results(added, together)
        return self._tried[steps, window].get(pool)

    def turn(self, pool: str) -> int | None:
        return last_step_like_the_first(lambda steps: self.at(steps, pool))


def headroom(trial: Trial, use: Use, *, only: Iterable[str] | None = None) -> list[Headroom]:
    """For each limit that the use counts toward, the most of it that passes, whatever its own amount. Least first."""
    series = _Series(trial, use)
    found = []
    for pool in sorted(series.pools if only is None else series.pools & set(only)):
        if not (result := series.at(1, pool)):
            continue
        if result.status in _WITHIN:
            steps = series.turn(pool)
            found.append(Headroom(result, None if steps is None else steps * STEP))
        else:
            found.append(Headroom(result, Decimal(0) if result.status is Status.FAIL else None))
    return sorted(found, key=lambda each: (each.unlimited, each.amount or 0))


def remedy(trial: Trial, failing: Result, candidates: Iterable[Use], *, after: Sequence[Use] = ()) -> Remedy | None:
    """The least of any one candidate that makes a failing pool pass, and makes no other pool worse."""
    offers = []
    for candidate in candidates:
        series = _Series(trial, candidate, after)
        if failing.pool not in series.pools or not (first := series.at(1, failing.pool)):
            continue
        steps = 0 if first.status in _WITHIN else series.turn(failing.pool)
        if steps is not None:
            offers.append((candidate._replace(amount=(steps + 1) * STEP), series.pools))
    for use, pools in sorted(offers, key=lambda offer: offer[0].amount):
        before, then = trial.results(after, pools), trial.results([*after, use], pools)
        out_already = {pool for pool, result in before.items() if result.status not in _WITHIN} - {failing.pool}
        if all(result.status in _WITHIN for pool, result in then.items() if pool not in out_already):
            return Remedy(then[failing.pool], use)
    return None

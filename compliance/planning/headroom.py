"""How much more a limit allows."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from compliance.planning.search import STEP, last_step_like_the_first
from compliance.planning.trial import Trial
from rulebook.engine.results import Result, Status
from rulebook.engine.sums import pool_of
from rulebook.records import Use

WITHIN = (Status.PASS, Status.EXEMPT)


class Headroom(NamedTuple):
    """`result` is the pool as it would stand with the least amount added. With no `amount`, its status says why."""

    result: Result
    amount: Decimal | None  # None: unknown if the result is incomplete, and otherwise as much as you like

    @property
    def unlimited(self) -> bool:
        return self.amount is None and self.result.status in WITHIN


class _Series:
    """The results as the amount of one use grows. Pools that are judged together share each try."""

    def __init__(self, trial: Trial, use: Use, after: Sequence[Use], mixed_with: Sequence[Use]) -> None:
        self._trial, self._use, self._after, self._mixed_with = trial, use, after, mixed_with
        self.pools = trial.pools_of(*self._grown(1), after=after)
        self._tried: dict[tuple[int, str], dict[str, Result]] = {}

    def _grown(self, steps: int) -> list[Use]:
        others = [use._replace(amount=use.amount * steps * STEP / self._use.amount) for use in self._mixed_with]
        return [self._use._replace(amount=steps * STEP), *others]

    def at(self, steps: int, pool: str) -> Result | None:
        window = pool_of(pool).window
        if (steps, window) not in self._tried:
            added = [*self._after, *self._grown(steps)]
            together = {other for other in self.pools if pool_of(other).window == window}
            self._tried[steps, window] = self._trial.results(added, together)
        return self._tried[steps, window].get(pool)

    def turn(self, pool: str) -> int | None:
        return last_step_like_the_first(lambda steps: self.at(steps, pool))


def headroom(
    trial: Trial,
    use: Use,
    *,
    only: Iterable[str] | None = None,
    after: Sequence[Use] = (),
    mixed_with: Sequence[Use] = (),
) -> list[Headroom]:
    """For each limit that the use counts toward, the most of it that passes, whatever its own amount. Least first.

    The entries of `after` are added as they are, and those of `mixed_with` in proportion to the use.
    """
    series = _Series(trial, use, after, mixed_with)
    found = []
    for pool in sorted(series.pools if only is None else series.pools & set(only)):
        if not (result := series.at(1, pool)):
            continue
        if result.status in WITHIN:
            steps = series.turn(pool)
            found.append(Headroom(result, None if steps is None else steps * STEP))
        else:
            found.append(Headroom(result, Decimal(0) if result.status is Status.FAIL else None))
    return sorted(found, key=lambda each: (each.unlimited, each.amount or 0))

"""Finding the amount at which a verdict turns."""

from collections.abc import Callable
from decimal import Decimal

from rulebook.engine.results import Result

STEP = Decimal("0.01")
MOST = 10**9  # steps: more than any plant uses


def last_step_like_the_first(judged: Callable[[int], Result | None]) -> int | None:
    """The most steps that give the same status as one step does, or None if no amount changes it.

    The verdicts alone decide. Their values only suggest where to look, which saves most of a bisection's thirty tries.
    """
    seen: dict[int, Result | None] = {}

    def status(steps: int) -> str:
        if steps not in seen:
            seen[steps] = judged(steps)
        return found.status if (found := seen[steps]) else ""

    low, high = 1, MOST
    if status(high) == status(low):
        return None
    status(middle := 10_000)
    guess = _crossing({steps: seen[steps] for steps in (low, middle, high)})
    suggested = [guess, guess + 1, guess - 1, middle]
    while high - low > 1:
        steps = next((steps for steps in suggested if low < steps < high), (low + high) // 2)
        low, high = (steps, high) if status(steps) == status(1) else (low, steps)
    return low


def _crossing(points: dict[int, Result | None]) -> int:
    """Where value minus limit reaches zero, if it is (a + bx) / (c + dx), as a total or a weighted average is."""
    margins = [
        (steps, r.value - r.limit) for steps, r in points.items() if r and r.value is not None and r.limit is not None
    ]
    if len(margins) < 3:
        return 0
    (x0, m0), (x1, m1), (x2, m2) = margins
    # Such a function keeps the cross-ratio of any four points.
    left, right = m2 * (m1 - m0) * (x1 - x2), m0 * (m1 - m2) * (x1 - x0)
    return int((left * x0 - right * x2) / (left - right)) if left != right else 0

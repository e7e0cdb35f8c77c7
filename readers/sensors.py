"""What a file of readings says beside its figures: which sensor a row is of, and whether the reading is good."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

from readers.problems import Unreadable, quoted

_SENSOR = re.compile(
    r"(tag|device|channel|ch|sensor|point|pen|item|variable|signal|probe|source|trend|node)[ _-]?(name|id"
    r"|no\.?|index|number|path|#)?"
)
_ANY_VALUE = re.compile(r"(v|n|float|numeric|raw|tag|process)?[ _]?(val|value|reading|data|result|pv)\b.*")
_QUALITY = re.compile(r"(opc|data|tag)?[ _]?(quality|qual|qc|status|flag|validity)([ _]?(code|flag|id))?")
_BAD = re.compile(r"bad|uncertain|invalid|err|fail|fault|stale|questionable|suspect|comm|disconnect|not connected|burn")
_OPC_GOOD = range(192, 220)


def names_sensors(heading: str) -> bool:
    return bool(_SENSOR.fullmatch(heading.casefold()))


def is_any_value(heading: str) -> bool:
    """A historian puts every sensor's figures under one such heading."""
    return bool(_ANY_VALUE.fullmatch(heading.casefold()))


def gives_quality(heading: str) -> bool:
    return bool(_QUALITY.fullmatch(heading.casefold()))


class Quality:
    """`column` yields all of the column's cells. It is looked through only if a code other than 192 comes up."""

    def __init__(self, heading: str, column: Callable[[], Iterable[str]]) -> None:
        self._heading, self._column = heading, column

    def is_bad(self, text: str) -> bool:
        """OPC's good is 192 and its bad is 0, but other systems write 0 for good. Raises where neither is shown."""
        if not text.isdecimal():
            return bool(_BAD.match(text.lower()))
        if int(text) in _OPC_GOOD:
            return False
        if any(code in _OPC_GOOD for code in self._codes):
            return True
        if len(self._codes) > 1 and "qual" in self._heading.lower():
            codes = ", ".join(map(str, sorted(self._codes)[:5]))
            cause = f"{quoted(self._heading)} has the codes {codes}, and does not show which is good"
            raise Unreadable(f"{cause}: write good or bad in their place, or remove the bad rows")
        return False

    @cached_property
    def _codes(self) -> set[int]:
        return {int(text) for text in set(self._column()) if text.strip().isdecimal() and len(text) < 12}

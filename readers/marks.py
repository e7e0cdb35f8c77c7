"""What a recorder writes when its sensor is dead or out of range. Such a mark is never a value."""

import re
from decimal import Decimal
from functools import lru_cache

DEAD = Decimal(-9999)  # any mark, on its way from a file to the table's check

_WORDS = re.compile(
    r"[-+]? ?(over|under|ovr|undr?|ovf|ovl|o\.?l\.?|o\.?r\.?|o/r|u/r|(over|under) ?-?(range|flow|load)|out of range"
    r"|burn ?-?out|b\.?out|break|open( ?(tc|t/c|circuit|sensor))?|(tc|t/c|sensor) (open|break|fail|fault|error)"
    r"|err(or)?( ?\d+)?|fault|fail(ed|ure)?|bad( \w+)?|invalid|no ?(data|signal)|nan|inf(inity)?|off(line)?|skip"
    r"|comm? ?(fail|loss|err(or)?)|#n/a|h{3,}|l{3,})|[-+*#?_=<>.x–—]{3,}",
    re.IGNORECASE,
)
# Full-scale counts of 16-bit recorders, with and without their decimal.
_FULL_SCALE = frozenset(map(Decimal, ("32767", "3276.7", "65535", "6553.5")))
_NINES = re.compile(r"9{4,}(\.(9*|0*))?")
_FIGURE = re.compile(r"[-+]? *\d+(\.\d*|,\d\d?)?([eE]\+?\d\d?)?", re.ASCII)
_BELOW_ANY_TEMPERATURE = Decimal(-460)
_ABOVE_ANY_TEMPERATURE = Decimal(3200)


def is_dead_word(text: str) -> bool:
    return bool(_WORDS.fullmatch(text.strip("<>[]() ") or text))


def is_dead_cell(text: str, column: str) -> bool:
    """Goes by the figure as written, before any change of units disguises it."""
    if not _FIGURE.fullmatch(text):
        return is_dead_word(text)
    figure = Decimal(text.replace(",", ".").replace(" ", ""))
    return figure.adjusted() > 11 or is_dead_figure(figure, column)


@lru_cache(maxsize=16384)
def is_dead_figure(figure: Decimal, column: str) -> bool:
    """An airflow or a mass of steam can be any large number, and a draft can be a negative one."""
    if column.endswith("_f"):
        return not _BELOW_ANY_TEMPERATURE < figure < _ABOVE_ANY_TEMPERATURE
    if figure <= -999:
        return column != "value" or figure in (-999, Decimal("-999.9")) or _is_code(-figure) or figure == -32768
    return figure >= 999 and column == "outlet_ppm" and _is_code(figure)


def _is_code(figure: Decimal) -> bool:
    return figure in _FULL_SCALE or bool(_NINES.fullmatch(f"{figure:f}"))

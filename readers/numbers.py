"""Numbers as people write them: `2 1/2`, `½`, `1,200`, `12,5`, `30-35`, `<5`."""

import re
import unicodedata
from decimal import Decimal
from typing import Literal

from readers.problems import Question, Unreadable, quoted

End = Literal["high", "low", ""]

DECIMAL_MARK = Question(
    "decimal-mark",
    "Which mark comes before the decimals in this file?",
    {".": "A point: 1,200 is twelve hundred", ",": "A comma: 1,200 is one and a fifth"},
)
LARGEST = Decimal(10) ** 12

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_SUPERSCRIPT = re.compile("(?<=[0-9.,])[¹²³⁰⁴-⁹]")
_SIMPLE = re.compile(r"\d{1,9}(\.(\d\d?|\d{4,}))?", re.ASCII)  # most of a long log
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d+)(?: +| ?- ?))?(\d{1,2}) ?/ ?(\d{1,3})", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_COMMA_DECIMAL = re.compile(r"\d*,\d+([eE][+-]?\d{1,2})?", re.ASCII)
_DIGITS = re.compile(r"\d[\d.,]*\d", re.ASCII)
_BOUND = re.compile(r"(<=?|≤|less than|up to|max\.?|>=?|≥|more than|at least|min\.?) ?(.+)", re.IGNORECASE)
_RANGE = re.compile(r"(?:>=?|≥)? ?([\d.,]+) ?%? ?(?:-|to|\.\.\.?) ?(?:<=?|≤)? ?([\d.,]+)", re.IGNORECASE)
_TOLERANCE = re.compile(r"([\d.,]+) ?%? ?(?:±|\+/-|\+-) ?([\d.,]+)")
_DASHES = str.maketrans({"−": "-", "–": "-", "—": "-", "‑": "-", "⁄": "/", "’": "'"})


def tidy(text: str) -> str:
    """One spelling for spaces, dashes, wide digits and fraction signs."""
    if not text.isascii():
        # Normalizing would join a footnote mark or a fraction to the digits before it: 12¹ is not 121.
        text = _VULGAR.sub(r" \g<0>", _SUPERSCRIPT.sub(r"^\g<0>", text))
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return " ".join(text.split())


def reads_either_way(text: str) -> bool:
    """Whether the text holds a figure such as 1,200 or 1.200, whose size depends on the decimal mark."""
    return any(_EITHER_WAY.fullmatch(digits) for digits in _DIGITS.findall(text))


def decimal_mark_shown(text: str) -> str:
    """The decimal mark that this text proves its writer to use, or ""."""
    for digits in _DIGITS.findall(text):
        if digits.isdigit() or _EITHER_WAY.fullmatch(digits):
            continue
        if grouped := _GROUPED.fullmatch(digits):
            return "." if grouped[1] == "," else ","
        if _PLAIN.fullmatch(digits):
            return "."
        if _COMMA_DECIMAL.fullmatch(digits):
            return ","
    return ""


def read_number(text: str, *, decimal_mark: str = ".", worse: End = "", ceiling: Decimal | None = None) -> Decimal:
    """`decimal_mark` settles only figures that read either way.

    A range or a bound is refused unless `worse` says which end to take. `ceiling` is the high end of `>90`.
    """
    if _SIMPLE.fullmatch(text):
        return Decimal(text)
    written = tidy(text)
    try:
        return _signed(written, decimal_mark)
    except Unreadable:
        ends = _ends(written, decimal_mark, ceiling)
        if ends is None:
            raise
    end = {"low": ends[0], "high": ends[1], "": None}[worse]
    if end is None:
        raise Unreadable(f"{quoted(text)} is a range or a bound, and one figure is needed here")
    return end


def _ends(text: str, mark: str, ceiling: Decimal | None) -> tuple[Decimal, Decimal | None] | None:
    if found := _RANGE.fullmatch(text):
        low, high = sorted(_unsigned(end, mark) for end in found.groups())
        return low, high
    if found := _TOLERANCE.fullmatch(text):
        middle, spread = (_unsigned(part, mark) for part in found.groups())
        high = middle + spread
        return max(middle - spread, Decimal(0)), min(high, ceiling) if ceiling and middle <= ceiling else high
    if found := _BOUND.fullmatch(text):
        bound = _unsigned(found[2], mark)
        is_ceiling = found[1].lower().startswith(("<", "≤", "less", "up", "max"))
        return (Decimal(0), bound) if is_ceiling else (bound, ceiling)
    return None


def _signed(text: str, mark: str) -> Decimal:
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        return -_unsigned(text[1:-1].strip(), mark)
    if text.startswith("-"):
        return -_unsigned(text[1:].lstrip(), mark)
    if text.endswith("-"):  # as ERP systems print it
        return -_unsigned(text[:-1], mark)
    return _unsigned(text.removeprefix("+").lstrip(), mark)


def _unsigned(text: str, mark: str) -> Decimal:
    if _EITHER_WAY.fullmatch(text):
        value = Decimal(text.replace(mark, ".") if mark in text else text[:-4] + text[-3:])
    elif _PLAIN.fullmatch(text):
        value = Decimal(text)
    elif grouped := _GROUPED.fullmatch(text):
        value = Decimal(text.replace(grouped[1], "").replace(",", "."))
    elif _COMMA_DECIMAL.fullmatch(text):
        value = Decimal(text.replace(",", "."))
    elif fraction := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if above >= below:  # 11/2 is as likely 1 1/2 with its space lost
            raise Unreadable(f"{quoted(text)} is not a proper fraction: write it as 1 1/2 or as a decimal")
        value = whole + Decimal(above) / below
    else:
        raise Unreadable(f"{quoted(text)} is not a number")
    if value >= LARGEST:
        raise Unreadable(f"{quoted(text)} is too large to be right")
    return value

"""A stock system's types of transaction. Only some are use."""

import re

USE, NOT_USE = "use", "not use"

# The numbers are SAP's movement types.
_USE = re.compile(r"\b(issued?s?|iss|consum\w+|usage|used?|backflush\w*|pick(ed)?|dispensed|withdrawal|2[06]1)\b")
_NOT_USE = re.compile(
    r"\b(receipts?|receiv\w+|rcpt|rct|rcv|purchas\w+|deliver\w+|transfers?|xfer|returns?|returned|put ?away"
    r"|(opening|beginning|closing|ending) balance|10[12]|122|3[01]1|561)\b"
)
_UNCLEAR = re.compile(r"\b(adj\w*|count|scrap\w*|revers\w+|correct\w+|write-?off|unissued?|2[06]2|551|70[12])\b")


def movement_of(text: str) -> str:
    """USE, NOT_USE, or "" where only a person can say, as of an adjustment."""
    words = text.lower().replace("_", " ")
    is_use, is_not = bool(_USE.search(words)), bool(_NOT_USE.search(words))
    return "" if is_use == is_not or _UNCLEAR.search(words) else USE if is_use else NOT_USE


def is_movement(text: str) -> bool:
    """Whether the text is such a type. `Returned` alone is a purpose, and a bare number could be anything."""
    words = text.lower().replace("_", " ")
    is_short = len(words.split()) <= 4 and not words.isdigit() and words not in ("return", "returned")
    return is_short and any(pattern.search(words) for pattern in (_USE, _NOT_USE, _UNCLEAR))

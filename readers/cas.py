"""CAS numbers as people write them."""

import re

from readers.numbers import tidy
from rulebook.chemistry.chemicals import normalize_cas

_CAS_SHAPE = re.compile(r"\d+|\d{2,}[- ]+\d\d[- ]+\d", re.ASCII)


def cas_number(text: str) -> str | None:
    """Hyphens must be in their places: a spreadsheet turns 75-09-2 into 1975-09-02, whose check digit may fit."""
    written = re.sub(r"^cas\W*(no\b|number\b)?\W*", "", tidy(text).replace("‐", "-"), flags=re.IGNORECASE)
    return normalize_cas(written) if _CAS_SHAPE.fullmatch(written) else None

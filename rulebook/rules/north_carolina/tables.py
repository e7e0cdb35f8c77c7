"""The rule's limits, thresholds and exemptions."""

from pathlib import Path

from rulebook.engine.exemptions import read_exemptions
from rulebook.engine.limits import LimitTable, read_limits, read_thresholds

KEY = "nc-0963"

_HERE = Path(__file__).parent
TABLE = LimitTable(KEY, read_limits(_HERE / "limits.csv"))
THRESHOLDS = read_thresholds(_HERE / "thresholds.csv")
EXEMPTIONS = read_exemptions(_HERE / "exemptions.csv")
CATEGORIES = tuple(dict.fromkeys(row.key for row in TABLE.rows))


def category_named(text: str) -> str:
    """One of `CATEGORIES`, or "" if the text names none."""
    return next((row.key for row in TABLE.named("", text)), "")

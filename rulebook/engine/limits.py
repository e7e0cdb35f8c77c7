"""Limits as dated, cited data, and the one that is in force for a category on a day."""

import csv
import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from rulebook.chemistry.amounts import Unknown, unknown
from rulebook.dates import covers, start_of
from rulebook.records import OwnLimit
from rulebook.words import keyword_key


@dataclass(frozen=True, kw_only=True)
class Limit:
    """A printed limit, a threshold or a facility's own limit. A blank category is a sector's only limit."""

    sector: str = ""
    category: str = ""
    cure: str = ""
    limit: Decimal
    unit: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str
    key: str = ""  # names a threshold, or the kind of a row that its rule treats apart
    pool: str = ""  # the category that it is averaged under, if not its own
    also: tuple[str, ...] = ()  # other names of the category
    offered: bool = False  # not the rule's own figure: it holds only once the facility confirms it
    own: bool = False
    remark: str = ""
    g_l: Decimal | None = None  # the same limit as it is printed in g/L, where meeting either passes

    @property
    def name(self) -> str:
        return self.pool or self.category


def read_limits(path: Path) -> tuple[Limit, ...]:
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(
            Limit(
                sector=row.get("sector", ""),
                category=row["category"],
                cure=row.get("cure", ""),
                limit=Decimal(row["limit"]),
                unit=row["unit"],
                from_date=dt.date.fromisoformat(row["from"]) if row["from"] else None,
                until=dt.date.fromisoformat(row["until"]) if row["until"] else None,
                citation=row["citation"],
                key=row.get("key", ""),
                pool=row.get("pool", ""),
                also=tuple(filter(None, row.get("also", "").split(";"))),
                offered=row.get("offered") == "yes",
                remark=row.get("remark") or "",
                g_l=Decimal(row["g_l"]) if row.get("g_l") else None,
            )
            for row in csv.DictReader(file)
        )


def read_thresholds(path: Path) -> dict[str, Limit]:
    """A rule's figures other than its tables of limits, by key."""
    return {row.key: row for row in read_limits(path)}


@lru_cache(maxsize=4096)
def category_key(category: str) -> str:
    """Categories match whatever their case and punctuation, and with or without a closing "coatings"."""
    return re.sub(r"(?<=.)coatings?$", "", keyword_key(category.replace("&", "and")))


def ways_to_split(category: str) -> Iterator[list[str]]:
    """The categories that a text such as "Metal; Rubber" or "Metal to rubber" may name."""
    for separator in (";", r"\s+to\s+|\s+and\s+|[+/&,]"):
        yield [name.strip() for name in re.split(separator, category, flags=re.IGNORECASE) if name.strip()]


class LimitTable:
    def __init__(self, rule: str, rows: Sequence[Limit]) -> None:
        self.rule = rule
        self.rows = tuple(rows)
        self._sectors: dict[str, list[Limit]] = defaultdict(list)
        self._named: dict[tuple[str, str], list[Limit]] = defaultdict(list)
        for row in rows:
            self._sectors[row.sector].append(row)
            for key in {category_key(name) for name in (row.category, *row.also)}:
                self._named[row.sector, key].append(row)

    def in_force(self, sector: str, day: dt.date) -> list[Limit]:
        return [row for row in self._sectors.get(sector, ()) if covers(row, day)]

    def named(self, sector: str, category: str) -> Sequence[Limit]:
        """The printed rows of a category, of any date."""
        return self._named.get((sector, category_key(category)), ())

    def own(self, rows: Sequence[OwnLimit], sector: str, day: dt.date) -> list[OwnLimit]:
        return [row for row in rows if row.rule == self.rule and row.sector in ("", sector) and covers(row, day)]

    def find(self, own: Sequence[OwnLimit], sector: str, category: str, cure: str, day: dt.date) -> Limit | Unknown:
        printed = [row for row in self.named(sector, category) if covers(row, day)]
        names = {category_key(name) for row in printed for name in (row.category, row.name, *row.also)}
        mine = [
            row for row in self.own(own, sector, day) if category_key(row.category) in names | {category_key(category)}
        ]
        if not printed and not mine:
            if category and not any(row.category for row in self.in_force(sector, day)):
                return self.find(own, sector, "", cure, day)
            return self._no_limit(sector, category, day)
        by_cure = any(row.cure for row in printed) or any(row.cure for row in mine)
        if by_cure and not cure:
            return unknown(f"Say whether {category or 'the coating'} is baked or air dried.")
        base = next((row for row in printed if row.cure in ("", cure)), None)
        fitting = [row for row in reversed(mine) if row.cure in ("", cure)]
        if fitting:
            mine_now = max(fitting, key=lambda row: (start_of(row), bool(row.cure)))
            base = base or Limit(
                sector=sector, category=mine_now.category, limit=mine_now.printed, unit="", citation=""
            )
            base = replace(base, limit=mine_now.printed, citation=mine_now.citation, own=True, offered=False, g_l=None)
        if base is None:
            return self._no_limit(sector, category, day)
        return replace(base, cure=cure) if by_cure else base

    def _no_limit(self, sector: str, category: str, day: dt.date) -> Unknown:
        if not self.in_force(sector, day):
            return unknown("There is no limit on record for this sector: enter the permit's as an own limit.")
        if not category:
            return unknown("Give the category on the entry, its material or its line.")
        return unknown(f"No limit for “{category}” is in force: correct the category, or enter an own limit.")

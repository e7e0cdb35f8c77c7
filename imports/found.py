"""What an upload holds, in the plant's terms: its products, their chemicals, its lines and its usage."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from facilities.tables.lines import LINES
from ledger.tables import Table, Values
from ledger.validation import Context
from materials.tables import INGREDIENTS, MATERIALS, USAGE
from readers.product_kinds import kind_of_name
from rulebook.chemistry.chemicals import classify
from rulebook.words import name_key

VOC_FIGURES = frozenset(("voc_wt_pct", "voc_actual_lb_gal", "voc_regulatory_lb_gal", "monomer_wt_pct"))


class Found:
    """Counts rows whether or not they are on record already."""

    def __init__(self, context: Context) -> None:
        self._before = {kind: set(context.names(kind)) for kind in ("line", "material")}
        self._products: dict[str, Values] = defaultdict(dict)
        self._chemicals: dict[str, dict[str, Values]] = defaultdict(dict)  # by CAS number and product
        self._lines: dict[str, None] = {}
        self._entries: dict[tuple[dt.date, str, bool], int] = defaultdict(int)

    def noting(self, table: Table) -> Callable[[Values], None] | None:
        return {USAGE: self._use, MATERIALS: self._product, INGREDIENTS: self._chemical, LINES: self._line}.get(table)

    def _use(self, values: Values) -> None:
        self._entries[values["date"], values["line"], values.get("covers") == "month"] += 1

    def _product(self, values: Values) -> None:
        self._products[values["material"]] |= values

    def _chemical(self, values: Values) -> None:
        self._chemicals[values["cas"]][values["material"]] = values

    def _line(self, values: Values) -> None:
        self._lines[values["line"]] = None

    def as_data(self) -> dict[str, Any]:
        by_line = Counter(dict.fromkeys(self._lines, 0))
        for (_, line, _), count in self._entries.items():
            by_line[line] += count
        days = sorted(day.isoformat() for day, _, _ in self._entries) or [""]
        monthly = sum(count for (_, _, is_monthly), count in self._entries.items() if is_monthly)
        return {
            "products": [self._of_product(name, values) for name, values in self._products.items()],
            "chemicals": [_of_chemical(cas, list(rows.values())) for cas, rows in self._chemicals.items()],
            "lines": [
                {"name": name, "is_new": name_key(name) not in self._before["line"], "entries": count}
                for name, count in by_line.items()
            ],
            "usage": {"entries": by_line.total(), "monthly": monthly, "first": days[0], "last": days[-1]},
        }

    def _of_product(self, name: str, values: Values) -> dict[str, Any]:
        return {
            "name": name,
            "kind": values.get("kind") or kind_of_name(name),
            "kind_guessed": "kind" not in values and bool(kind_of_name(name)),
            "is_new": name_key(name) not in self._before["material"],
            "has_figures": bool(VOC_FIGURES & values.keys()),
        }


def _of_chemical(cas: str, rows: list[Values]) -> dict[str, Any]:
    listed = classify(cas)
    name, hap = rows[0].get("name") or listed.name or cas, rows[0].get("hap", listed.hap)
    return {"cas": cas, "name": name, "hap": hap, "products": len(rows)}

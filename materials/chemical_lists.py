"""A product's ingredients as one line of text: `Xylene 10; Toluene 3`, each in percent by weight."""

import re
from collections.abc import Sequence
from decimal import Decimal

from rapidfuzz import fuzz, process, utils

from ledger.fields import as_given
from ledger.tables import Values
from readers.chemical_names import chemical_named, usual_chemicals
from readers.figures import read_figure
from readers.problems import Unreadable, quoted
from rulebook.chemistry.chemicals import classify
from rulebook.words import name_key

# A list with no rows would leave an earlier one in force, so this row stands for none.
NOTHING_LISTED = {"cas": "None listed", "wt_pct": Decimal(0), "hap": False}

_SHARE = r"[<≤]?\s*\d*\.?\d+\s*%?(?:\s*(?:-|–|to)\s*\d*\.?\d+\s*%?)?"
_NAME_FIRST = re.compile(rf"(?P<name>.+?)[\s:=]+(?P<share>{_SHARE})")
_SHARE_FIRST = re.compile(rf"(?P<share>{_SHARE})\s+(?P<name>.+)")
# A comma after a figure ends an item. One between digits does not, as in 1,2,4-trimethylbenzene.
_BETWEEN = re.compile(r";|(?<=[\d%]),\s+|(?<=[\d%]),(?=[^\W\d])|,\s+(?=[<\d.-]+\s*%)")


def written(rows: Sequence[Values]) -> str:
    listed = (row for row in rows if row["cas"] != NOTHING_LISTED["cas"])
    return "; ".join(f"{_label(row)} {as_given(row['wt_pct'])}" for row in listed)


def read_list(text: str, standing: Sequence[Values]) -> list[Values]:
    """An item that names one of the `standing` rows keeps all that the row says but its share. Raises Unreadable."""
    left, rows = list(standing), list[Values]()
    for item in filter(None, (item.strip(" ,") for item in _BETWEEN.split(text))):
        if not (found := _NAME_FIRST.fullmatch(item) or _SHARE_FIRST.fullmatch(item)):
            raise Unreadable(f"{quoted(item)} needs a name and a percentage, as in “Xylene 10; Toluene 3”")
        row = next((row for row in left if name_key(_label(row)) == name_key(found["name"])), None)
        if row is None:
            named = _named(found["name"])
            row = next((row for row in left if row["cas"] == named["cas"]), named)
        if row in left:
            left.remove(row)
        elif any(other["cas"] == row["cas"] for other in rows):
            raise Unreadable(f"{_label(row)} is listed twice")
        rows.append(row | {"wt_pct": read_figure(found["share"], "wt_pct")})
    return rows


def _label(row: Values) -> str:
    label: str = row.get("name") or classify(row["cas"]).name or row["cas"]
    return _BETWEEN.sub(" ", label)


def _named(name: str) -> Values:
    if re.search(r"\s[\d.]+%?\s", name):
        raise Unreadable(f"{quoted(name)} looks like two chemicals: put “;” between them")
    if chemical := chemical_named(name):
        return {"cas": chemical.cas, "name": chemical.name} | ({"hap": chemical.hap} if chemical.is_class else {})
    known = [chemical.name for chemical in usual_chemicals()]
    closest = process.extractOne(name, known, scorer=fuzz.ratio, processor=utils.default_process, score_cutoff=70)
    hint = f" (the closest is {closest[0]})" if closest else ""
    raise Unreadable(f"{quoted(name)} is not a name that we know{hint}: give its CAS number in place of the name")

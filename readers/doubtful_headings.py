"""Unknown headings over figures that the table's own columns are wrong without."""

import re

from readers.amounts import unit_named
from rulebook.chemistry.units import VOLUME_UNITS

_ADDITIVE = re.compile(r"thinner|reducer|solvent|catalyst|hardener|activator|purge|clean|waste|mekp|\bpart b\b")
_NO_AMOUNT = re.compile(
    r"voc|hap|lot|batch|(/|per) ?(gal|l\b|h|day|part|unit)|cost|price|\$|densit|solids|emi[st]|limit|\b(no|id|code)\b|#"
)
# Stock, sums and other views of the amount that is read.
_BOOKKEEPING = re.compile(
    r"start|begin|\bend|open|clos|initial|final|before|after|hand|stock|invent|balance|remain|left|level|meter|total"
    r"|ytd|mtd|cumul|roll|running|month|year|avg|average|purchas|receiv|order|mixed|issued|\bnet\b|less|equiv|convert"
)
_PACK = re.compile(r"^((container|can|pack|package|pkg|unit|kit|drum|pail) ?)?(size)?( ?\(.*\))?$")


def _has_figures(texts: list[str]) -> bool:
    return any(re.match(r"[-\d.,]*[1-9¼-¾]", text) for text in texts)


def holds_additive(heading: str, texts: list[str], amounts: list[str], *, is_material: bool) -> bool:
    """Thinner in a column of its own is what a plant's records most often lose, and losing it can turn a verdict."""
    words = heading.lower()
    if is_material or (_ADDITIVE.search(words) and not _NO_AMOUNT.search(words) and "%" not in words):
        return not texts or _has_figures(texts)
    in_volume = any(unit_named(word) in (*VOLUME_UNITS, "oz") for word in re.findall(r"[a-z]{2,}", words))
    is_other = _NO_AMOUNT.search(words) or _BOOKKEEPING.search(words) or _PACK.match(words) or "return" in words
    return bool(amounts) and in_volume and not is_other and _has_figures(texts)


def why_it_matters(table: str, heading: str, texts: list[str], amounts: list[str]) -> str:
    """The cause and the cure, or "" for a column that can be passed over. `amounts` are the headings of those."""
    words = heading.lower()
    if not _has_figures(texts):
        return ""
    if table in ("usage", "mixes") and _ADDITIVE.search(words) and not _NO_AMOUNT.search(words):
        return "seems to hold a share of another material: make that a component of a mix"
    if table == "usage" and re.search(r"return|unused", words):
        return "seems to hold material that went back: give that rows of its own as waste, or remove the column"
    may_count = any(re.fullmatch(r"qty\.?|quantity", amount.lower()) for amount in amounts)
    if may_count and _PACK.match(words) and ("size" in words or any(map(_is_a_size, texts))):
        return "may make the amount a count of containers: give the whole amount, and remove the column"
    if table == "materials" and re.search(r"\bmma\b|methacrylate", words):
        return "seems to hold a second monomer: give the sum of all monomers as monomer_wt_pct"
    if table == "readings" and re.search(r"\bcomb|chamber", words) and not re.search(r"\bs(et ?)?p|press|fan", words):
        return "seems to hold the combustion temperature: head it temp_f"
    return ""


def _is_a_size(text: str) -> bool:
    found = re.match(r"[\d.]+[ -]?([a-z]+)", text.lower())
    return bool(found and len(found[1]) > 1 and unit_named(found[1]))

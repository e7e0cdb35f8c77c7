"""Rows that are not records: totals, footnotes and the like. A row that might be a record is never one of these."""

import re

from readers.chemical_names import chemical_named
from readers.dates import months_named

_TOTAL = re.compile(r"\b(?:sub|grand)?-? ?totals?\b|^(?:sum|average|avg|ytd|carried forward|brought forward)\b", re.I)
_AROUND_TOTAL = re.compile(
    r"for|of|the|all|to|date|(?:dai|week|month|year|quarter)(?:ly)?|day|page|annual|running|rolling|ytd|q?\d\d?|20\d\d"
    r"|used?|usage|gal(?:lon)?s?|lbs?|pounds|materials?|products?|lines|booths|coatings?|paints?|net"
    r"|sprayed|purchased|s"
)
_NOTE = re.compile(
    r"[*†‡]|[(\[]\d[)\]] |\d\) |[¹²³]|# |```|page \d|end of |(?:notes?|source|comments?|legend)\s*:"
    r"|(?:prepared|reviewed|approved|checked|printed|generated|exported|signed|certified)(?: by| on|:)|signature"
    r"|(?:last )?(?:updated|revised) |(?:data|figures|values) (?:from|as of) |as of "
    r"|(?:primer|top ?coat|coating|paint|thinner|reducer|solvent|hardener|catalyst|activator|adhesive|resin|gel ?coat"
    r"|cleaner)s$",
    re.IGNORECASE,
)
_IDLE = re.compile(
    r"no (?:production|usage|use|painting|spraying|coating|work)|holiday|idle|(?:plant |shop )?closed"
    r"|shut ?down|weekend",
    re.I,
)


def mentions_total(text: str) -> bool:
    return bool(_TOTAL.search(text))


def is_only_total(text: str) -> bool:
    """`Total` and `Total for March` are. A product called `Total Seal 200` is not."""
    words = re.findall(r"\w+", _TOTAL.sub(" ", text.lower()))
    return mentions_total(text) and all(_AROUND_TOTAL.fullmatch(word) or months_named(word) for word in words)


def is_total(text: str) -> bool:
    """Also `Booth 1 Total`, as a spreadsheet labels its subtotals."""
    return is_only_total(text) or bool(
        re.search(r"\btotals?:?$|^(sub)?totals? for |^sub-? ?totals?\b", text, re.IGNORECASE)
    )


def is_note(text: str) -> bool:
    return bool(_NOTE.match(text)) or text.endswith(":")


def is_sentence(text: str) -> bool:
    return len(text.split()) >= 8 or (len(text.split()) >= 4 and text.endswith(".")) or ": " in text


def says_idle(text: str) -> bool:
    return bool(_IDLE.fullmatch(text))


def may_be_aside(text: str) -> bool:
    return mentions_total(text) or is_note(text) or is_sentence(text) or is_calculation(text)


def is_unsplit_row(text: str) -> bool:
    """A record that sits in one cell because it was written with another separator."""
    parts = max((text.split(separator) for separator in ",;\t|"), key=len)
    has_figure = any(re.fullmatch(r"[\d.,]+", part.strip()) for part in parts)
    return (len(parts) >= 3 and has_figure) or bool(re.match(r"\d+[-/.]\d+[-/.]\d+\s.*\d", text))


_WORKED_OUT = re.compile(
    r"\b(vocs?|v?haps?|emi(tted|ssions?|ts)|tons|tpy|rolling|limit|cumulative|ytd|mtd|complian\w+)\b"
)
_WEIGHED = re.compile(r"\b(lbs?|pounds)\b")
_AROUND_WORKED_OUT = re.compile(
    r"\d+|mo|mos|months?|monthly|daily|day|year(ly)?|yr|annual|lbs?|pounds|ton|gal(lon)?s?|kg|per|of|the|to|in|for|this"
    r"|date|totals?|sum|average|avg|weighted|permit(ted)?|single|individual|highest|largest|max(imum)?|combined|all|and"
    r"|within|under|over|below|ok|status|actual|used?|usage|running|calculated|summary|calculations?|by|remaining|cap"
)


def is_calculation(label: str) -> bool:
    """`VOC emitted (lb)`, `Xylene, tons` and `12-month rolling total` are. A product called `Low VOC Primer` is not."""
    text = label.lower()
    rest = " ".join(word for word in re.findall(r"[^\W_]+", _WORKED_OUT.sub(" ", text)) if not _is_idle(word))
    if rest:
        return bool(
            chemical_named(rest) and (_WORKED_OUT.search(text) or mentions_total(text) or _WEIGHED.search(text))
        )
    return bool(
        _WORKED_OUT.search(text) or re.search(r"\b(month|dai|year)(ly)? (gal|lb|pound|us)|\bgal\w* (used|per)", text)
    )


def _is_idle(word: str) -> bool:
    return bool(_AROUND_WORKED_OUT.fullmatch(word))

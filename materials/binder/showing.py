"""A sheet's proposals and pictures, as `materials/proposals.html` shows them."""

from typing import Any, NamedTuple

from facilities.models import Facility
from materials.binder.waiting import Waiting
from materials.tables import MATERIALS
from readers.datasheets.sheet import Listed, Proposal

_EXPECTED = ("density_lb_gal", "voc_actual_lb_gal", "voc_regulatory_lb_gal", "solids_wt_pct", "solids_vol_pct")
_MOST_SHOWN = 80
_MARGIN = 2  # points around a mark


class Mark(NamedTuple):
    id: str
    found: Proposal | Listed
    is_ticked: bool
    label: str = ""

    @property
    def box(self) -> list[str]:
        """Left, top, width and height."""
        left, top, right, bottom = self.found.place
        sides = (left - _MARGIN, top - _MARGIN, right - left + 2 * _MARGIN, bottom - top + 2 * _MARGIN)
        return [f"{side:.1f}" for side in sides]


def shown(facility: Facility, waiting: Waiting) -> dict[str, Any]:
    if not (sheet := waiting.sheet):
        return {"cause": waiting.cause}
    order, found = list(MATERIALS.fields), {each.field for each in sheet.proposals}
    proposals = [
        Mark(f"figure-{number}", each, not each.doubt, MATERIALS.fields[each.field].label)
        for number, each in enumerate(sorted(sheet.proposals, key=lambda each: order.index(each.field)))
    ]
    ingredients = [Mark(f"row-{number}", each, each.ticked) for number, each in enumerate(sheet.ingredients)]
    unlisted = [Mark(f"unlisted-{number}", each, False) for number, each in enumerate(sheet.unlisted)]
    passed = [Mark(f"passed-{number}", each, False) for number, each in enumerate(sheet.passed_over[:_MOST_SHOWN])]
    marks = [*proposals, *ingredients, *unlisted, *passed]
    pages = [
        {
            "number": number,
            "size": [str(side) for side in size],
            "picture": facility.url("sheet-picture", waiting.sha256, number),
            "marks": [mark for mark in marks if mark.found.page == number],
        }
        for number, size in enumerate(sheet.sizes, 1)
    ]
    return {
        "sheet": sheet,
        "proposals": proposals,
        "ingredients": ingredients,
        "unlisted": unlisted,
        "passed_over": passed,
        "not_found": [MATERIALS.fields[name].label for name in _EXPECTED if name not in found],
        "pages": pages,
    }

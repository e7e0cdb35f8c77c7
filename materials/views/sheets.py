"""What a data sheet proposes for the material form. Nothing is stored."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_POST

from facilities.access import Access, FacilityRequest, facility_view
from materials.tables import MATERIALS
from readers.datasheets.pages import MOST_BYTES, UnreadableSheet
from readers.datasheets.proposals import read_sheet

_EXPECTED = ("density_lb_gal", "voc_actual_lb_gal", "voc_regulatory_lb_gal", "solids_wt_pct", "solids_vol_pct")
_MOST_SHOWN = 80


@facility_view(Access.MANAGE)
@require_POST
def proposals(request: FacilityRequest) -> HttpResponse:
    file = request.FILES.get("data_sheet")
    try:
        sheet = read_sheet(file.read(MOST_BYTES + 1) if file else b"")
    except UnreadableSheet as error:
        return render(request, "materials/proposals.html", {"cause": str(error)})
    order, found = list(MATERIALS.fields), {each.field for each in sheet.proposals}
    page = {
        "proposals": [
            (MATERIALS.fields[each.field].label, each)
            for each in sorted(sheet.proposals, key=lambda each: order.index(each.field))
        ],
        "ingredients": sheet.ingredients,
        "passed_over": sheet.passed_over[:_MOST_SHOWN],
        "not_found": [MATERIALS.fields[name].label for name in _EXPECTED if name not in found],
    }
    return render(request, "materials/proposals.html", page)


urlpatterns = [path("materials/sheet/", proposals, name="material-sheet")]

"""The addresses under `/api/v1/`."""

from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from compliance.api import deviations, results
from facilities.api import reference
from facilities.api import resources as facilities
from facilities.api.base import FacilityResource, NoSuchAddress
from facilities.api.records import resource_for
from ledger.tables import TABLES
from reports import api as reports

_TABLES = (
    *("usage", "idle_days", "production", "lines", "materials", "ingredients", "mixes", "purchases", "stock_counts"),
    *("limits", "content_limits", "permits", "line_permits", "opening_totals", "text_conditions", "attestations"),
    *("obligations", "completions", "testing_conditions", "material_reviews"),
    *("devices", "tests", "parameters", "device_log", "checklists", "inspections"),
)
_RESOURCES: dict[str, type[FacilityResource]] = {
    **{name.replace("_", "-"): resource_for(TABLES[name]) for name in _TABLES},
    "readings": facilities.Readings,
    "results": results.Results,
    "deviations": deviations.Deviations,
    "drafts": reports.Drafts,
    "jobs": reports.Jobs,
    "reports": reports.Reports,
}

_router = SimpleRouter(use_regex_path=False)
_router.register("facilities", facilities.Facilities, basename="api-facilities")
for _name, _resource in _RESOURCES.items():
    _router.register(f"facilities/<int:facility_id>/{_name}", _resource, basename=f"api-{_name}")

urlpatterns = [
    path("", reference.page, name="api-reference"),
    path("schema/", reference.schema, name="api-schema"),
    path("", include(_router.urls)),
    re_path(r"^[\s\S]*/\Z", NoSuchAddress.as_view(), name="api-no-such-address"),
]

from django.urls import include, path

from compliance.views import home

_FACILITY_PAGES = (
    "compliance.aerospace.views",
    "compliance.deadlines.views",
    "compliance.devices.round_views",
    "compliance.first_use.views",
    "compliance.permit.views",
    "compliance.purchases.views",
    "compliance.views.alerts",
    "compliance.views.dashboard",
    "compliance.views.days",
    "compliance.views.deviations",
    "compliance.views.devices",
    "compliance.views.months",
    "compliance.views.planning",
    "compliance.views.reference",
    "compliance.views.results",
    "compliance.views.rules",
    "compliance.views.updating",
    "compliance.views.upgrades",
    "compliance.views.working",
)

urlpatterns = [
    path("", home.home, name="home"),
    *(path("f/<int:facility_id>/", include(module)) for module in _FACILITY_PAGES),
]

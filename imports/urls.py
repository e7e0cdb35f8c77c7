from django.urls import include, path

from imports.views.first_steps import add_facility

urlpatterns = [
    path("administration/facilities/add/", add_facility, name="facility-add"),
    path("f/<int:facility_id>/", include("imports.views.first_steps")),
    path("f/<int:facility_id>/", include("imports.views.imports")),
    path("f/<int:facility_id>/", include("imports.sheet_changes")),
]

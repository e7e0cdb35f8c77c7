from django.urls import include, path

urlpatterns = [
    path("f/<int:facility_id>/", include("reports.views.retention")),
    path("f/<int:facility_id>/", include("reports.views.reports")),
]

from django.urls import include, path

urlpatterns = [
    path("f/<int:facility_id>/", include("imports.views")),
]

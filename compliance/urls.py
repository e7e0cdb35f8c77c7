from django.urls import include, path

from compliance.views import home

urlpatterns = [
    path("", home.home, name="home"),
    path("f/<int:facility_id>/", include("compliance.views.alerts")),
    path("f/<int:facility_id>/", include("compliance.views.dashboard")),
    path("f/<int:facility_id>/", include("compliance.views.days")),
    path("f/<int:facility_id>/", include("compliance.views.results")),
    path("f/<int:facility_id>/", include("compliance.views.working")),
    path("f/<int:facility_id>/", include("compliance.views.deviations")),
    path("f/<int:facility_id>/", include("compliance.views.devices")),
    path("f/<int:facility_id>/", include("compliance.views.months")),
    path("f/<int:facility_id>/", include("compliance.views.planning")),
    path("f/<int:facility_id>/", include("compliance.views.recalculation")),
    path("f/<int:facility_id>/", include("compliance.views.reference")),
    path("f/<int:facility_id>/", include("compliance.views.rules")),
    path("f/<int:facility_id>/", include("compliance.views.updating")),
    path("f/<int:facility_id>/", include("compliance.views.upgrades")),
]

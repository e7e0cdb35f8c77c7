from django.urls import include, path

urlpatterns = [
    path("f/<int:facility_id>/", include("materials.floor.views")),
    path("f/<int:facility_id>/", include("materials.floor.review")),
    path("", include("materials.floor.installing")),
    path("f/<int:facility_id>/", include("materials.views.grid")),
    path("f/<int:facility_id>/", include("materials.views.names")),
    path("f/<int:facility_id>/", include("materials.views.product_grid")),
    path("f/<int:facility_id>/", include("materials.views.products")),
    path("f/<int:facility_id>/", include("materials.views.sheets")),
]

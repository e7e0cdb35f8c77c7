from django.urls import include, path

urlpatterns = [
    path("", include("vocledger.health")),
    path("", include("vocledger.https")),
    path("", include("vocledger.manual")),
    path("", include("vocledger.search")),
    path("", include("facilities.urls")),
    path("", include("materials.urls")),
    path("", include("compliance.urls")),
    path("", include("imports.urls")),
    path("", include("reports.urls")),
    path("", include("vocledger.backup.views")),
    path("api/v1/", include("vocledger.api")),
]

handler400 = "vocledger.errors.bad_request"
handler403 = "vocledger.errors.forbidden"
handler404 = "vocledger.errors.not_found"
handler500 = "vocledger.errors.server_error"

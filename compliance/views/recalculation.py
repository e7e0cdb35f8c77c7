from compliance.aerospace.views import urlpatterns

__all__ = ["urlpatterns"]

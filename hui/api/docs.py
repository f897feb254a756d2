"""The OpenAPI schema and the page that browses it."""

from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.views import SpectacularAPIView

from hui.api.throttling import ClientThrottle


class SchemaView(SpectacularAPIView):
    authentication_classes = ()
    throttle_classes = (ClientThrottle,)


# Swagger UI sets inline styles.
@csp_update({"style-src": ["'self'", "'unsafe-inline'"]})
def browse(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")

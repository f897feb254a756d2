"""Call Hui through its real WSGI stack, beside bare views that do nothing."""

import atexit
import io
import os
import shutil
import tempfile
from collections.abc import Callable
from wsgiref.util import setup_testing_defaults


def start() -> None:
    """Set Django up on a throwaway data folder, with the bare views added to Hui's own."""
    os.environ["HUI_DATA_DIR"] = tempfile.mkdtemp(prefix="hui-benchmark-")
    atexit.register(shutil.rmtree, os.environ["HUI_DATA_DIR"], ignore_errors=True)
    os.environ["HUI_RATE_LIMIT"] = "1000000000"
    os.environ["DJANGO_SETTINGS_MODULE"] = "hui.config.settings"
    import django

    django.setup()
    from django.http import HttpResponse
    from django.template import engines
    from django.urls import path
    from rest_framework.response import Response
    from rest_framework.views import APIView

    from hui.config.urls import urlpatterns

    class BareView(APIView):
        authentication_classes = permission_classes = throttle_classes = ()

        def post(self, request):
            return Response({"fields": len(request.data)})

    page = engines["django"].from_string("<!doctype html><title>{{ title }}</title>")
    urlpatterns[:0] = [
        path("bare/api/", BareView.as_view()),
        path("bare/page/", lambda request: HttpResponse(page.render({"title": "Bare"}, request))),
    ]


def request(url: str, body: bytes | None = None, **headers: str) -> Callable[[], bytes]:
    """A call that makes this request (a JSON POST if it has a body) and insists on success."""
    from hui.config.wsgi import application

    path, _, query = url.partition("?")
    environ = {"PATH_INFO": path, "QUERY_STRING": query, "REMOTE_ADDR": "127.0.0.1", **headers}
    if body is not None:
        environ |= {
            "REQUEST_METHOD": "POST",
            "CONTENT_TYPE": "application/json",
            "CONTENT_LENGTH": str(len(body)),
        }
    setup_testing_defaults(environ)

    def insist(status: str, headers: object) -> None:
        assert status.startswith("2"), f"{url} answered {status}"

    def call() -> bytes:
        response = application({**environ, "wsgi.input": io.BytesIO(body or b"")}, insist)
        content = b"".join(response)
        response.close()
        return content

    return call

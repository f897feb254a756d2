"""The per-client rate limit."""

from django.conf import settings
from django.core.cache import cache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle
from rest_framework.views import APIView

_WINDOW_SECONDS = 60


class ClientThrottle(BaseThrottle):
    """Counts a client's requests for a minute from its first one.

    DRF's own throttles rewrite a list of timestamps, which loses counts under concurrency.
    """

    multiple = 1

    def counted(self, request: Request) -> str:
        return f"requests:{request.META.get('REMOTE_ADDR')}"

    def allow_request(self, request: Request, view: APIView) -> bool:
        key = self.counted(request)
        try:
            count = cache.incr(key)
        except ValueError:
            count = 1 if cache.add(key, 1, _WINDOW_SECONDS) else cache.incr(key)
        return not settings.HUI_RATE_LIMIT or count <= settings.HUI_RATE_LIMIT * self.multiple

    def wait(self) -> float:
        return _WINDOW_SECONDS


class AccountThrottle(ClientThrottle):
    """Gives each account ten times a client's limit, from whatever address."""

    multiple = 10

    def counted(self, request: Request) -> str:
        return f"account:{request.user.pk}"

"""Whole addresses, for the links that are sent to other people."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest


def public_addresses(request: HttpRequest) -> Callable[[str], str]:
    """Path to address. The organizer may have come in by one that members cannot reach."""
    site: str = settings.HUI_URL or request.build_absolute_uri("/").rstrip("/")
    return lambda path: site + path

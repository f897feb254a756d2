"""Every route of the app, found in the URL configuration so that the list cannot fall behind."""

import re
from typing import NamedTuple

from django.urls import URLResolver

from hui.associations import api_urls, urls


class Route(NamedTuple):
    pattern: str

    @property
    def is_api(self):
        return self.pattern.startswith("/api/")

    @property
    def is_members(self):
        return self.pattern.startswith("/m/")

    @property
    def names_association(self):
        return "<int:association>" in self.pattern

    def address(self, **values):
        return re.sub(r"<\w+:(\w+)>", lambda match: str(values[match[1]]), self.pattern)


def _walk(patterns, prefix):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from _walk(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield Route(prefix + str(entry.pattern))


ROUTES = [*_walk(urls.urlpatterns, "/"), *_walk(api_urls.urlpatterns, "/api/v1/")]


def values_for(association, **own):
    payment = association.book.entries.filter(kind="payment", share=2).first()
    return {
        "association": association.pk,
        "period": 2,
        "share": 2,
        "member": 2,
        "entry": payment.number if payment else 1,
        "organizer": association.organizers.last().pk,
        "kind": "json",
        "secret": association.members.get(number=2).link_secret,
        **own,
    }

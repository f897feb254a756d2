"""Associations in the admin, to read only. Links, sealed bids and draws' secrets are left out."""

from typing import Any, ClassVar

from django.contrib import admin
from django.http import HttpRequest

from hui.associations.models import Association, Bid, Draw, Member, Organizer, Period, Share
from hui.ledger.models import Entry, Event


class _ReadOnly(admin.ModelAdmin):  # type: ignore[type-arg]
    """Shows the fields in `list_display` and no others."""

    list_select_related: ClassVar[Any] = True
    show_full_result_count = False

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.fields or self.list_display

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        # Django allows a filter on any field, and `?sealed_amount__gt=` would unseal a bid.
        return lookup.removesuffix("__exact") in self.list_filter

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Association)
class AssociationAdmin(_ReadOnly):
    list_display = ("name", "kind", "status", "size", "decided", "currency", "first_date")
    list_filter = ("kind", "status")
    search_fields = ("name",)
    fields = [field.name for field in Association._meta.fields if field.name != "revision"]


class _OfAssociation(_ReadOnly):
    search_fields: ClassVar[Any] = ("association__name",)


@admin.register(Organizer)
class OrganizerAdmin(_OfAssociation):
    list_display = ("user", "association", "is_owner")


@admin.register(Member)
class MemberAdmin(_OfAssociation):
    list_display = ("name", "association", "number", "phone", "address", "email", "language")
    search_fields = ("name", "association__name")


@admin.register(Share)
class ShareAdmin(_OfAssociation):
    list_display = ("number", "association", "member", "in_default")
    list_select_related = ("association", "member")


@admin.register(Period)
class PeriodAdmin(_OfAssociation):
    list_display = ("number", "association", "date", "winner", "bid", "method")


class _OfPeriod(_ReadOnly):
    search_fields = ("period__association__name",)

    def association(self, record: Bid | Draw) -> Association:
        return record.period.association


@admin.register(Draw)
class DrawAdmin(_OfPeriod):
    list_display = (
        "period", "association", "state", "candidates", "commitment", "revealed_secret", "called",
        "winner",
    )  # fmt: skip


@admin.register(Bid)
class BidAdmin(_OfPeriod):
    list_display = ("period", "association", "attempt", "member", "share", "amount", "placed_at")


class _OfBook(_ReadOnly):
    search_fields = ("book__association__name",)
    list_select_related = ("book__association",)

    def association(self, record: Entry | Event) -> Association:
        return record.book.association


@admin.register(Entry)
class EntryAdmin(_OfBook):
    list_display = (
        "number", "association", "date", "period", "share", "kind", "debit", "credit", "amount",
        "reverses", "memo", "actor", "recorded_at",
    )  # fmt: skip
    list_filter = ("kind",)


@admin.register(Event)
class EventAdmin(_OfBook):
    list_display = ("action", "association", "period", "details", "actor", "recorded_at")

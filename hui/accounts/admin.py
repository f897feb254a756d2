from django.contrib import admin
from django.http import HttpRequest

from hui.accounts.models import Token


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    """Tokens can be seen and revoked here, but not made or handed to another account."""

    list_display = ("user", "name", "ending", "created_at", "last_used_on")
    search_fields = ("user__username", "name")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return False

"""Filters for the rule list: customary bands, or any range that is typed."""

import re
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hui.audits.models import Rule
from hui.inputs.numbers import normalize, parse_rate


class _PercentRange(admin.SimpleListFilter):
    """Takes `5-10`, `5-` or `-10`, in per cent. A range includes its lower end."""

    template = "admin/audits/range_filter.html"
    column: str
    edges: tuple[int, ...]

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        lows, highs = ["", *self.edges], [*self.edges, ""]
        return [
            (f"{low}-{high}", f"{low or 0}–{high}%" if high else f"≥ {low}%")
            for low, high in zip(lows, highs, strict=True)
        ]

    def others(self) -> list[tuple[str, str]]:
        """The list's other parameters, for the typed range's form to carry along."""
        dropped = (self.parameter_name, "p")
        return [(name, str(text)) for name, text in self.request.GET.items() if name not in dropped]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Rule]) -> QuerySet[Rule]:
        if not (text := normalize((self.value() or "")[:100])):
            return queryset
        try:
            low, high = re.split("[-~至到]", text)
            limits = {
                f"{self.column}__{side}": float(parse_rate(end, bare_is_percent=True))
                for side, end in (("gte", low), ("lt", high))
                if end.strip()
            }
        except (ValueError, ValidationError):
            messages.error(request, _("Write a range of percentages, such as 8-12."))
            return queryset
        return queryset.filter(**limits)


class FairRateFilter(_PercentRange):
    title = gettext_lazy("fair rate a period")
    parameter_name, column, edges = "rate", "fair_rate", (5, 10, 15, 20)


class SpreadFilter(_PercentRange):
    title = gettext_lazy("spread, of the pot")
    parameter_name, column, edges = "share", "spread_share", (2, 5, 10, 20)

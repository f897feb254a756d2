"""The length of a period."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext


@dataclass(frozen=True)
class Interval:
    """So many months or so many weeks. A week is 7/365 of a year."""

    months: Decimal | int | None = None
    weeks: int | None = None

    @property
    def years(self) -> float:
        return self.weeks * 7 / 365 if self.weeks else float(self.months or 0) / 12

    @property
    def code(self) -> str:
        return f"{self.weeks}w" if self.weeks else f"{self.months}m"

    def __str__(self) -> str:
        if self.weeks:
            return ngettext("%(count)s week", "%(count)s weeks", self.weeks) % {"count": self.weeks}
        if self.months == 12:
            return _("1 year")
        count = 1 if self.months == 1 else 2
        return ngettext("%(count)s month", "%(count)s months", count) % {"count": self.months}


CUSTOMARY = {
    interval.code: interval
    for interval in [
        *(Interval(weeks=weeks) for weeks in range(1, 5)),
        *(Interval(months=months) for months in range(1, 13)),
    ]
}

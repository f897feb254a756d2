"""Links that open the designer on given terms."""

from collections.abc import Sequence
from decimal import Decimal
from urllib.parse import urlencode

from django.urls import reverse

from hui.designs.intervals import CUSTOMARY


def designer_url(
    *,
    family: str,
    seats: int,
    pot: Decimal,
    period_rate: Decimal | float,
    months_per_period: Decimal | int | None = None,
    waiver: Decimal | float = 0,
    sponsors: Sequence[int] = (),
) -> str:
    terms = {
        "family": family,
        "seats": seats,
        "pot": f"{round(Decimal(pot), 2).normalize():f}",
        "rate": f"{round(Decimal(str(period_rate)) * 100, 4).normalize():f}",
        "rate_basis": "period",
        "waiver": f"{max(waiver, 0):.2f}",
    }
    if months_per_period and (code := f"{float(months_per_period):g}m") in CUSTOMARY:
        terms["interval"] = code
    if sponsors:
        terms["sponsors"] = " ".join(map(str, sponsors))
    return f"{reverse('designs:designer')}?{urlencode(terms)}"

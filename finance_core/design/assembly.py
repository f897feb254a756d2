"""From terms to a finished design."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from finance_core._checks import EXACT
from finance_core.design import _duiji, _lun, _suojin
from finance_core.design._growth import Growth, enough_digits
from finance_core.design._rounding import to_cash
from finance_core.design.terms import Terms
from finance_core.schedule import Schedule, Units

_PLANNERS = {
    "lun": _lun.plan,
    "suojin_a": _suojin.plan,
    "suojin_b": _suojin.plan,
    "duiji": _duiji.plan,
}
# Up to here a float gives each gain to well under a thousandth of a unit.
_FLOAT_UNITS = 10**10


@dataclass(frozen=True)
class Design:
    """A fair schedule, with the figures that explain it."""

    terms: Terms
    schedule: Schedule
    surcharge_units: Units = field(compare=False)
    """The part of each payment that is surcharge (附加額); the rest is base (正額)."""
    waiver: Decimal
    """What the organizer is excused in all, banquets included, valued at period 1."""
    max_banquet: Decimal
    """The cost of each meeting (酒席費) that would use the whole waiver up."""
    growth_offset: Decimal | None
    growth_offset_bounds: tuple[Decimal, Decimal] | None
    """For `duiji`: the offsets between which the pot grows and the organizer's payments fall."""

    def gains(self, rate: Decimal | None = None) -> tuple[Decimal, ...]:
        """Each seat's gain from the cash amounts, at `rate` a period or else the design's own."""
        rate = self.terms.period_rate if rate is None else rate
        if np.abs(self.schedule.net_units).max() > _FLOAT_UNITS:
            return self.schedule.exact_gains(rate)
        return tuple(map(Decimal, map(repr, self.schedule.gains(float(rate)).tolist())))

    def spread(self, gains: Sequence[Decimal] | None = None) -> Decimal:
        """The largest gain less the smallest, among members who are not sponsors."""
        gains = gains or self.gains()
        compared = [gains[seat - 1] for seat in self.terms.ordinary_seats]
        return EXACT.subtract(max(compared), min(compared))


def design(terms: Terms) -> Design:
    """The schedule in which the organizer gains the waiver and the members bear it equally.

    Raises `TermsError` if sponsors are excused more than they would pay.
    """
    with enough_digits(terms.period_rate, terms.seats):
        growth = Growth(terms.period_rate, terms.seats)
        meetings = growth.value_of_meetings(terms.seats)
        waiver = terms.waiver + terms.banquet_cost * meetings
        schedule, surcharges = to_cash(_PLANNERS[terms.family](terms, waiver, growth), terms)
        grows = terms.family == "duiji"
        return Design(
            terms=terms,
            schedule=schedule,
            surcharge_units=surcharges,
            waiver=waiver,
            max_banquet=waiver / meetings,
            growth_offset=_duiji.growth_offset(terms, growth) if grows else None,
            growth_offset_bounds=_duiji.offset_bounds(terms, growth) if grows else None,
        )

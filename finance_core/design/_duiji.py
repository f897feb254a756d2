"""堆積會: two constant amounts and a growing pot."""

from decimal import ROUND_FLOOR, Decimal

from finance_core.design import _drawn
from finance_core.design._growth import Growth
from finance_core.design._plan import Plan
from finance_core.design.terms import Terms

_ROUND_FIGURE_DIGITS = range(2, 13)


def heavy_payment(terms: Terms, growth: Growth) -> Decimal:
    n, u = terms.seats, growth.u
    return terms.pot * (u[n - 2] - u[n - 1] / (n - 1)) / growth.s[n - 2]


def offset_bounds(terms: Terms, growth: Growth) -> tuple[Decimal, Decimal]:
    """Above the first, the organizer's payments fall; below the second, the pot grows."""
    last = growth.u[terms.seats - 2]
    lower = growth.rate * (terms.pot * last - heavy_payment(terms, growth)) / (last + 1)
    return lower, terms.pot * growth.rate


def growth_offset(terms: Terms, growth: Growth) -> Decimal:
    """The agreed offset, or else a round figure just above the lower bound."""
    if terms.growth_offset is not None:
        return terms.growth_offset
    lower, upper = offset_bounds(terms, growth)
    for digits in _ROUND_FIGURE_DIGITS:
        step = Decimal(1).scaleb(lower.adjusted() + 1 - digits)
        figure = lower.quantize(step, ROUND_FLOOR) + step
        if figure <= (lower + upper) / 2:
            return figure
    # The bounds all but meet, and anything below the upper one would make the pot explode.
    return upper


def plan(terms: Terms, waiver: Decimal, growth: Growth) -> Plan:
    heavy, offset = heavy_payment(terms, growth), growth_offset(terms, growth)
    amounts = [((heavy - offset) / growth.u[1], heavy)] * (terms.seats - 1)
    plan = _drawn.plan(terms, waiver, growth, amounts, winner_pays=False)
    first_rise = terms.pot * growth.rate - offset
    plan.pots[1:] = [terms.pot + first_rise * total for total in growth.s[: terms.seats - 1]]
    return plan

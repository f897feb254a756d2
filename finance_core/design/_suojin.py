"""縮金會: a constant pot, with past winners paying its interest on top of the light amount."""

from decimal import Decimal

from finance_core.design import _drawn
from finance_core.design._growth import Growth
from finance_core.design._plan import Plan
from finance_core.design.terms import Terms


def organizer_payment(seats: int, pot: Decimal, growth: Growth) -> Decimal:
    """(甲): the organizer repays the pot by level payments."""
    return pot * growth.u[seats - 1] / growth.s[seats - 1]


def falling_lights(seats: int, pot: Decimal, growth: Growth) -> list[Decimal]:
    """(甲): the light amounts of periods 2 to n."""
    first = (pot - organizer_payment(seats, pot, growth)) / (seats - 1)
    step = pot * growth.rate / (seats - 1)
    return [first - steps * step for steps in range(seats - 1)]


def constant_light(seats: int, pot: Decimal, growth: Growth) -> Decimal:
    """(乙): the one light amount."""
    return pot * (1 - growth.u[seats - 1] / (seats - 1)) / growth.s[seats - 1]


def plan(terms: Terms, waiver: Decimal, growth: Growth) -> Plan:
    if terms.family == "suojin_a":
        lights = falling_lights(terms.seats, terms.pot, growth)
    else:
        lights = [constant_light(terms.seats, terms.pot, growth)] * (terms.seats - 1)
    interest = terms.pot * growth.rate
    amounts = [(light, light + interest) for light in lights]
    return _drawn.plan(terms, waiver, growth, amounts, winner_pays=True)

"""What the drawn families (搖會) share: light and heavy payments, the surcharge, and sponsors."""

from collections.abc import Iterable
from decimal import Decimal

from finance_core.design._growth import Growth
from finance_core.design._plan import NOTHING, ZERO, Payment, Plan, nearest_units
from finance_core.design.terms import Relief, Terms, TermsError


def surcharge(seats: int, waiver: Decimal, growth: Growth) -> Decimal:
    """Paid by every member from period 2, that period's winner included."""
    return waiver * growth.u[seats - 1] / ((seats - 1) * growth.s[seats - 1])


def plan(
    terms: Terms,
    waiver: Decimal,
    growth: Growth,
    light_and_heavy: Iterable[tuple[Decimal, Decimal]],
    *,
    winner_pays: bool,
) -> Plan:
    """Lay out the base amounts of periods 2 to n. Row r is whoever wins period r."""
    plan = Plan(terms.seats, terms.pot)
    extra = surcharge(terms.seats, waiver, growth)
    plan.charge(slice(1, None), 0, Payment(terms.pot / (terms.seats - 1)))
    for period, (light, heavy) in enumerate(light_and_heavy, 1):
        plan.charge(slice(1, period), period, Payment(heavy, extra))
        plan.charge(slice(period, None), period, Payment(light, extra))
        if not winner_pays:
            plan.charge(period, period, Payment(ZERO, extra, firm=True))
    for period, relief in enumerate(terms.sponsor_relief):
        if relief:
            _relieve_sponsors(plan, terms, period, relief)
    return plan


def _relieve_sponsors(plan: Plan, terms: Terms, period: int, relief: Relief) -> None:
    usual_due = max(plan.payment(terms.seats - 1, period).total, ZERO)
    limit = nearest_units(usual_due, terms.unit) * terms.unit
    if relief != "all" and relief > max(usual_due, limit):
        message = f"is more than the {limit} due in period {period + 1}"
        raise TermsError("sponsor_relief", "exceeds_payment", message, limit)
    shortfall = ZERO
    for seat in terms.sponsors:
        payment = plan.payment(seat - 1, period)
        if relief != "all" and relief < payment.total:
            plan.charge(seat - 1, period, payment._replace(base=payment.base - relief))
            shortfall += relief
        elif payment.total > 0:
            plan.charge(seat - 1, period, NOTHING)
            shortfall += payment.total
    members = terms.ordinary_seats
    for seat in members:
        payment = plan.payment(seat - 1, period)
        plan.charge(
            seat - 1, period, payment._replace(base=payment.base + shortfall / len(members))
        )

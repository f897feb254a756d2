"""From a quoted yearly rate to the rate for one payment interval."""

from decimal import Decimal

from django.utils.translation import gettext as _

from finance_core.interest import effective_rate
from hui.calculators.formulas import formula
from hui.calculators.given import Given
from hui.calculators.words import PER_YEAR


def interval_rate(given: Given, name: str = "rate") -> float:
    conversions, payments = _frequencies(given)
    return float(effective_rate(getattr(given, name), conversions, years=1 / payments))


def exact_interval_rate(given: Given) -> Decimal:
    conversions, payments = _frequencies(given)
    if conversions == payments:
        return given.exact("rate") / int(payments)
    return Decimal(f"{interval_rate(given):.15g}")


def yearly_rate(given: Given) -> float:
    return float(effective_rate(given.rate, _frequencies(given)[0]))


def rate_formula(given: Given) -> list[str]:
    conversions, payments = _frequencies(given)
    if conversions == payments == 1:
        return []
    letters = "i = (1 + j ÷ m)^{m ÷ p} − 1"
    if conversions == payments:
        letters = "i = j ÷ m"
    elif given.compounding == "continuous":
        letters = "i = e^{j ÷ p} − 1"
    return formula(letters, i=interval_rate(given), j=given.rate, m=conversions, p=payments)


def term_notes(given: Given) -> list[str]:
    """Say so when a schedule runs to the whole period after a solved term."""
    if abs(given.periods - given.whole("periods")) < 1e-7:
        return []
    message = _("The term is not a whole number of periods, so the schedule runs to %(periods)d.")
    return [message % {"periods": given.whole("periods")}]


def _frequencies(given: Given) -> tuple[float, float]:
    payments = PER_YEAR[given.frequency]
    return PER_YEAR.get(given.compounding, payments), payments

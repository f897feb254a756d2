"""Moving between the rate of a period, of a year, and of the local market."""

import math
from decimal import Decimal

_Number = Decimal | int | float


def period_rate_from_annual(annual_rate: _Number, months_per_period: _Number) -> Decimal:
    """(1 + y)^(m/12) − 1.

    >>> round(period_rate_from_annual(0.15, 10), 3)
    Decimal('0.124')
    """
    return _compounded(annual_rate, float(months_per_period) / 12)


def annual_rate_from_period(period_rate: _Number, months_per_period: _Number) -> Decimal:
    """(1 + i)^(12/m) − 1.

    >>> round(annual_rate_from_period(0.1, 8), 3)
    Decimal('0.154')
    """
    return _compounded(period_rate, 12 / float(months_per_period))


def annual_rate_from_market(market_rate: _Number) -> Decimal:
    """The book's rule of thumb, 2^x − 1: at simple interest x, money doubles in 1/x years.

    >>> round(annual_rate_from_market(0.2), 3)
    Decimal('0.149')
    """
    return _compounded(1, float(market_rate))


def _compounded(rate: _Number, times: float) -> Decimal:
    # Thirteen digits shed the float's noise, and the design then uses exactly the rate it reports.
    return Decimal(f"{math.expm1(math.log1p(rate) * times):.13g}")

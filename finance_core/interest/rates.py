"""One rate in its several forms: effective, nominal, discount and force of interest."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Result, numbers, quietly, rates, require, result

__all__ = ["effective_rate", "nominal_rate"]


@quietly
def effective_rate(
    nominal: ArrayLike, compounding: ArrayLike = 1, *, years: ArrayLike = 1, discount: bool = False
) -> Result:
    """The interest on 1 over `years` (實利率), at a nominal yearly rate (虛利率).

    1 + i = (1 + j/m)^(m·years), or (1 − d/m)^(−m·years) for a rate of `discount`, where m is the
    number of conversions a year. With m infinite, `nominal` is the force of interest (息力).

    >>> round(effective_rate(0.06, 2), 6), round(effective_rate(0.06, 12, years=1 / 12), 6)
    (0.0609, 0.005)
    >>> round(effective_rate(0.2, discount=True), 6), round(effective_rate(1, float("inf")), 6)
    (0.25, 1.718282)
    """
    quoted, times = numbers(nominal, "nominal"), _conversions(compounding, discount)
    require(quoted / times > -1, "The rate for one conversion takes the whole amount or more.")
    force = np.where(np.isinf(times), quoted, times * np.log1p(quoted / times))
    return result(np.expm1(force * numbers(years, "years")))


@quietly
def nominal_rate(
    effective: ArrayLike,
    compounding: ArrayLike = 1,
    *,
    years: ArrayLike = 1,
    discount: bool = False,
) -> Result:
    """The inverse of `effective_rate`: the nominal rate that earns `effective` over `years`.

    >>> round(nominal_rate(0.0609, 2), 6), round(nominal_rate(0.25, discount=True), 6)
    (0.06, 0.2)
    """
    force = np.log1p(rates(effective, "effective")) / numbers(years, "years", above=0)
    times = _conversions(compounding, discount)
    return result(np.where(np.isinf(times), force, times * np.expm1(force / times)))


def _conversions(compounding: ArrayLike, discount: bool) -> Result:
    """Discount converted m times a year is interest converted −m times."""
    times = numbers(compounding, "compounding", above=0, endless=True)
    return -times if discount else times

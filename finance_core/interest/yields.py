"""What an investment earned (收益率), by each of the books' measures."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (
    Floats,
    Result,
    choice,
    count,
    numbers,
    quietly,
    rates,
    require,
    result,
    series,
)
from .accumulation import VaryingRates
from .annuities import annuity_value
from .days import Basis, Dates, year_fraction
from .errors import NoSolutionError
from .roots import irr
from .valuation import npv, timed, value_at

__all__ = [
    "Weighting",
    "dated_times",
    "dividend_value",
    "dollar_weighted_return",
    "investment_year_rates",
    "portfolio_shares",
    "refine_yield",
    "reinvested_yield",
    "time_weighted_return",
]

Weighting = Literal["compound", "simple", "midpoint"]


def dated_times(dates: Dates, basis: Basis = "actual/365") -> Result:
    """Years from the earliest date, to pass as `times` so that rates are yearly.

    >>> from finance_core.interest import irr
    >>> round(irr([-100, 110], times=dated_times(["2025-01-01", "2026-01-01"])), 10)
    0.1
    """
    days = np.asarray(dates)
    require(days.ndim == 1 and days.size > 0, "dates must be a list of dates.")
    earliest = days[np.argmin(year_fraction(days[0], days))]
    return year_fraction(earliest, days, basis)


@quietly
def reinvested_yield(
    cash_flows: ArrayLike,
    reinvestment: ArrayLike,
    *,
    finance: ArrayLike | None = None,
    times: ArrayLike | None = None,
) -> Result:
    """The overall yield when receipts are reinvested until the last date (再投資), or MIRR.

    Outlays are discounted to the first date at `finance`, by default the reinvestment rate.

    >>> round(reinvested_yield([-100, 60, 60], 0), 6)
    0.095445
    """
    flows, moments = timed(cash_flows, times)
    first, last = moments.min(axis=-1), moments.max(axis=-1)
    cost = reinvestment if finance is None else finance
    paid = value_at(cost, np.maximum(-flows, 0), first, times=moments)
    received = value_at(reinvestment, np.maximum(flows, 0), last, times=moments)
    require((paid > 0) & (received > 0), "There must be outlays and receipts.", NoSolutionError)
    return result(np.expm1(np.log(np.divide(received, paid)) / (last - first)))


@quietly
def dollar_weighted_return(
    opening: ArrayLike,
    closing: ArrayLike,
    deposits: ArrayLike,
    times: ArrayLike,
    method: Weighting = "compound",
) -> Result:
    """A fund's return for one period (投資額加權), with `deposits` at `times` from 0 to 1.

    `compound` is exact. `simple` is I / (A + Σ C·(1 − t)), and `midpoint` is 2·I / (A + B − I),
    where A is the opening balance, B the closing balance and I the gain.

    >>> round(dollar_weighted_return(10_000, 5000, [-2500], [0.5]), 4)
    -0.2892
    """
    choice(method, "method", *get_args(Weighting))
    flows, moments = timed(deposits, times)
    require((moments >= 0) & (moments <= 1), "times must lie between 0 and 1.")
    start, end = numbers(opening, "opening"), numbers(closing, "closing")
    if method == "compound":

        def solve(first: float, last: float, added: Floats, when: Floats) -> Result:
            return irr([first, *added, -last], times=[0, *when, 1])

        each = np.vectorize(solve, signature="(),(),(n),(n)->()", otypes=[float])
        return result(each(start, end, flows, moments))
    exposure = start + (flows * (1 - moments if method == "simple" else 0.5)).sum(axis=-1)
    require(exposure > 0, "On average nothing was invested.", NoSolutionError)
    return result((end - start - flows.sum(axis=-1)) / exposure)


@quietly
def time_weighted_return(balances: ArrayLike, deposits: ArrayLike) -> Result:
    """The return over the whole span, whatever was put in or taken out (時間加權).

    Each balance is taken just before a deposit; the last balance closes the span and has none.

    >>> round(time_weighted_return([100, 110, 231], [0, 100]), 10)
    0.21
    """
    held, added = series(balances, "balances"), series(deposits, "deposits")
    require(held.shape[-1] == added.shape[-1] + 1, "Give one more balance than deposits.")
    invested, after = held[..., :-1] + added, held[..., 1:]
    idle = (invested == 0) & (after == 0)
    sound = ((invested > 0) & (after >= 0)) | idle
    require(sound, "A balance cannot be negative, or grow from nothing.", NoSolutionError)
    return result(np.where(idle, 1, after / invested).prod(axis=-1) - 1)


@quietly
def portfolio_shares(
    gain: ArrayLike, deposits: ArrayLike, times: ArrayLike, *, end: ArrayLike = 1
) -> Result:
    """Share a gain by amount × time invested (投資組合法). `deposits` has a row for each investor.

    >>> portfolio_shares(70, [[100, 100], [200, 0]], [0, 0.5]).round(2).tolist()
    [30.0, 40.0]
    """
    flows, moments = timed(deposits, times)
    spans = numbers(end, "end")[..., None, None] - moments
    require(flows.ndim >= 2 and (spans >= 0).all(), "Give a row each, and no time after the end.")
    weights = (flows * spans).sum(axis=-1)
    total = weights.sum(axis=-1, keepdims=True)
    require(total > 0, "On average nothing was invested.", NoSolutionError)
    return result(numbers(gain, "gain")[..., None] * weights / total)


def investment_year_rates(
    own_rates: ArrayLike, portfolio_rates: ArrayLike, *, start: int = 0
) -> VaryingRates:
    """How money grows under the investment-year method (投資年法), from when it is invested.

    It earns its cohort's `own_rates`, and then the fund's `portfolio_rates`. Those are listed by
    calendar year, and `start` is the place in that list of the year of the investment.

    >>> round(investment_year_rates([0.1], [0.01, 0.02, 0.03], start=1).growth(2), 10)
    1.133
    """
    own, shared = series(own_rates, "own_rates"), series(portfolio_rates, "portfolio_rates")
    later = shared[..., count(start, "start", 0) + own.shape[-1] :]
    rows = np.broadcast_shapes(own.shape[:-1], later.shape[:-1])
    parts = [np.broadcast_to(part, (*rows, part.shape[-1])) for part in (own, later)]
    return VaryingRates(np.concatenate(parts, axis=-1))


@quietly
def dividend_value(
    rate: ArrayLike, dividends: ArrayLike, growth: ArrayLike | None = None
) -> Result:
    """A share's value (股息貼現) from its next `dividends`; the last may grow for ever.

    >>> round(dividend_value(0.1, [2], growth=0.06), 10)
    50.0
    """
    paid = series(dividends, "dividends")
    years = paid.shape[-1]
    value = npv(rate, paid, times=np.arange(1, years + 1))
    if growth is None:
        return value
    following = paid[..., -1] * (1 + rates(growth, "growth"))
    return value + annuity_value(rate, np.inf, following, growth=growth, deferred=years)


@quietly
def refine_yield(cash_flows: ArrayLike, guess: ArrayLike, order: int = 1) -> Result:
    """One hand step towards a yield, on the final value F(x) of the flows at x = 1 + rate.

    Order 1 is Newton's x − F/F′, order 2 adds −F″F²/(2F′³), and order 3 the cubic term.

    >>> [round(refine_yield([-100, 0, 121], 0.08, order), 6) for order in (1, 2, 3)]
    [0.100185, 0.099997, 0.1]
    """
    require(order in (1, 2, 3), "order must be 1, 2 or 3.")
    terms, x = series(cash_flows, "cash_flows"), 1 + rates(guess, "guess")[..., None]
    powers, derivatives = np.arange(terms.shape[-1])[::-1], []
    for _ in range(4):
        derivatives.append((terms * x**powers).sum(axis=-1))
        terms, powers = terms * powers, powers - 1
    step, second, third = (derivatives[k] / derivatives[1] for k in (0, 2, 3))
    corrections = [step, second * step**2 / 2, (second**2 / 2 - third / 6) * step**3]
    return result(x[..., 0] - 1 - sum(corrections[:order]))

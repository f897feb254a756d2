"""A sum now, level payments and a sum at the end: solved for any of its five quantities.

    present + payment·(1 + rate·due)·a(periods) + future·(1 + rate)^−periods = 0

As in a spreadsheet, money received is positive and money paid is negative. Payments fall at the
end of each period, or at the start when `due`. At a zero rate a(n) is n.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Result, in_blocks, numbers, rates, ratio, require
from .errors import IndeterminateError, NoSolutionError
from .roots import irrs, only_rate

__all__ = ["future_value", "level_payment", "present_value", "solve_periods", "solve_rate"]


def present_value(
    rate: ArrayLike,
    periods: ArrayLike,
    payment: ArrayLike = 0,
    future: ArrayLike = 0,
    *,
    due: ArrayLike = False,
) -> Result:
    """The sum now (現價) that balances the payments and the final sum. The term may be infinite.

    >>> round(present_value(0.05, 10, payment=-100), 2)
    772.17
    """
    amounts = numbers(payment, "payment"), numbers(future, "future"), _timing(due)
    return in_blocks(_present, rates(rate), _term(periods), *amounts)


def future_value(
    rate: ArrayLike,
    periods: ArrayLike,
    payment: ArrayLike = 0,
    present: ArrayLike = 0,
    *,
    due: ArrayLike = False,
) -> Result:
    """The final sum (終價) that balances the sum now and the payments.

    >>> future_value([0, 0.05], 10, payment=-100).round(2).tolist()
    [1000.0, 1257.79]
    """
    amounts = numbers(payment, "payment"), numbers(present, "present"), _timing(due)
    return in_blocks(_future, rates(rate), _term(periods), *amounts)


def level_payment(
    rate: ArrayLike,
    periods: ArrayLike,
    present: ArrayLike = 0,
    future: ArrayLike = 0,
    *,
    due: ArrayLike = False,
) -> Result:
    """The payment (年賦金) that balances the sum now and the final sum.

    >>> round(level_payment(0.08, 5, present=1000), 2)
    -250.46
    """
    amounts = numbers(present, "present"), numbers(future, "future"), _timing(due)
    return in_blocks(_payment, rates(rate), _term(periods), *amounts)


def solve_periods(
    rate: ArrayLike,
    payment: ArrayLike = 0,
    present: ArrayLike = 0,
    future: ArrayLike = 0,
    *,
    due: ArrayLike = False,
) -> Result:
    """The term, usually fractional, over which the amounts balance.

    >>> round(solve_periods(0.07, present=-1, future=2), 4)
    10.2448
    """
    return in_blocks(_periods, rates(rate), *_amounts(payment, present, future), _timing(due))


def solve_rate(
    periods: ArrayLike,
    payment: ArrayLike = 0,
    present: ArrayLike = 0,
    future: ArrayLike = 0,
    *,
    due: ArrayLike = False,
) -> Result:
    """The one rate at which the amounts balance. It needs no guess.

    When both end sums oppose the payments there may be two rates: `MultipleSolutionsError`.

    >>> round(solve_rate(10, payment=-500, future=6250), 6)
    0.048669
    """
    term = numbers(periods, "periods", above=0)
    return in_blocks(_rate, term, *_amounts(payment, present, future), _timing(due))


def _term(periods: ArrayLike) -> Floats:
    return numbers(periods, "periods", least=0, endless=True)


def _timing(due: ArrayLike) -> Floats:
    early = numbers(due, "due")
    require((early == 0) | (early == 1), "due must be true or false.")
    return early


def _amounts(payment: ArrayLike, present: ArrayLike, future: ArrayLike) -> list[Floats]:
    return [numbers(payment, "payment"), numbers(present, "present"), numbers(future, "future")]


def _carried(rate: Floats, periods: Floats, amount: Floats, due: Floats) -> tuple[Floats, Floats]:
    """s(periods), adjusted for payments due, and `amount` carried `periods` forward."""
    exponent = _times(np.log1p(rate), periods)
    annuity = ratio(np.expm1(exponent), rate, periods)
    if due.ndim or due:
        annuity = annuity * (1 + rate * due)
    return annuity, _times(amount, np.exp(exponent)) if amount.ndim or amount else amount


def _times(amount: Floats, factor: Floats) -> Floats:
    """The product, in which nothing stays nothing even when the factor is infinite."""
    product = amount * factor
    return np.where(amount == 0, 0, product) if np.isnan(product).any() else product


def _present(rate: Floats, periods: Floats, payment: Floats, future: Floats, due: Floats) -> Floats:
    annuity, final = _carried(rate, -periods, future, due)
    return _times(payment, annuity) - final


def _future(rate: Floats, periods: Floats, payment: Floats, present: Floats, due: Floats) -> Floats:
    annuity, first = _carried(rate, periods, present, due)
    return -first - _times(payment, annuity)


def _payment(rate: Floats, periods: Floats, present: Floats, future: Floats, due: Floats) -> Floats:
    annuity, final = _carried(rate, -periods, future, due)
    payment = (present + final) / annuity
    if (rate < 0).any():  # Discounting at a negative rate can overflow; accumulating cannot.
        annuity, first = _carried(rate, periods, present, due)
        return np.where(rate < 0, -(first + future) / annuity, payment)
    return payment


def _periods(rate: Floats, payment: Floats, present: Floats, future: Floats, due: Floats) -> Floats:
    each = payment * (1 + rate * due)
    change, gap = each + present * rate, -(present + future)
    require((change != 0) | (gap != 0), "Every term fits.", IndeterminateError)
    growth = (each - future * rate) / change
    logarithm = np.where(growth < 0.5, np.log(growth), np.log1p(rate * gap / change))
    periods = ratio(logarithm, np.log1p(rate), gap / change)
    require(periods >= 0, "The amounts never balance.", NoSolutionError)
    return periods


def _rate(periods: Floats, payment: Floats, present: Floats, future: Floats, due: Floats) -> Floats:
    periods, payment, first, last = np.broadcast_arrays(
        np.atleast_1d(periods), payment, present + payment * due, future + payment * (1 - due)
    )
    middle = payment * (periods != 1)
    # Savings are a loan with time reversed, so turn each case until its first flow stands alone.
    loan = (first != 0) & (np.sign(first) != np.sign(middle)) & (np.sign(first) != np.sign(last))
    alone, other = np.where(loan, first, last), np.where(loan, last, first)
    each, final = -middle / alone, -other / alone
    plain = (alone != 0) & (each >= 0) & (final >= 0) & (each + final > 0)
    plain &= (periods >= 1) | (each == 0)
    force = np.zeros(len(periods))
    if plain.all():
        force = _loan_force(periods, each, final)
    elif plain.any():
        force[plain] = _loan_force(periods[plain], each[plain], final[plain])
    answer = np.maximum(np.expm1(np.where(loan, force, -force)), np.nextafter(-1, 0))
    for place in np.flatnonzero(~plain):
        answer[place] = _awkward_rate(periods[place], first[place], middle[place], last[place])
    return answer


def _loan_force(periods: Floats, each: Floats, final: Floats) -> Floats:
    """The force at which `each` at times 1 to n − 1 and `final` at n are worth 1.

    The logarithm of their value is convex and falling, so Newton's method cannot go astray.
    """
    inner = periods - 1
    level = each * inner
    total = level + final
    mean = periods * (level / 2 + final) / total
    square = periods * (level * (periods + inner) / 6 + final * periods) / total
    force = np.log(total) / mean
    force /= np.maximum(1 - force * (square / mean - mean) / 2, 0.4)
    for _ in range(100):
        rate, exponent = np.expm1(force), -inner * force
        annuity, decay = ratio(-np.expm1(exponent), rate, inner), np.exp(exponent)
        moment = annuity + (annuity - inner * decay) / rate
        if (tiny := np.abs(periods * force) < 1e-7).any():
            moment = np.where(tiny, inner * periods / 2, moment)
        end = final * np.exp(-periods * force)
        value = each * annuity + end
        error = np.log(value)
        force += error * value / (each * moment + periods * end)
        if not np.abs(error).max() > 1e-8:
            break
    return force


def _awkward_rate(periods: float, first: float, middle: float, last: float) -> float:
    """Times (1 − v), the equation has four terms, and one root too many at a zero rate."""
    terms = [first, middle - first, last - middle, -last]
    found = irrs(terms, times=[0, 1, periods, periods + 1])
    if found:
        del found[int(np.argmin(np.abs(found)))]
    flows = np.array([first, middle * (periods - 1), last])
    if abs(flows.sum()) <= 1e-14 * np.abs(flows).sum():
        found = sorted([0.0, *(rate for rate in found if abs(rate) > 1e-9)])
    return only_rate(found)

"""Loans (年賦償還) and sinking funds (償債基金). Schedules are in cash and close exactly."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (
    Result,
    accumulated,
    choice,
    count,
    discounted,
    grown,
    numbers,
    quietly,
    rates,
    require,
    result,
    series,
)
from .cash import CENT, Exact, exact, in_decimals, to_cash, whole_cash
from .errors import NoSolutionError
from .valuation import solve_unknown

__all__ = [
    "FundRow",
    "LoanRow",
    "Repayment",
    "amortise",
    "graduated_schedule",
    "loan_balance",
    "loan_schedule",
    "principal_part",
    "sinking_fund_loan",
    "sinking_fund_outlay",
    "sinking_fund_schedule",
]

Repayment = Literal["level", "equal_principal", "interest_only", "lump_sum"]


@dataclass(frozen=True)
class LoanRow:
    """One period. `principal` is negative when unpaid interest is added to the debt."""

    period: int
    payment: Decimal
    interest: Decimal
    principal: Decimal
    balance: Decimal


@in_decimals
def amortise(
    rate: Exact | Sequence[Exact],
    principal: Exact,
    payments: Iterable[Exact],
    *,
    unit: Exact = CENT,
) -> tuple[LoanRow, ...]:
    """The schedule (分期償還表) for given payments in arrears, at one rate or one for each period.

    Each period's interest is rounded to the unit. The last payment is whatever clears the debt,
    and the schedule ends early if an earlier one does.

    >>> amortise("0.08", 1000, ["250.46"] * 5)[-1].payment
    Decimal('250.44')
    """
    planned = [to_cash(payment, unit) for payment in payments]
    return _repay(rate, principal, len(planned), lambda period, _: planned[period - 1], unit)


@in_decimals
def loan_schedule(
    rate: Exact,
    periods: int,
    principal: Exact,
    method: Repayment = "level",
    *,
    deferred: int = 0,
    interest_while_deferred: bool = False,
    unit: Exact = CENT,
) -> tuple[LoanRow, ...]:
    """Repay over `periods` periods, after `deferred` in which nothing, or only interest, is paid.

    Payments are `level` (本利均等), of `equal_principal` (本金均等), of `interest_only` until the
    end, or one `lump_sum` (滿期償還).

    >>> [str(row.payment) for row in loan_schedule("0.1", 3, 300, "equal_principal")]
    ['130.00', '120.00', '110.00']
    """
    choice(method, "method", *get_args(Repayment))
    periods, deferred = count(periods, "periods"), count(deferred, "deferred", 0)
    interest_rate, debt = exact(rate, "rate", above=-1), whole_cash(principal, "principal", unit)
    for _ in range(0 if interest_while_deferred else deferred):
        debt += to_cash(debt * interest_rate, unit)
    level = to_cash(debt / _worth(interest_rate, [Decimal(1)] * periods), unit)

    def payment(period: int, interest: Decimal) -> Decimal:
        number = period - deferred
        if number < 1:
            return interest if interest_while_deferred else to_cash(0, unit)
        if method == "equal_principal":
            # Rounding the running total keeps every share within one unit of the others.
            repaid, before = (to_cash(debt * k / periods, unit) for k in (number, number - 1))
            return interest + repaid - before
        return {"level": level, "interest_only": interest, "lump_sum": to_cash(0, unit)}[method]

    return _repay(interest_rate, principal, deferred + periods, payment, unit)


@in_decimals
def graduated_schedule(
    rate: Exact, principal: Exact, pattern: Iterable[Exact], *, unit: Exact = CENT
) -> tuple[LoanRow, ...]:
    """Repay by payments in proportion to `pattern` (遞加), at the ends of periods 1, 2, 3…

    >>> [str(row.payment) for row in graduated_schedule("0.07", 1000, [1, 2, 3, 4, 5])]
    ['85.13', '170.26', '255.39', '340.52', '425.64']
    """
    weights = [exact(weight, "pattern") for weight in pattern]
    require(any(weights) and min(weights) >= 0, "The pattern needs payments, and none negative.")
    scale = exact(principal, "principal") / _worth(exact(rate, "rate", above=-1), weights)
    return amortise(rate, principal, [scale * weight for weight in weights], unit=unit)


@quietly
def loan_balance(
    rate: ArrayLike, periods: ArrayLike, principal: ArrayLike, at: ArrayLike
) -> Result:
    """What is owed on a level loan at time `at`, just after any payment then, without rounding.

    >>> round(loan_balance(0.005, 120, 100_000, 50), 2)
    65434.84
    """
    interest, term = rates(rate), numbers(periods, "periods", above=0)
    time = numbers(at, "at", least=0)
    require(time <= term, "at must lie within the term.")
    paid, part = np.divmod(time, 1)
    share = discounted(interest, term - paid) / discounted(interest, term)
    return result(numbers(principal, "principal") * share * grown(interest, part))


@quietly
def principal_part(
    rate: ArrayLike, periods: ArrayLike, principal: ArrayLike, number: ArrayLike
) -> Result:
    """How much of a level loan's payment `number` repays principal; the rest is interest.

    >>> round(principal_part(0.06, 6, 2600, 5), 3)
    470.579
    """
    interest, term = rates(rate), numbers(periods, "periods", above=0)
    place = numbers(number, "number", least=1)
    require(place <= term, "number must lie within the term.")
    share = grown(interest, place - term - 1) / discounted(interest, term)
    return result(numbers(principal, "principal") * share)


@quietly
def sinking_fund_outlay(
    rate: ArrayLike, fund_rate: ArrayLike, periods: ArrayLike, principal: ArrayLike = 1
) -> Result:
    """Each period's interest on the loan plus the deposit that builds up to it: L·i + L/s(n, j).

    >>> round(sinking_fund_outlay(0.1, 0.08, 4, 1000), 2)
    321.92
    """
    fund = accumulated(rates(fund_rate, "fund_rate"), numbers(periods, "periods", above=0))
    return result(numbers(principal, "principal") * (rates(rate) + 1 / fund))


@quietly
def sinking_fund_loan(
    rate: ArrayLike, fund_rate: ArrayLike, outlays: ArrayLike, *, capitalise: bool = True
) -> Result:
    """The loan that varying `outlays` repay, paying its interest first and the rest into a fund.

    Interest that an outlay cannot cover is added to the loan (利息本金化), or without
    `capitalise` is drawn from the fund.

    >>> round(sinking_fund_loan(0.12, 0.08, [100, 100, 1000, 1000]), 2)
    1495.96
    """

    def largest(loan_rate: float, earning: float, paid: Sequence[float]) -> float:
        def surplus(debt: float) -> float:
            fund = 0.0
            for outlay in paid:
                spare = outlay - debt * loan_rate
                unpaid = max(-spare, 0) if capitalise else 0
                debt, fund = debt + unpaid, fund * (1 + earning) + spare + unpaid
            return float(result(fund - debt))

        return solve_unknown(surplus, 0, low=0)

    solve = np.vectorize(largest, signature="(),(),(n)->()", otypes=[float])
    return result(solve(rates(rate), rates(fund_rate, "fund_rate"), series(outlays, "outlays")))


@dataclass(frozen=True)
class FundRow:
    """One period of a loan repaid from a fund. `net_balance` is the loan less the fund."""

    period: int
    interest: Decimal
    deposit: Decimal
    fund_interest: Decimal
    fund: Decimal
    net_balance: Decimal


@in_decimals
def sinking_fund_schedule(
    rate: Exact,
    fund_rate: Exact,
    periods: int,
    principal: Exact,
    *,
    deposit_every: int = 1,
    unit: Exact = CENT,
) -> tuple[FundRow, ...]:
    """Interest each period, and level deposits of which the last brings the fund to the loan.

    >>> rows = sinking_fund_schedule("0.1", "0.08", 4, 1000)
    >>> rows[0].deposit, rows[-1].fund
    (Decimal('221.92'), Decimal('1000.00'))
    """
    periods, every = count(periods, "periods"), count(deposit_every, "deposit_every")
    require(periods % every == 0, "The term must be a whole number of deposit intervals.")
    debt, earning = whole_cash(principal, "principal", unit), exact(fund_rate, "rate", above=-1)
    interest = to_cash(debt * exact(rate, "rate", above=-1), unit)
    level = to_cash(debt / sum((1 + earning) ** k for k in range(0, periods, every)), unit)
    rows = []
    fund = nothing = to_cash(0, unit)
    for period in range(1, periods + 1):
        earned = to_cash(fund * earning, unit)
        deposit = nothing if period % every else level
        if period == periods:
            deposit = debt - fund - earned
        fund += earned + deposit
        rows.append(FundRow(period, interest, deposit, earned, fund, debt - fund))
    return tuple(rows)


def _worth(rate: Decimal, payments: Sequence[Decimal]) -> Decimal:
    value = Decimal()
    for payment in reversed(payments):
        value = (value + payment) / (1 + rate)
    require(value > 0, "The payments are worth nothing.", NoSolutionError)
    return value


def _repay(
    rate: Exact | Sequence[Exact],
    principal: Exact,
    periods: int,
    planned: Callable[[int, Decimal], Decimal],
    unit: Exact,
) -> tuple[LoanRow, ...]:
    """`planned` gives the payment for a period from its number and its interest."""
    period_rates = np.ravel(np.asarray(rate, dtype=object)).tolist()
    if not np.ndim(np.asarray(rate, dtype=object)):
        period_rates *= periods
    require(0 < periods == len(period_rates), "There must be payments, and a rate for each.")
    balance, rows = whole_cash(principal, "principal", unit), []
    for period, period_rate in enumerate(period_rates, 1):
        interest = to_cash(balance * exact(period_rate, "rate", above=-1), unit)
        owed = balance + interest
        payment = owed if period == periods else min(planned(period, interest), owed)
        balance = owed - payment
        rows.append(LoanRow(period, payment, interest, payment - interest, balance))
        if not balance:
            break
    return tuple(rows)

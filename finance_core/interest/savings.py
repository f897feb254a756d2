"""The savings products of the 1930s banks: 零存整付, 整存零付, 存本付息 and 教育儲金.

`rate` is a nominal yearly rate, credited `compounding` times a year counted from the opening day.
Between credits, money earns either compound interest (複利法) or simple interest (近似法).
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import (
    Floats,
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
from .cash import CENT, Exact, exact, in_decimals, to_cash

__all__ = [
    "SCHOOL_FEES",
    "PartPeriod",
    "PassbookRow",
    "drawdown_principal",
    "education_deposit",
    "education_deposit_count",
    "instalment_savings_amount",
    "interest_only_payment",
    "passbook",
]

PartPeriod = Literal["compound", "simple"]
EducationPlan = Literal["a", "b", "c"]

SCHOOL_FEES = (20,) * 4 + (30,) * 8 + (40,) * 4 + (100,) * 6 + (150,) * 6 + (250,) * 8
"""The Bank of Communications' half-yearly fees, from kindergarten at 4 to university at 21½."""


class _Terms(NamedTuple):
    """The rate for a crediting period, the payments in one, and where interest is simple."""

    rate: Floats
    payments: Floats
    simple: NDArray[np.bool_]

    @property
    def interval_rate(self) -> Floats:
        return np.expm1(np.log1p(self.rate) / self.payments)

    def at_end(self, number: Floats, due: bool) -> tuple[Floats, Floats]:
        """What 1 at the start, and 1 in each of `number` intervals, come to under simple parts."""
        whole, rest = np.divmod(number, self.payments)
        interval, early = self.rate / self.payments, 1 if due else -1
        stub = 1 + interval * rest
        full = self.payments * (1 + interval * (self.payments + early) / 2)
        last = rest * (1 + interval * (rest + early) / 2)
        return grown(self.rate, whole) * stub, full * accumulated(self.rate, whole) * stub + last


@quietly
def instalment_savings_amount(
    rate: ArrayLike,
    years: ArrayLike,
    deposit: ArrayLike = 1,
    *,
    per_year: ArrayLike = 12,
    compounding: ArrayLike = 2,
    part_period: PartPeriod = "compound",
) -> Result:
    """零存整付: what deposits in advance come to. Divide a target by it to find the deposit.

    >>> round(instalment_savings_amount(0.08, 8, part_period="simple"), 4)
    134.0026
    """
    terms, number = _terms(rate, per_year, compounding, part_period), _number(years, per_year)
    compound = accumulated(terms.interval_rate, number) * (1 + terms.interval_rate)
    factor = np.where(terms.simple, terms.at_end(number, due=True)[1], compound)
    return result(numbers(deposit, "deposit") * factor)


@quietly
def drawdown_principal(
    rate: ArrayLike,
    years: ArrayLike,
    withdrawal: ArrayLike = 1,
    *,
    per_year: ArrayLike = 12,
    compounding: ArrayLike = 2,
    part_period: PartPeriod = "compound",
) -> Result:
    """整存零付: the single deposit that withdrawals in arrears use up.

    >>> round(1000 / drawdown_principal(0.06, 2, per_year=4, part_period="simple"), 2)
    133.51
    """
    terms, number = _terms(rate, per_year, compounding, part_period), _number(years, per_year)
    growth, drawn = terms.at_end(number, due=False)
    factor = np.where(terms.simple, drawn / growth, discounted(terms.interval_rate, number))
    return result(numbers(withdrawal, "withdrawal") * factor)


@quietly
def interest_only_payment(
    rate: ArrayLike,
    principal: ArrayLike = 1,
    *,
    per_year: ArrayLike = 12,
    compounding: ArrayLike = 2,
    part_period: PartPeriod = "compound",
) -> Result:
    """存本付息: the interest paid out at the end of each interval on a principal left intact.

    >>> round(interest_only_payment(0.08, 5000), 2)
    32.79
    """
    terms = _terms(rate, per_year, compounding, part_period)
    factor = np.where(terms.simple, terms.rate / terms.payments, terms.interval_rate)
    return result(numbers(principal, "principal") * factor)


def education_deposit_count(plan: EducationPlan, first_fee: ArrayLike, fees: int) -> Result:
    """How many monthly deposits a plan takes, when the first of `fees` is `first_fee` years off.

    >>> [education_deposit_count(plan, 18, 8) for plan in "abc"]
    [216.0, 258.0, 1.0]
    """
    choice(plan, "plan", *get_args(EducationPlan))
    months = _number(first_fee, 12)
    require(months % 1 == 0, "The first fee must be a whole number of months away.")
    last = months + 6 * (count(fees, "fees") - 1)
    number = {"a": months, "b": last, "c": np.ones_like(months)}[plan]
    require(number > 0, "This plan leaves no month for a deposit.")
    return result(number)


@quietly
def education_deposit(
    rate: ArrayLike,
    fees: ArrayLike,
    first_fee: ArrayLike,
    plan: EducationPlan,
    *,
    part_period: PartPeriod = "compound",
) -> Result:
    """教育儲金: the deposit that pays half-yearly `fees`, the first `first_fee` years from now.

    Plan a (甲) deposits monthly until a month before the first fee, plan b (乙) until a month
    before the last, and plan c (丙) once. For a later entry, pass the fees still to come.

    >>> [round(education_deposit(0.1, [250] * 8, 18, plan), 2) for plan in "abc"]
    [2.87, 2.7, 292.93]
    """
    due = series(fees, "fees")
    deposits = education_deposit_count(plan, first_fee, due.shape[-1])
    terms = _terms(rate, 12, 2, part_period)
    half_year = terms.rate[..., None]
    months = _number(first_fee, 12)[..., None] + 6 * np.arange(due.shape[-1])
    end = months[..., -1:] / 6

    def worth(month: Floats) -> Floats:
        if part_period == "compound":
            return grown(half_year, -month / 6)
        # The last fee closes the account, so it ends a crediting period that may be short.
        credit = np.ceil(month / 6)
        closing = grown(half_year, -np.floor(end)) / (1 + half_year * (end % 1))
        factor = np.where(credit > end, closing, grown(half_year, -credit))
        return factor * (1 + half_year * (np.minimum(credit, end) - month / 6))

    paying = np.arange(np.max(deposits), dtype=float)
    paid = (worth(paying) * (paying < np.asarray(deposits)[..., None])).sum(axis=-1)
    return result((due * worth(months)).sum(axis=-1) / paid)


@dataclass(frozen=True)
class PassbookRow:
    """One date in a passbook: the interest credited, then the deposit or withdrawal."""

    period: int
    interest: Decimal
    flow: Decimal
    balance: Decimal


@in_decimals
def passbook(
    rate: Exact,
    flows: Iterable[Exact],
    *,
    per_year: int = 12,
    compounding: int = 2,
    part_period: PartPeriod = "simple",
    closing: Exact | None = None,
    unit: Exact = CENT,
) -> tuple[PassbookRow, ...]:
    """An account in cash, with a deposit (positive) or withdrawal at each interval from 0.

    Simple interest is credited on the sum of the balances (月積數) at each crediting date and at
    the end; compound interest is credited at every interval. Banks adjusted the last credit so
    that the account met their printed table: give `closing` for the balance to end on.

    >>> rows = passbook("0.06", [1000, "-133.51", "-133.51"], per_year=4)
    >>> rows[-1].interest, rows[-1].balance
    (Decimal('28.00'), Decimal('760.98'))
    """
    amounts = [to_cash(flow, unit) for flow in flows]
    nominal, often = exact(rate, "rate"), count(per_year, "per_year")
    credits = count(compounding, "compounding")
    if _terms(float(nominal), often, credits, part_period).simple:
        interval_rate, every = nominal / often, often // credits
    else:
        interval_rate, every = (1 + nominal / credits) ** (Decimal(credits) / often) - 1, 1
    rows = []
    balance = products = nothing = to_cash(0, unit)
    for period, flow in enumerate(amounts):
        products += balance
        interest, last = nothing, period == len(amounts) - 1
        if last and closing is not None:
            interest = to_cash(closing, unit) - balance - flow
        elif last or period % every == 0:
            interest, products = to_cash(products * interval_rate, unit), nothing
        balance += interest + flow
        rows.append(PassbookRow(period, interest, flow, balance))
    return tuple(rows)


def _terms(
    rate: ArrayLike, per_year: ArrayLike, compounding: ArrayLike, part_period: PartPeriod
) -> _Terms:
    choice(part_period, "part_period", *get_args(PartPeriod))
    credits = numbers(compounding, "compounding", above=0)
    payments = numbers(per_year, "per_year", above=0) / credits
    simple = part_period == "simple"
    if simple:
        multiple = np.maximum(payments, 1 / payments)
        aligned = np.abs(multiple - np.rint(multiple)) < 1e-9
        require(aligned, "Simple part periods need payment dates that meet the crediting dates.")
    # With one payment a credit or fewer there are no part periods, and the two methods agree.
    return _Terms(rates(numbers(rate, "rate") / credits), payments, (payments > 1) & simple)


def _number(years: ArrayLike, per_year: ArrayLike) -> Floats:
    number = numbers(years, "years", least=0) * numbers(per_year, "per_year", above=0)
    return np.where(np.abs(number - np.rint(number)) < 1e-9, np.rint(number), number)

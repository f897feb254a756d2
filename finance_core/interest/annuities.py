"""Annuities (年金) under compound interest, in closed form."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (
    Floats,
    Result,
    accumulated,
    count,
    discounted,
    grown,
    numbers,
    quietly,
    rates,
    ratio,
    require,
    result,
)
from .level import solve_periods

__all__ = [
    "FinalPayment",
    "annuity_flows",
    "annuity_value",
    "capitalised_cost",
    "continuous_annuity_value",
    "equivalent_cost",
    "final_payment",
]


@quietly
def annuity_value(
    rate: ArrayLike,
    periods: ArrayLike,
    payment: ArrayLike = 1,
    *,
    frequency: ArrayLike = 1,
    due: ArrayLike = False,
    deferred: ArrayLike = 0,
    step: ArrayLike = 0,
    growth: ArrayLike = 0,
    change_every: ArrayLike = 1,
    at: ArrayLike = 0,
    linear_fraction: bool = False,
) -> Result:
    """The value at time `at` of `frequency` payments a period, for `periods` periods.

    The annuity starts after `deferred` periods, and pays at the end of each interval, or at the
    start when `due`. Infinite `periods` make a perpetuity (永續年金). After each `change_every`
    payments the amount changes, and after k changes it is (payment + k·step)·(1 + growth)^k.
    A fractional term follows the same formula, or with `linear_fraction` ends in that fraction
    of a payment on the next regular date.

    >>> annuity_value(0.05, [10, float("inf")], 100).round(2).tolist()
    [772.17, 2000.0]
    >>> round(annuity_value(0.05, 10, 100, due=True, at=10), 2)
    1320.68
    >>> annuity_value(0, 2, 100, frequency=12, step=10, change_every=12)
    2520.0
    """
    force = np.log1p(rates(rate))
    often = numbers(frequency, "frequency", above=0)
    run = numbers(change_every, "change_every", least=1)
    first, rise = numbers(payment, "payment"), numbers(step, "step")
    payments = numbers(periods, "periods", least=0, endless=True) * often
    interval = force / often
    decay = interval * run - np.log1p(rates(growth, "growth"))

    def value(number: Floats) -> Floats:
        # Whole runs of equal payments, then what is left of the last run.
        runs = np.where(run == 1, number, np.floor(number / run))
        rest = np.where(np.isinf(number), 0, number - runs * run)
        whole = _geometric(interval, run) * _geometric(decay, runs)
        whole = whole * (first + np.where(rise == 0, 0, rise * _mean_place(decay, runs)))
        last = (first + runs * rise) * np.exp(-decay * runs) * _geometric(interval, rest)
        total: Floats = whole + np.where(rest == 0, 0, last)
        return total

    total = value(payments)
    if linear_fraction:
        fewer = np.floor(payments)
        between = value(fewer) + (payments - fewer) * (value(fewer + 1) - value(fewer))
        total = np.where(fewer == payments, total, between)
    wait = numbers(deferred, "deferred") + (1 - numbers(due, "due")) / often
    return result(total * np.exp(force * (numbers(at, "at") - wait)))


@quietly
def continuous_annuity_value(
    rate: ArrayLike,
    periods: ArrayLike,
    flow: ArrayLike = 1,
    *,
    deferred: ArrayLike = 0,
    step: ArrayLike = 0,
    growth: ArrayLike = 0,
    at: ArrayLike = 0,
) -> Result:
    """The value of money paid continuously (繼續年金) at (flow + t·step)·(1 + growth)^t a period.

    >>> round(continuous_annuity_value(0.05, 5, 100), 2)
    443.68
    """
    force, term = np.log1p(rates(rate)), numbers(periods, "periods", least=0, endless=True)
    decay = force - np.log1p(rates(growth, "growth"))
    mean_time = np.where(np.isinf(term), 1 / decay, -term * _reciprocal_gap(term * decay))
    level = ratio(-np.expm1(-decay * term), decay, term)
    total = level * (numbers(flow, "flow") + numbers(step, "step") * mean_time)
    return result(total * np.exp(force * (numbers(at, "at") - numbers(deferred, "deferred"))))


@quietly
def annuity_flows(
    periods: int,
    payment: ArrayLike = 1,
    *,
    due: bool = False,
    deferred: int = 0,
    step: ArrayLike = 0,
    growth: ArrayLike = 0,
    changes: int | None = None,
) -> Result:
    """An annuity's payments at times 0, 1, 2…, to be valued under any way of accumulating.

    The amount stays level once it has changed `changes` times.

    >>> annuity_flows(4, 10, step=10, deferred=1, changes=2).tolist()
    [0.0, 0.0, 10.0, 20.0, 30.0, 30.0]
    """
    places = np.arange(count(periods, "periods"))
    if changes is not None:
        places = np.minimum(places, count(changes, "changes", 0))
    amounts = numbers(payment, "payment")[..., None] + numbers(step, "step")[..., None] * places
    amounts = amounts * grown(rates(growth, "growth")[..., None], places)
    empty = np.zeros((*amounts.shape[:-1], count(deferred, "deferred", 0) + (not due)))
    return result(np.concatenate([empty, amounts], axis=-1))


class FinalPayment(NamedTuple):
    """Three ways to clear what is left after `full_payments` level payments."""

    full_payments: Result
    fraction: Result
    balloon: Result
    """Added to the last full payment (上浮式)."""
    fractional: Result
    """Paid `fraction` of a period later."""
    drop: Result
    """Paid a whole period later (扣減式)."""


@quietly
def final_payment(rate: ArrayLike, principal: ArrayLike, payment: ArrayLike) -> FinalPayment:
    """How level payments in arrears end when they do not repay `principal` in a whole term.

    >>> [round(part, 2) for part in final_payment(0.07, 50_000, 10_000)]
    [6.0, 0.37, 3503.61, 3591.7, 3748.86]
    """
    interest, each = rates(rate), numbers(payment, "payment", above=0)
    term = np.asarray(solve_periods(interest, -each, numbers(principal, "principal", least=0)))
    term = np.where(np.abs(term - np.rint(term)) < 1e-12 * term, np.rint(term), term)
    whole, part = np.divmod(term, 1)
    balloon, fractional = each * discounted(interest, part), each * accumulated(interest, part)
    return FinalPayment(*map(result, (whole, part, balloon, fractional, balloon * (1 + interest))))


@quietly
def capitalised_cost(
    rate: ArrayLike,
    life: ArrayLike,
    cost: ArrayLike,
    *,
    salvage: ArrayLike = 0,
    upkeep: ArrayLike = 0,
) -> Result:
    """What it takes today to buy a thing and renew it for ever (資本化成本): C / (i·a(life)).

    >>> round(capitalised_cost(0.05, 7, 2), 4)
    6.9128
    """
    interest, price = rates(rate), numbers(cost, "cost")
    renewal = (price - numbers(salvage, "salvage")) / accumulated(interest, _life(life))
    return result(price + annuity_value(interest, np.inf) * (renewal + numbers(upkeep, "upkeep")))


@quietly
def equivalent_cost(
    rate: ArrayLike, life: ArrayLike, cost: ArrayLike, other_life: ArrayLike
) -> Result:
    """The price at which a thing lasting `other_life` is as good a buy: C·a(other) / a(life).

    >>> equivalent_cost(0, 5, 100, 15)
    300.0
    """
    interest = rates(rate)
    lives = discounted(interest, _life(other_life)) / discounted(interest, _life(life))
    return result(numbers(cost, "cost") * lives)


def _life(periods: ArrayLike) -> Floats:
    life = numbers(periods, "life", endless=True)
    require(life > 0, "A life must be longer than zero.")
    return life


def _geometric(decay: Floats, terms: Floats) -> Floats:
    """Σ exp(−k·decay), for k from 0 to terms − 1."""
    return ratio(np.expm1(-decay * terms), np.expm1(-decay), terms)


def _mean_place(decay: Floats, terms: Floats) -> Floats:
    """The mean of k in `_geometric`, weighted by the terms."""
    finite = _reciprocal_gap(decay) - terms * _reciprocal_gap(decay * terms)
    return np.where(np.isinf(terms), 1 / np.expm1(decay), finite)


def _reciprocal_gap(x: Floats) -> Floats:
    """1/(eˣ − 1) − 1/x, by its series where the two nearly cancel."""
    near = x * np.polyval([1 / 47_900_160, -1 / 1_209_600, 1 / 30_240, -1 / 720, 1 / 12], x * x)
    return np.where(np.abs(x) < 0.2, near - 0.5, 1 / np.expm1(x) - 1 / x)

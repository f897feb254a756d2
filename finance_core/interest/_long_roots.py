"""The roots of periodic flows in long decimals, for the few that floats cannot tell apart."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .cash import exact

_CONTEXT = Context(prec=100, Emax=MAX_EMAX, Emin=MIN_EMIN)
_NOISE = Decimal("1e-80")
_TOLERANCE = Decimal("1e-50")
_TERM_BUDGET = 400_000


class _BudgetSpentError(Exception):
    pass


class LongSolver:
    """Solves polynomials in v = 1/(1 + rate), until a fixed amount of work has been done."""

    def __init__(self) -> None:
        self._budget = _TERM_BUDGET

    def rates(self, flows: list[int]) -> list[float] | None:
        """Every rate, or None when the budget runs out."""
        with localcontext(_CONTEXT):
            try:
                roots = self._roots([Decimal(flow) for flow in flows])
            except _BudgetSpentError:
                return None
            return sorted({float(1 / root - 1) if abs(root - 1) > 1e-40 else 0.0 for root in roots})

    @property
    def spent(self) -> bool:
        return self._budget < 0

    def without_repeats(self, flows: list[int]) -> list[int]:
        """Flows with the same roots, each of them simple: f / gcd(f, f′).

        The polynomials are packed into two integers, whose own divisor usually spells theirs out.
        A guess that does not multiply back to `flows` is dropped.
        """
        slopes = [place * flow for place, flow in enumerate(flows)][1:]
        width = max(map(abs, flows + slopes)).bit_length() + 64
        self._budget -= (width * len(flows)) ** 2 // 2_000_000
        if self.spent:
            return flows
        packed = _packed(flows, width)
        digits = _unpacked(math.gcd(packed, _packed(slopes, width)), width)
        content = math.gcd(*digits)
        divisor = [digit // content for digit in digits]
        simple = _unpacked(packed // _packed(divisor, width), width)
        product = np.convolve(np.array(simple, dtype=object), np.array(divisor, dtype=object))
        return simple if product.tolist() == flows else flows

    def _roots(self, terms: list[Decimal]) -> list[Decimal]:
        levels = [terms]
        while changes := self._sign_changes(levels[-1]):
            levels.append([term * (2 * (k - changes[0]) - 1) for k, term in enumerate(levels[-1])])
        roots: list[Decimal] = []
        for level in reversed(levels[:-1]):
            reach = 2 + max(map(abs, level)) / min(abs(level[0]), abs(level[-1]))
            fences = [1 / reach, *(root for root in roots if 1 / reach < root < reach), reach]
            sizes = [abs(term) for term in level]
            marks = [(fence, self._sign(level, sizes, fence)) for fence in fences]
            roots = []
            for (low, before), (high, after) in pairwise(marks):
                if before * after < 0:
                    roots.append(self._root_between(level, low, high, rising=after > 0))
                elif before and not after:
                    roots.append(high)
        return roots

    def _sign_changes(self, terms: list[Decimal]) -> list[int]:
        self._spend(len(terms))
        signs = [(place, term > 0) for place, term in enumerate(terms) if term]
        return [place for (place, sign), (_, following) in pairwise(signs) if sign != following]

    def _sign(self, terms: list[Decimal], sizes: list[Decimal], v: Decimal) -> int:
        value, noise = self._value(terms, v)[0], _NOISE * self._value(sizes, v)[0]
        return (value > noise) - (value < -noise)

    def _root_between(
        self, terms: list[Decimal], low: Decimal, high: Decimal, rising: bool
    ) -> Decimal:
        v, stride = (low * high).sqrt(), high - low
        while stride > _TOLERANCE * v:
            value, slope = self._value(terms, v)
            low, high = (low, v) if (value > 0) == rising else (v, high)
            following = v - value / slope if slope else -v
            if not (low <= following <= high and 2 * abs(following - v) < stride):
                following = (low * high).sqrt()
            v, stride = following, abs(following - v)
        return v

    def _value(self, terms: list[Decimal], v: Decimal) -> tuple[Decimal, Decimal]:
        self._spend(len(terms))
        return _value_and_slope(terms, v)

    def _spend(self, terms: int) -> None:
        self._budget -= terms + 10
        if self._budget < 0:
            raise _BudgetSpentError


def polished(flows: list[int], rate: float, within: float) -> float:
    """A simple root after a few Newton steps, if they converge no further off than `within`."""
    with localcontext(_CONTEXT):
        terms = [Decimal(flow) for flow in flows]
        v = start = 1 / (1 + Decimal(rate))
        for _ in range(3):
            value, slope = _value_and_slope(terms, v)
            step = value / slope if slope else start
            v -= step
        converged = abs(step / start) < 1e-18 and abs(v / start - 1) < within
        return float(1 / v - 1) if converged and rate else rate


def _value_and_slope(terms: list[Decimal], v: Decimal) -> tuple[Decimal, Decimal]:
    value = slope = Decimal()
    for term in reversed(terms):
        value, slope = value * v + term, slope * v + value
    return value, slope


def whole_flows(flows: Iterable[object]) -> tuple[list[int], bool]:
    """The flows scaled to integers, without zeros at the ends, and whether they look rounded."""
    with localcontext(_CONTEXT):
        written = [exact(flow, "cash_flows") for flow in flows]
        rounded = _computed_in_floats(written)
    ratios = [
        flow if isinstance(flow, Fraction) else Fraction(term)
        for flow, term in zip(flows, written, strict=True)
    ]
    scale, present = (
        math.lcm(*(ratio.denominator for ratio in ratios)),
        np.flatnonzero(list(map(bool, ratios))),
    )
    return [int(ratio * scale) for ratio in ratios[present[0] : present[-1] + 1]], rounded


def _packed(terms: list[int], width: int) -> int:
    return sum(term << place * width for place, term in enumerate(terms))


def _unpacked(number: int, width: int) -> list[int]:
    terms, half = [], 1 << width - 1
    while number:
        number += half
        terms.append((number & 2 * half - 1) - half)
        number >>= width
    return terms


def _computed_in_floats(terms: list[Decimal]) -> bool:
    """Whether the last digits are rounding, as in 1.2100000000000002, and so settle nothing."""
    if any(term != Decimal(repr(float(term))) for term in terms):
        return False
    return any(
        len(term.normalize().as_tuple().digits) > 15
        and not (abs(term) <= 2**53 and term == term.to_integral_value())
        for term in terms
    )

"""Compound-interest factors in decimal arithmetic."""

import math
from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext
from itertools import accumulate, repeat
from operator import mul


def enough_digits(rate: Decimal, periods: int) -> AbstractContextManager[Context]:
    """A precision at which any amount, grown over all the periods, still has its last unit."""
    return localcontext(Context(prec=50 + int(periods * math.log10(1 + float(rate)))))


class Growth:
    """`u[k]` is (1 + i)^k and `s[k]` is 1 + u + … + u^(k−1), for k up to `periods`.

    Summing the powers needs no special case at a zero rate, and cancels nothing near one.
    """

    def __init__(self, rate: Decimal, periods: int) -> None:
        self.rate = rate
        self.u = list(accumulate(repeat(1 + rate, periods), mul, initial=Decimal(1)))
        self.s = list(accumulate(self.u[:-1], initial=Decimal(0)))

    def value_of_meetings(self, count: int) -> Decimal:
        """What 1 spent in each of the first `count` periods is worth in period 1."""
        return self.s[count] / self.u[count - 1]

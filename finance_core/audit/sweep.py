"""The spread of many rules at many rates, in memory that grows with neither.

The spread is the best seat's gain less the worst's, and over a short run of rates those are
nearly always the same two seats. Where that can be proved, one row of arithmetic gives the whole
run's spreads. Elsewhere every seat is discounted, so the result is that of the plain method.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import AuditError
from ._spread import Floats, Indices, Mask

__all__ = ["Swept", "compared_flows", "sweep"]

_RUNS = 80
_RUN_LENGTHS = (32, 1024)
_BATCH_ROWS = 4096
_CACHE_CELLS = 60_000


@dataclass(frozen=True)
class Swept:
    """One entry, or row, for each rule in the order given."""

    best: Indices
    """The index of the rate with the least spread; the first, if several tie."""
    least: Floats
    curves: Floats
    """The spread at each of the kept rates."""


def compared_flows(net: ArrayLike, excludes: Collection[int] = (1,)) -> Floats:
    """The rows of `net` (received minus paid, seats by periods) that the spread compares."""
    flows = np.asarray(net, dtype=np.float64)
    return flows[[seat for seat in range(len(flows)) if seat + 1 not in excludes]]


def sweep(tables: Sequence[ArrayLike], rates: ArrayLike, *, keep: ArrayLike = ()) -> Swept:
    """Sweep tables of compared seats, of any shapes, over ascending rates per period.

    `keep` gives the ascending indexes of the rates at which the curves are wanted.

    >>> table = compared_flows([[20, -10, -10], [-10, 20, -11], [-10, -10, 21]])
    >>> swept = sweep([table], [0, 0.05, 0.10, 1], keep=[0, 3])
    >>> swept.best.tolist(), swept.curves.tolist()
    ([1], [[2.0, 7.0]])
    """
    grid, kept = np.asarray(rates, dtype=np.float64), np.asarray(keep, dtype=np.intp)
    if grid.ndim != 1 or not grid.size or not (grid[0] > -1 and np.isfinite(grid).all()):
        raise AuditError("The rates must be a list of numbers above -100%.")
    if (np.diff(grid) < 0).any():
        raise AuditError("The rates must ascend.")
    if kept.ndim != 1 or (np.diff(kept, prepend=0, append=grid.size - 1) < 0).any():
        raise AuditError("The kept indexes must ascend, and each must have a rate.")
    flows = [np.asarray(table, dtype=np.float64) for table in tables]
    by_shape = defaultdict(list)
    for index, table in enumerate(flows):
        if table.ndim != 2 or not table.size:
            raise AuditError("Each table needs at least one compared seat and one period.")
        by_shape[table.shape].append(index)

    count, forces = len(flows), np.log1p(grid)
    whole = Swept(np.empty(count, np.intp), np.empty(count), np.empty((count, kept.size)))
    for (seats, _periods), indexes in by_shape.items():
        size = max(1, _BATCH_ROWS // seats)
        for start in range(0, len(indexes), size):
            batch = indexes[start : start + size]
            with np.errstate(over="ignore", invalid="ignore"):
                part = _sweep_alike(np.stack([flows[at] for at in batch], axis=1), forces, kept)
            whole.best[batch], whole.least[batch] = part.best, part.least
            whole.curves[batch] = part.curves
    return whole


def _sweep_alike(flows: Floats, forces: Floats, kept: Indices) -> Swept:
    """`flows` is seats by rules by periods, and `forces` is log(1 + rate)."""
    _seats, rules, periods = flows.shape
    flows = flows - flows[0]
    length = int(np.clip(-(-forces.size // _RUNS), *_RUN_LENGTHS))
    every_rule = np.arange(rules)
    swept = Swept(np.zeros(rules, np.intp), np.full(rules, np.inf), np.empty((rules, kept.size)))
    for first in range(0, forces.size, length * _RUNS):
        starts = np.arange(first, min(first + length * _RUNS, forces.size), length)
        edges = forces[np.append(starts, min(starts[-1] + length, forces.size - 1))]
        highest, lowest, proved = _extremes(flows, edges)
        bounds = np.searchsorted(kept, np.append(starts, starts[-1] + length)).tolist()
        for run, start in enumerate(starts.tolist()):
            factors = _factors(forces[start : start + length], periods)
            spreads = (flows[highest[run], every_rule] - flows[lowest[run], every_rule]) @ factors
            _discount_every_seat(flows, np.flatnonzero(~proved[run]), factors, spreads)
            best = spreads.argmin(axis=1)
            least = spreads[every_rule, best]
            better = least < swept.least
            np.copyto(swept.best, best + start, where=better)
            np.copyto(swept.least, least, where=better)
            columns = slice(bounds[run], bounds[run + 1])
            swept.curves[:, columns] = spreads[:, kept[columns] - start]
    # Rounding can leave two equal seats a hair's breadth the wrong way round.
    return Swept(swept.best, np.abs(swept.least), np.abs(swept.curves))


def _extremes(flows: Floats, edges: Floats) -> tuple[Indices, Indices, Mask]:
    """For each run and rule: the best and worst seats, and whether they stay so throughout.

    Between two edges h apart, the gap between two seats' gains lies within M·h²/8 of the straight
    line through its ends, where M bounds its second derivative. M is summed over neighbouring
    seats, whose flows mostly cancel, at the lower edge, where every discount factor is largest.
    """
    seats, rules, periods = flows.shape
    factors = _factors(edges, periods)
    gains = (flows.reshape(-1, periods) @ factors).reshape(seats, rules, -1)
    steps = np.abs(np.diff(flows, axis=0, append=flows[-1:]))
    onward = np.cumsum(steps[::-1], axis=0)[::-1] * np.arange(periods) ** 2
    sag = onward.reshape(-1, periods) @ (factors[:, :-1] * np.diff(edges) ** 2 / 8)
    sag = sag.reshape(seats, rules, -1)
    if not (np.isfinite(gains).all() and np.isfinite(sag).all()):
        raise AuditError("An amount is not a number, or a rate is so low that the gains overflow.")
    left, right = gains[..., :-1], gains[..., 1:]

    def of(table: Floats, seat: Indices) -> Floats:
        return np.take_along_axis(table, seat[None], axis=0)

    highest, lowest = left.argmax(axis=0), left.argmin(axis=0)
    lead = np.minimum(of(left, highest) - left, of(right, highest) - right)
    lag = np.minimum(left - of(left, lowest), right - of(right, lowest))
    proved = (lead >= np.abs(sag - of(sag, highest))) & (lag >= np.abs(sag - of(sag, lowest)))
    return highest.T, lowest.T, np.asarray(proved.all(axis=0)).T


def _discount_every_seat(flows: Floats, rules: Indices, factors: Floats, spreads: Floats) -> None:
    seats, _rules, periods = flows.shape
    size = max(1, _CACHE_CELLS // (seats * factors.shape[1]))
    for start in range(0, rules.size, size):
        tile = rules[start : start + size]
        gains = (flows[:, tile].reshape(-1, periods) @ factors).reshape(seats, tile.size, -1)
        spreads[tile] = gains.max(axis=0) - gains.min(axis=0)


def _factors(forces: Floats, periods: int) -> NDArray[np.float64]:
    """Discount factors, periods by rates."""
    return np.exp(np.multiply.outer(-np.arange(periods), forces))

"""Reading between the lines of a printed table (插入法), as the books do.

Newton's differences, Lagrange's formula and undetermined coefficients give the same polynomial.
Of `points` rows, two enclose the answer; the third follows them, the fourth precedes, and so on.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Result, count, numbers, quietly, require, result, series
from .errors import MultipleSolutionsError, NoSolutionError

__all__ = ["differences", "interpolate", "inverse_interpolate", "points_needed"]


@quietly
def interpolate(xs: ArrayLike, ys: ArrayLike, x: ArrayLike, points: int = 2) -> Result:
    """The table's value at `x`, by the polynomial through `points` neighbouring rows.

    >>> [round(interpolate([4, 5, 6, 7], [245, 450, 749, 1160], 5.3, n), 3) for n in (2, 3, 4)]
    [539.7, 527.94, 529.011]
    """
    arguments, values = _table(xs, ys, points)
    at = numbers(x, "x")
    require((arguments[0] <= at) & (at <= arguments[-1]), "x lies outside the table.")
    below = np.searchsorted(arguments, at, side="right") - 1
    return result(_polynomial(arguments, values, below, points, at))


@quietly
def inverse_interpolate(
    xs: ArrayLike, ys: ArrayLike, y: ArrayLike, points: int = 2, *, rounds: int | None = None
) -> Result:
    """The x at which `interpolate` gives `y`.

    The books start from the straight line and correct it a few times: `rounds=1` with three points
    is their usual formula. By default the polynomial is solved to full precision.

    >>> round(inverse_interpolate([1, 2, 3], [1, 4, 9], 2, 3), 6)
    1.414214
    >>> round(inverse_interpolate([1, 2, 3], [1, 4, 9], 2, 3, rounds=1), 6)
    1.428571
    """
    arguments, values = _table(xs, ys, points)
    target, steps = numbers(y, "y"), np.sign(np.diff(values))
    if not (steps[0] and (steps == steps[0]).all()):
        raise MultipleSolutionsError("The values must rise or fall throughout the table.")
    inside = (values.min() <= target) & (target <= values.max())
    require(inside, "y lies outside the table.", NoSolutionError)
    below = np.searchsorted(values * steps[0], target * steps[0], side="right") - 1
    below = np.minimum(below, len(values) - 2)
    low, high, rise = arguments[below], arguments[below + 1], target - values[below]
    x = low + (high - low) * rise / (values[below + 1] - values[below])
    if rounds is not None:
        for _ in range(count(rounds, "rounds", 0)):
            reached = _polynomial(arguments, values, below, points, x) - values[below]
            x = np.where(rise == 0, low, low + (x - low) * rise / reached)
        return result(x)
    for _ in range(64):
        gap = (_polynomial(arguments, values, below, points, x) - target) * steps[0]
        low, high = np.where(gap <= 0, x, low), np.where(gap >= 0, x, high)
        x = (low + high) / 2
    return result(x)


def differences(ys: ArrayLike) -> list[Floats]:
    """The forward differences Δ, Δ², … of equally spaced values.

    >>> [column.tolist() for column in differences([1, 4, 9, 16])]
    [[3.0, 5.0, 7.0], [2.0, 2.0], [0.0]]
    """
    values = series(ys, "ys")
    return [np.diff(values, order) for order in range(1, values.shape[-1])]


def points_needed(ys: ArrayLike, places: int) -> int:
    """How many equally spaced rows to use, so that the next term is under half the last place.

    >>> points_needed([1.67535, 1.80094, 1.93528, 2.07893], places=3)
    3
    """
    columns, fractions = differences(ys), np.linspace(0, 1, 101)
    weights = fractions.copy()
    for order, column in enumerate(columns[1:], 2):
        weights *= (fractions - order + 1) / order
        if np.abs(weights).max() * np.abs(column).max() < 0.5 * 10.0**-places:
            return order
    return len(columns) + 1


def _table(xs: ArrayLike, ys: ArrayLike, points: int) -> tuple[Floats, Floats]:
    arguments, values = series(xs, "xs"), series(ys, "ys")
    require(arguments.ndim == 1 and arguments.shape == values.shape, "Each x needs one y.")
    require(count(points, "points", 2) <= len(values), "The table has too few rows.")
    order = np.argsort(arguments)
    require(np.diff(arguments[order]) > 0, "No two rows may have the same x.")
    return arguments[order], values[order]


def _polynomial(xs: Floats, ys: Floats, below: Result, points: int, x: Result) -> Result:
    """Neville's scheme on the rows around `below`."""
    first = np.clip(below - (points - 2) // 2, 0, len(xs) - points)
    rows = np.asarray(first)[..., None] + np.arange(points)
    offsets, values = xs[rows] - np.asarray(x)[..., None], ys[rows]
    for width in range(1, points):
        left, right = offsets[..., :-width], offsets[..., width:]
        values = values[..., :-1] + np.diff(values) * left / (left - right)
    return values[..., 0]

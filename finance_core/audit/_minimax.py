"""The solution of linear equations whose largest entry is least.

This is the linear programme: maximise λ with A·x = λ·b and −1 ≤ x ≤ 1. It is solved by Mehrotra's
interior-point method on dense normal equations, because a repair has few equations (600) and many
unknowns (90,000). The method also ends in the middle of the optimal solutions, where the entries
that need not be large are small; a simplex solver would push nearly all of them to the limit.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse import csr_array

from ._spread import Floats

_MAX_STEPS = 50
_GAP = 1e-7
_RIDGE = 1e-13


def least_largest(equations: csr_array, targets: Floats, slack: Floats) -> Floats | None:
    """None when no solution meets each target within its `slack`."""
    lengths = np.sqrt(equations.multiply(equations).sum(axis=1))
    used = lengths > 0
    if (np.abs(targets) > slack)[~used].any():
        return None
    if not targets[used].any():
        return np.zeros(equations.shape[1])
    size = np.abs(targets[used] / lengths[used]).max()
    matrix = csr_array(equations[np.flatnonzero(used)].multiply(1 / lengths[used, None]))
    wanted = targets[used] / lengths[used] / size
    transposed = csr_array(matrix.T)
    solve = _normal_solver(matrix, transposed, np.ones(matrix.shape[1]))

    def projected(x: Floats) -> Floats:
        for _ in range(3):
            x = x + transposed @ solve(wanted - matrix @ x)
        return x

    shortest = projected(np.zeros(matrix.shape[1]))
    if (np.abs(wanted - matrix @ shortest) > 1e-8 + slack[used] / lengths[used] / size).any():
        return None
    reach = np.abs(shortest).max()
    if reach < 1e-12:
        return np.zeros(equations.shape[1])
    central = projected(reach * _central(matrix, transposed, matrix @ shortest / reach))
    best: Floats = size * (central if np.abs(central).max() < reach else shortest)
    return best


def _normal_solver(
    matrix: csr_array, transposed: csr_array, weights: Floats
) -> Callable[[Floats], Floats]:
    weighted = matrix.copy()
    weighted.data *= weights[matrix.indices]
    normal = (weighted @ transposed).toarray()
    # Equations may repeat one another, as when a period has no payment to change.
    normal[np.diag_indices_from(normal)] *= 1 + _RIDGE * len(normal)
    return partial(cho_solve, cho_factor(normal, check_finite=False), check_finite=False)


def _central(matrix: csr_array, transposed: csr_array, wanted: Floats) -> Floats:
    """x / λ at the optimum. `room` holds 1 − x and 1 + x, and `prices` their multipliers."""
    count = matrix.shape[1]
    sides = np.array([[-1.0], [1.0]])
    room, prices = np.ones((2, count)), np.full((2, count), 1 / count)
    duals: Floats = np.zeros(len(wanted))
    scale = 0.0
    for _ in range(_MAX_STEPS):
        x, products = (room[1] - room[0]) / 2, room * prices
        if products.sum() < _GAP * scale:
            break
        weights = 1 / (prices / room).sum(axis=0)
        try:
            solve = _normal_solver(matrix, transposed, weights)
        except np.linalg.LinAlgError:
            break
        along, missing = solve(wanted), scale * wanted - matrix @ x
        unpriced = prices[0] - prices[1] - transposed @ duals
        aim = -products
        for correcting in (False, True):
            pull = unpriced + aim[0] / room[0] - aim[1] / room[1]
            base = solve(missing + matrix @ (weights * pull))
            scale_step = float((1 - wanted @ (duals + base)) / (wanted @ along))
            dual_step = base + scale_step * along
            room_step = sides * (weights * (transposed @ dual_step - pull))
            price_step = (aim - prices * room_step) / room
            primal, dual = _stride(room, room_step), _stride(prices, price_step)
            if not correcting:
                hoped = ((room + primal * room_step) * (prices + dual * price_step)).mean()
                aim += hoped**3 / products.mean() ** 2 - room_step * price_step
        room, scale = room + primal * room_step, scale + primal * scale_step
        prices, duals = prices + dual * price_step, duals + dual * dual_step
    solution: Floats = (room[1] - room[0]) / 2 / max(scale, 1e-9)
    return solution


def _stride(values: Floats, step: Floats) -> float:
    """How much of a step keeps every value above zero."""
    return 0.99 / max(0.99, float((-step / values).max()))

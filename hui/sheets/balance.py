"""Whether each period pays out what it takes in, allowing for printed figures' rounding."""

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from finance_core.schedule import Schedule
from hui.ui import figures

__all__ = ["balance_warnings"]

_MAX_WARNINGS = 30
# Half a unit for each seat would excuse too much in a table of small whole numbers.
_LARGEST_SHARE = 0.0025


def balance_warnings(schedule: Schedule) -> list[str]:
    """A sentence, with the amount, for each period that is out by more than rounding."""
    periods = np.flatnonzero(unbalanced(schedule.flows, float(schedule.unit))).tolist()
    imbalances = schedule.imbalances
    over = _("Period %(period)d does not balance: %(amount)s more is received than paid.")
    under = _("Period %(period)d does not balance: %(amount)s more is paid than received.")
    warnings = [
        (over if imbalances[period] > 0 else under)
        % {"period": period + 1, "amount": figures.money(imbalances[period].copy_abs())}
        for period in periods[:_MAX_WARNINGS]
    ]
    if len(periods) > _MAX_WARNINGS:
        warnings.append(_("In all, %(count)d periods do not balance.") % {"count": len(periods)})
    return warnings


def unbalanced(net: NDArray[np.float64], unit: float) -> NDArray[np.bool_]:
    """For each column, whether its sum is further from zero than rounding to `unit` explains."""
    turnover = np.abs(net).sum(axis=0) / 2
    # Old tables print some periods to the cent, and cut others off at a finer place.
    in_cents = (np.abs(net * 100 - np.round(net * 100)) < 1e-6).all(axis=0)
    each = np.where(in_cents, max(unit, 0.01) / 2, unit)
    allowed = np.minimum(np.count_nonzero(net, axis=0) * each, turnover * _LARGEST_SHARE)
    out: NDArray[np.bool_] = np.abs(net.sum(axis=0)) > allowed + turnover * 1e-12
    return out

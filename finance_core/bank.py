"""Each seat against a bank account that takes and gives the same amounts on the same dates."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from finance_core.schedule import Schedule

__all__ = ["advantage_over_bank"]


def advantage_over_bank(
    schedule: Schedule, *, deposit_rate: float, loan_rate: float, times: ArrayLike | None = None
) -> NDArray[np.float64]:
    """How much better off each seat is on the last date than it would be with a bank.

    The account receives each payment and pays out each pot. It earns `deposit_rate` a period in
    credit and costs `loan_rate` overdrawn; what it would still owe at the end is the advantage.
    `times` gives each column's date in periods; the default is 0, 1, 2…

    >>> loan = Schedule.from_net([[100, -105], [-100, 105]])
    >>> advantage_over_bank(loan, deposit_rate=0.02, loan_rate=0.09).round(2).tolist()
    [4.0, 3.0]
    """
    if not (-1 < deposit_rate < np.inf and -1 < loan_rate < np.inf):
        raise ValueError("The rates must be numbers above -100%.")
    dates = np.arange(schedule.periods) if times is None else np.asarray(times, dtype=float)
    owed = schedule.flows[:, 0].copy()
    for elapsed, flows in zip(np.diff(dates), schedule.flows.T[1:], strict=True):
        owed = owed * np.where(owed > 0, 1 + loan_rate, 1 + deposit_rate) ** elapsed + flows
    return owed

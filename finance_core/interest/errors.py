"""The ways in which a question about interest can fail to have one answer."""

from __future__ import annotations

from collections.abc import Iterable

__all__ = [
    "AmbiguousUnitError",
    "IndeterminateError",
    "InterestError",
    "MultipleSolutionsError",
    "NoSolutionError",
    "PrecisionError",
]


class InterestError(ValueError):
    """An argument is outside the range in which the method means anything."""


class NoSolutionError(InterestError):
    """No finite value satisfies the equation."""


class IndeterminateError(InterestError):
    """Every value satisfies the equation, as every rate does when all the flows are zero."""


class MultipleSolutionsError(InterestError):
    """One answer was asked for and there are several, which `solutions` lists."""

    def __init__(self, message: str, solutions: Iterable[float] = ()) -> None:
        super().__init__(message)
        self.solutions = tuple(solutions)


class PrecisionError(InterestError):
    """The flows cancel so completely, over a range of rates, that their roots cannot be told."""


class AmbiguousUnitError(InterestError):
    """A traditional rate such as 一分 does not say whether it is by the year, month or day."""

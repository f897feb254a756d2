"""The mathematics of interest."""

from .errors import IndeterminateError, InterestError
from .roots import irrs, irrs_by_row

__all__ = ["IndeterminateError", "InterestError", "irrs", "irrs_by_row"]

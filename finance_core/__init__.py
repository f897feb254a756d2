"""The mathematics of rotating savings associations, free of any web framework."""

from finance_core._checks import MAX_SEATS, MIN_SEATS, TermsError
from finance_core.schedule import Schedule, ScheduleError

__all__ = ["MAX_SEATS", "MIN_SEATS", "Schedule", "ScheduleError", "TermsError"]

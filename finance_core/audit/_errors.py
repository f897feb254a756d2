class AuditError(ValueError):
    """The question does not fit the schedule."""


class NoRepairError(AuditError):
    """No change to the payments alone makes the schedule fair."""

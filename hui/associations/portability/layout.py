"""The export format. Later releases must go on reading every version that was ever written."""

FORMAT = "hui-association"
VERSION = 1

TERMS = (
    "uid", "name", "kind", "status", "size", "decided", "sponsors", "source", "adjusted",
    "period_rate", "currency", "decimals", "time_zone", "first_date", "every", "step",
    "leap_months", "base", "commission", "min_bid", "max_bid", "bid_step", "phone_bids",
    "payment_days", "late_fee", "arrears_bar", "venue", "notes", "members_added", "collapsed_on",
)  # fmt: skip

TABLES = {
    "members": ("number", "name", "phone", "address", "email", "language", "has_history"),
    "shares": ("number", "member", "in_default"),
    "periods": (
        "number", "date", "is_extra", "pays", "winner", "bid", "method", "attempt",
        "bids_close_at", "contenders",
    ),
    "draws": (
        "period", "state", "candidates", "commitment", "secret", "called", "winner",
        "committed_at",
    ),
    "bids": ("period", "attempt", "member", "share", "amount", "by_phone", "placed_at"),
    "reminders": ("member", "period", "sent_at"),
    "entries": (
        "number", "kind", "debit", "credit", "amount", "period", "share", "reverses", "date",
        "memo", "actor", "recorded_at",
    ),
    "events": ("action", "period", "details", "actor", "recorded_at"),
}  # fmt: skip
"""Each table's columns. A `member` or a `period` is given by its number."""

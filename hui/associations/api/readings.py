"""What each GET route gathers."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from django.http import Http404

from hui.api.fields import decimal_text, schedule_tables
from hui.associations.models import Bid
from hui.associations.reports import wording
from hui.associations.reports.outlook import Outlook
from hui.associations.reports.sheet import PeriodSheet, open_dues
from hui.associations.reports.snapshot import Snapshot
from hui.associations.reports.statement import Statement
from hui.associations.rules import dues, turns
from hui.ledger.models import Entry, Kind

_PAYMENTS = (Kind.PAYMENT, Kind.REPAYMENT, Kind.FEE_PAYMENT)


def entries(snapshot: Snapshot, *, after: int, limit: int, **filters: Any) -> Iterable[Entry]:
    book = Entry.objects.filter(book_id=snapshot.association.book_id)
    return book.filter(number__gt=after, **filters).order_by("number")[:limit]


def payments(snapshot: Snapshot, **filters: Any) -> Iterable[Entry]:
    return entries(snapshot, kind__in=_PAYMENTS, **filters)


def bids(snapshot: Snapshot) -> Iterable[Bid]:
    made = Bid.objects.filter(period__association=snapshot.association)
    return made.select_related("period", "member")


def standing(snapshot: Snapshot) -> dict[str, Any]:
    guarantee = Outlook(snapshot).guarantee
    return {"snapshot": snapshot, "guarantee": guarantee, "unsettled": open_dues(snapshot)}


def schedule(snapshot: Snapshot) -> dict[str, Any]:
    outlook = Outlook(snapshot)
    shares = [share.number for share in outlook.order]
    return {"shares": shares, "times": outlook.times, **schedule_tables(outlook.schedule)}


def statement(snapshot: Snapshot, member: int, loan_rate: Decimal | None = None) -> dict[str, Any]:
    own, outlook = Statement(snapshot, snapshot.member(member)), Outlook(snapshot)
    advised = loan_rate is not None and snapshot.association.takes_bids and snapshot.next_contest
    bid = outlook.fair_bids(loan_rate or 0)[0][1] if advised else None
    return {
        "statement": own,
        "gain": decimal_text(outlook.gain(own.shares), 2),
        "highest_sensible_bid": None if bid is None else decimal_text(bid),
    }


def reminders(snapshot: Snapshot, period: int, address_of: Callable[[str], str]) -> dict[str, Any]:
    sheet = PeriodSheet(snapshot, period)
    texts = wording.member_reminders(sheet, address_of)
    members = {member.number: text for member, text in texts.items()}
    return {"group": wording.group_reminder(sheet), "members": members}


def settlement(snapshot: Snapshot) -> dict[str, Any]:
    if not snapshot.association.is_collapsed:
        raise Http404
    return {
        "waiting": turns.waiting(snapshot.association, snapshot.periods),
        "whole_sum_due": sorted(snapshot.accelerated),
        "instalments": dues.instalments(snapshot.association, snapshot.table),
    }

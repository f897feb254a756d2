"""One writer at a time for each association, and the checks that most services begin with."""

from collections.abc import Callable
from contextlib import nullcontext
from datetime import date, timedelta
from decimal import Decimal
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.http import Http404
from django.utils.translation import gettext as _

from hui.associations.models import Association, Member, Period, Share
from hui.associations.rules.dates import EARLIEST
from hui.inputs.bounds import within
from hui.inputs.numbers import shift
from hui.ledger.models import MAX_AMOUNT, Event

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class ConflictError(ValidationError):
    """The request makes sense, but not with what is already recorded."""


def service(
    act: Callable[Concatenate[Association, _Arguments], _Result],
) -> Callable[Concatenate[Association, _Arguments], _Result]:
    """Run in a transaction, holding the association's lock, on an up-to-date copy of it."""
    return transaction.atomic(single_write(act))


def single_write(
    act: Callable[Concatenate[Association, _Arguments], _Result],
) -> Callable[Concatenate[Association, _Arguments], _Result]:
    """A `service` that leaves nothing half done when it refuses, and so needs no savepoint."""

    @wraps(act)
    def locked(
        association: Association, /, *args: _Arguments.args, **options: _Arguments.kwargs
    ) -> _Result:
        try:
            with nullcontext() if connection.in_atomic_block else transaction.atomic():
                lock(association)
                return act(association, *args, **options)
        except BaseException:
            association.revision = ""  # The copy may hold changes that were never committed.
            raise

    return locked


def for_update(query: str) -> str:
    # SQLite has no row locks and needs none: its transactions begin by taking the write lock.
    return f"{query} FOR UPDATE" if connection.features.has_select_for_update else query


def lock(association: Association) -> None:
    if association.revision and association.locked_in in connection.atomic_blocks:
        return
    with connection.cursor() as cursor:
        query = "SELECT revision FROM associations_association WHERE id = %s"
        cursor.execute(for_update(query), [association.pk])
        row = cursor.fetchone()
    if row is None:
        raise Http404
    if row[0] != association.revision:
        association.refresh_from_db()


def log(
    association: Association, actor: str, action: str, period: int | None = None, **details: Any
) -> None:
    """A draft keeps no history, so that it can still be deleted."""
    if not association.is_draft:
        Event.objects.create(
            book_id=association.book_id, action=action, period=period, details=details, actor=actor
        )


def require_draft(association: Association) -> None:
    if not association.is_draft:
        raise ConflictError(_("This association has started, so its terms are frozen."))


def require_started(association: Association) -> None:
    if association.is_draft:
        raise ConflictError(_("Start the association first."))


def require_running(association: Association) -> None:
    require_started(association)
    if association.is_collapsed:
        raise ConflictError(_("A collapse has already been declared."))


def check_number(association: Association, field: str, number: int) -> None:
    if not 1 <= number <= association.size:
        message = _("Enter a number from 1 to %(size)d.") % {"size": association.size}
        raise ValidationError({field: message})


def get_period(association: Association, number: int) -> Period:
    check_number(association, "period", number)
    return association.periods.defer("pays").get(number=number)


def get_share(association: Association, number: int) -> Share:
    check_number(association, "share", number)
    return association.shares.select_related("member").get(number=number)


def get_member(association: Association, number: int) -> Member:
    member = association.members.filter(number=number).first()
    if member is None:
        raise ValidationError({"member": _("There is no such member.")})
    return member


def minor_units(association: Association, field: str, amount: Decimal, *, least: int = 1) -> int:
    try:
        within(amount, association.amount(least), association.amount(MAX_AMOUNT))
    except ValidationError as error:
        raise ValidationError({field: error}) from None
    units = shift(amount, association.decimals)
    if units != int(units):
        message = _("Amounts here go in steps of %(unit)s.") % {"unit": association.written(1)}
        raise ValidationError({field: message})
    return int(units)


def entry_date(association: Association, day: date | None) -> date:
    today = association.today()
    # A day's grace, for an organizer who is east of the association's time zone.
    if day and not EARLIEST <= day <= today + timedelta(1):
        raise ValidationError({"date": _("Enter a date between 1950 and today.")})
    return day or today

"""An association's terms in words, for its agreement, its pages and its workbook."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hui.associations.models import Association
from hui.associations.reports.wording import day_text
from hui.associations.rules import dates
from hui.bidding.styles import SUMMARIES
from hui.ui.figures import percent


def facts(association: Association) -> list[tuple[str, str]]:
    """Labels and values. A term that was not agreed is left out."""

    def cash(units: int) -> str:
        return f"{association.currency} {association.written(units)}" if units else ""

    interval = _interval(association)
    if association.step == Association.Step.LUNAR:
        interval += f" · {association.get_leap_months_display()}"
    # The first date may have been moved since the others were counted from it.
    first = association.periods.values_list("date", flat=True)[0]
    rate = dates.yearly_rate(association)
    found = [
        (_("How each pot is decided"), association.get_kind_display()),
        (_("What a bid means"), str(SUMMARIES.get(association.kind, ""))),
        (_("Bidding"), _bidding(association)),
        (_("Number of shares"), str(association.size)),
        (_("Payment for one share"), cash(association.base) or _as_scheduled(association)),
        (_("Sponsors' periods"), ", ".join(map(str, association.sponsors))),
        (_("Date of the first period"), day_text(association, first)),
        (_("Once every"), interval),
        (_("Meeting place and time"), association.venue),
        (_("Lowest bid (底標)"), cash(association.min_bid)),
        (_("Highest bid"), cash(association.max_bid)),
        (_("Bids go up in steps of"), cash(association.bid_step)),
        (_("Organizer's commission"), cash(association.commission)),
        (_("Days allowed for payment"), str(association.payment_days)),
        (_("Late fee"), cash(association.late_fee)),
        (_("Arrears"), _arrears(association)),
        (_("Agreed yearly rate"), percent(rate) if rate else ""),
        (_("Other terms"), association.notes),
    ]
    return [(label, value) for label, value in found if value]


def _interval(association: Association) -> str:
    if association.every > 1:
        return f"{association.every} {association.get_step_display()}"
    once: dict[str, str] = {
        Association.Step.WEEKS: pgettext("once every", "week"),
        Association.Step.MONTHS: pgettext("once every", "month"),
        Association.Step.LUNAR: pgettext("once every", "lunar month"),
    }
    return once[association.step]


def _as_scheduled(association: Association) -> str:
    return _("In %(currency)s, as the schedule shows") % {"currency": association.currency}


def _bidding(association: Association) -> str:
    if not association.takes_bids:
        return ""
    where = (
        _("Sealed bids, at the meeting or by phone.")
        if association.phone_bids
        else _("Sealed bids at the meeting.")
    )
    how = _("One bid for each member; the highest wins. A tie, or no bid, goes to a draw.")
    return f"{where} {how}"


def _arrears(association: Association) -> str:
    if association.kind == Association.Kind.FIXED:
        return ""
    if association.arrears_bar:
        return _("A share that owes for an earlier period cannot win")
    return _("A share that owes for an earlier period can still win")

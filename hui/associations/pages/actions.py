"""Everything that an organizer can do from a page."""

from functools import partial

from django.utils.translation import gettext_lazy as _

from hui.associations.forms import money, people, rounds
from hui.associations.pages.acting import Action
from hui.associations.services import (
    bids,
    calendar,
    collapse,
    corrections,
    draws,
    members,
    organizers,
    payments,
    pots,
    results,
    starting,
    terms,
)

_PERIOD, _MEMBER, _SHARE = "periods/<int:period>/", "members/<int:member>/", "shares/<int:share>/"
_DUE = _PERIOD + _SHARE


def _enrolled(enrolment: members.Enrolment) -> str:
    counts = {"added": len(enrolment.added), "known": enrolment.already_there}
    return _("Added: %(added)d. Already members: %(known)d.") % counts


_WHOLE = [
    Action(
        "start/",
        "start",
        starting.start,
        _("Start the association"),
        "detail",
        rounds.StartForm,
        _("From now on the schedule is frozen. Dates can still be moved, and shares transferred."),
    ),
    Action(
        "delete/",
        "delete",
        terms.delete_draft,
        _("Delete this draft"),
        "more",
        then="list",
        dangerous=True,
    ),
    Action(
        "rounds/",
        "add-round",
        calendar.add_round,
        _("Add an extra round (加標)"),
        "schedule",
        rounds.NewDateForm,
        _("There is one period for each share, so the association will end one date sooner."),
    ),
    Action(
        "collapse/",
        "collapse",
        collapse.declare_collapse,
        _("Declare a collapse (倒會)"),
        "more",
        rounds.CollapseForm,
        _(
            "There will be no more draws or bids. You and the past winners go on paying on each "
            "date, and the money is split equally among the shares that have not had a pot."
        ),
        then="settlement",
        dangerous=True,
    ),
    Action(
        "organizers/<int:organizer>/remove/",
        "remove-organizer",
        organizers.remove_organizer,
        _("Remove this co-organizer"),
        "more",
        dangerous=True,
    ),
    Action(
        "invitation/withdraw/",
        "withdraw-invitation",
        organizers.withdraw_invitation,
        _("Withdraw the invitation"),
        "more",
    ),
]

_PEOPLE = [
    Action(
        "members/add/",
        "add-member",
        members.add_member,
        _("Add one member"),
        "members",
        people.NewMemberForm,
    ),
    Action(
        "members/import/",
        "roster",
        members.enrol,
        _("Add these members"),
        "members",
        people.RosterForm,
        done=_enrolled,
        then="detail",
    ),
    Action(
        "shares/",
        "holders",
        members.assign_shares,
        _("Assign the shares"),
        "detail",
        people.HoldersForm,
    ),
    Action(
        f"{_MEMBER}edit/",
        "edit-member",
        members.edit_member,
        _("Change the details"),
        "member",
        people.MemberForm,
    ),
    Action(
        f"{_MEMBER}remove/",
        "remove-member",
        members.remove_member,
        _("Remove this member"),
        "member",
        then="members",
        dangerous=True,
    ),
    Action(
        f"{_MEMBER}erase/",
        "erase",
        members.erase_contact_details,
        _("Erase contact details"),
        "member",
        explanation=_(
            "The phone, address, email and link are erased. The name and the payments stay."
        ),
        dangerous=True,
    ),
    Action(
        f"{_MEMBER}link/",
        "issue-link",
        members.issue_link,
        _("Make a new link"),
        "member",
        explanation=_("The old link stops working at once."),
    ),
    Action(
        f"{_MEMBER}link/revoke/",
        "revoke-link",
        members.revoke_link,
        _("Revoke the link"),
        "member",
        explanation=_("The old link stops working at once."),
        dangerous=True,
    ),
    Action(
        f"{_SHARE}transfer/",
        "transfer",
        members.transfer_share,
        _("Transfer or replace"),
        "members",
        people.TransferForm,
        _(
            "The new holder takes the share with its payments, its arrears and its claim to a pot. "
            "In Taiwan this needs every member's consent (Civil Code, article 709-8)."
        ),
    ),
    Action(
        f"{_SHARE}default/",
        "default",
        partial(members.set_default, in_default=True),
        _("Mark as in default"),
        "members",
        explanation=_(
            "The share cannot bid or be drawn. You advance its payments, and it owes you for them."
        ),
        dangerous=True,
    ),
    Action(
        f"{_SHARE}default/lift/",
        "lift-default",
        partial(members.set_default, in_default=False),
        _("Lift the default"),
        "members",
    ),
]

_PERIODS = [
    Action(
        f"{_PERIOD}date/",
        "move-date",
        calendar.move_date,
        _("Move the date"),
        "schedule",
        rounds.NewDateForm,
    ),
    Action(
        f"{_PERIOD}dice/",
        "dice",
        draws.record_dice,
        _("Record real dice or lots"),
        "period",
        rounds.DiceForm,
    ),
    Action(f"{_PERIOD}draw/", "draw", draws.commit_draw, _("Draw in the app"), "period"),
    Action(
        f"{_PERIOD}draw/reveal/",
        "reveal",
        draws.reveal_draw,
        _("Reveal the winner"),
        "period",
        rounds.RevealForm,
    ),
    Action(
        f"{_PERIOD}draw/cancel/",
        "cancel-draw",
        draws.cancel_draw,
        _("Cancel the draw"),
        "period",
        rounds.ReasonForm,
        dangerous=True,
    ),
    Action(
        f"{_PERIOD}bidding/",
        "announce",
        bids.announce_bidding,
        _("Take bids by phone"),
        "period",
        rounds.DeadlineForm,
    ),
    Action(
        f"{_PERIOD}bidding/open/",
        "open-bids",
        bids.open_bids,
        _("Open the bids"),
        "period",
        rounds.OpeningForm,
        _(
            "Enter any bids made at the meeting, and leave the rest blank. Bidding then closes, "
            "and everyone can see every bid."
        ),
    ),
    Action(
        f"{_PERIOD}undo/",
        "undo",
        results.undo_result,
        _("Undo the result"),
        "period",
        rounds.ReasonForm,
        _(
            "The dues are reversed, and the period is decided again. "
            "Payments already made still count."
        ),
        dangerous=True,
    ),
]

_MONEY = [
    Action(
        f"{_DUE}pay/",
        "pay",
        payments.record_payment,
        _("Record a payment"),
        "period",
        money.MoneyForm,
    ),
    Action(
        f"{_DUE}refund/",
        "refund",
        payments.record_refund,
        _("Pay money back"),
        "period",
        money.MoneyForm,
    ),
    Action(
        f"{_DUE}carry/", "carry", payments.carry_forward, _("Carry it to the next period"), "due"
    ),
    Action(
        f"{_DUE}advance/",
        "advance",
        payments.record_advance,
        _("Advance it myself"),
        "period",
        money.MoneyForm,
        _("The member then owes you. When they pay, mark them as paid as usual."),
    ),
    Action(
        f"{_DUE}fee/",
        "fee",
        payments.charge_late_fee,
        _("Charge the late fee"),
        "due",
        money.AmountForm,
    ),
    Action(
        f"{_PERIOD}mark-all/",
        "mark-all",
        payments.mark_all_paid,
        _("Mark everyone as paid"),
        "period",
        money.DateForm,
        _("Every share is settled for this period, except those in default."),
    ),
    Action(
        f"{_PERIOD}payout/",
        "payout",
        pots.hand_over_pot,
        _("Hand over the pot"),
        "period",
        money.PayoutForm,
    ),
    Action(
        "entries/<int:entry>/undo/",
        "reverse",
        corrections.reverse_entry,
        _("Undo this entry"),
        "period",
        money.NoteForm,
        _("The entry stays in the books, followed by one that cancels it."),
        dangerous=True,
    ),
]

ACTIONS = [*_WHOLE, *_PEOPLE, *_PERIODS, *_MONEY]

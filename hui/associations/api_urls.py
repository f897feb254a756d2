from functools import partial
from operator import attrgetter

from rest_framework.parsers import MultiPartParser

from hui.api.parsing import ExactJSONParser
from hui.associations.api import collection, readings, replies, requests
from hui.associations.api.requests import like
from hui.associations.api.routing import reading, route, writing
from hui.associations.forms import money, people, rounds
from hui.associations.forms.base import ActionForm
from hui.associations.reports.sheet import PeriodSheet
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

_ONE = "<int:association>/"
_MEMBER, _SHARE = f"{_ONE}members/<int:member>/", f"{_ONE}shares/<int:share>/"
_PERIOD = f"{_ONE}periods/<int:period>/"
_DUE = ("period", "share")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_Association, _Member = replies.AssociationSerializer, replies.MemberSerializer
_Share, _Period, _Draw = replies.ShareSerializer, replies.PeriodSerializer, replies.DrawSerializer
_Entries, _Filter = replies.EntriesSerializer, requests.BookFilterSerializer
_Money, _Reason, _NewDate = (
    like(money.MoneyForm, *_DUE),
    like(rounds.ReasonForm),
    like(rounds.NewDateForm),
)
_posting = partial(writing, gives=_Entries, status=201)

_setting_up = [
    route("", "list", get=collection.listing, post=collection.create),
    route("import/", "import", [collection.ExportParser], post=collection.import_export),
    route("join/", "join", post=collection.accept),
    route(
        _ONE,
        "detail",
        get=reading("The terms", _Association, attrgetter("association")),
        patch=writing(
            "Change the terms", terms.change_terms, requests.NewAssociationSerializer, _Association
        ),
        delete=writing("Delete a draft", terms.delete_draft, None, None),
    ),
    route(
        f"{_ONE}start/",
        "start",
        post=writing("Start", starting.start, requests.AssociationStartSerializer, _Association),
    ),
    route(
        f"{_ONE}standing/",
        "standing",
        get=reading("What is unsettled", replies.StandingSerializer, readings.standing),
    ),
    route(
        f"{_ONE}schedule/",
        "schedule",
        get=reading(
            "The schedule, ready to audit", replies.AssociationScheduleSerializer, readings.schedule
        ),
    ),
    route(
        f"{_ONE}export/json/", "export-json", get=collection.download("json", "application/json")
    ),
    route(f"{_ONE}export/xlsx/", "export-xlsx", get=collection.download("xlsx", _XLSX)),
    route(
        f"{_ONE}organizers/",
        "organizers",
        get=reading(
            "Who keeps the books",
            replies.OrganizerSerializer,
            lambda snapshot: snapshot.association.organizers.select_related("user"),
            many=True,
        ),
    ),
    route(
        f"{_ONE}organizers/<int:organizer>/",
        "organizer",
        delete=writing("Remove a co-organizer", organizers.remove_organizer, None, None),
    ),
    route(
        f"{_ONE}invitation/",
        "invitation",
        post=writing(
            "Invite a co-organizer", organizers.invite, None, replies.InvitationSerializer
        ),
        delete=writing("Withdraw the invitation", organizers.withdraw_invitation, None, None),
    ),
]

_people = [
    route(
        f"{_ONE}members/",
        "members",
        get=reading("Members", _Member, lambda snapshot: snapshot.members.values(), many=True),
        post=writing(
            "Add a member", members.add_member, like(people.NewMemberForm), _Member, status=201
        ),
    ),
    route(
        f"{_ONE}members/import/",
        "roster",
        [ExactJSONParser, MultiPartParser],
        post=writing(
            "Add a list of members",
            members.enrol,
            requests.RosterSerializer,
            replies.EnrolmentSerializer,
        ),
    ),
    route(
        _MEMBER,
        "member",
        get=reading("A member", _Member, lambda snapshot, member: snapshot.member(member)),
        patch=writing("Change a member", members.edit_member, like(people.MemberForm), _Member),
        delete=writing("Remove a member who has no history", members.remove_member, None, None),
    ),
    route(
        f"{_MEMBER}statement/",
        "statement",
        get=reading(
            "A member's statement",
            replies.StatementSerializer,
            readings.statement,
            query=requests.LoanRateSerializer,
        ),
    ),
    route(
        f"{_MEMBER}link/",
        "link",
        post=writing("Replace a member's link", members.issue_link, None, _Member),
        delete=writing("Revoke a member's link", members.revoke_link, None, None),
    ),
    route(
        f"{_MEMBER}contact/",
        "contact",
        delete=writing("Erase contact details", members.erase_contact_details, None, None),
    ),
    route(
        f"{_ONE}shares/",
        "shares",
        get=reading("Shares", _Share, attrgetter("shares"), many=True),
        post=writing(
            "Assign shares in a draft",
            members.assign_shares,
            requests.HoldersSerializer,
            _Share,
            many=True,
        ),
    ),
    route(
        f"{_SHARE}transfer/",
        "transfer",
        post=writing("Transfer a share", members.transfer_share, like(people.TransferForm), _Share),
    ),
    route(
        f"{_SHARE}default/",
        "default",
        post=writing(
            "Mark as in default", partial(members.set_default, in_default=True), None, _Share
        ),
        delete=writing(
            "Lift a default", partial(members.set_default, in_default=False), None, _Share
        ),
    ),
]

_periods = [
    route(
        f"{_ONE}periods/",
        "periods",
        get=reading("Periods", _Period, attrgetter("periods"), many=True),
        post=writing("Add an extra round", calendar.add_round, _NewDate, _Period, status=201),
    ),
    route(
        _PERIOD,
        "period",
        get=reading(
            "Who owes what",
            replies.PeriodSheetSerializer,
            lambda snapshot, period: PeriodSheet(snapshot, period),
        ),
    ),
    route(
        f"{_PERIOD}date/",
        "date",
        post=writing("Move a date", calendar.move_date, _NewDate, _Period),
    ),
    route(
        f"{_PERIOD}reminders/",
        "reminders",
        get=reading(
            "Reminders to paste", replies.RemindersSerializer, readings.reminders, with_links=True
        ),
    ),
    route(
        f"{_PERIOD}dice/",
        "dice",
        post=writing("Record real dice", draws.record_dice, like(rounds.DiceForm), _Period),
    ),
    route(
        f"{_PERIOD}draw/",
        "draw",
        post=writing("Commit to a draw", draws.commit_draw, None, _Draw, status=201),
    ),
    route(
        f"{_PERIOD}draw/reveal/",
        "reveal",
        post=writing("Finish the draw", draws.reveal_draw, like(rounds.RevealForm), _Draw),
    ),
    route(
        f"{_PERIOD}draw/cancel/",
        "cancel-draw",
        post=writing("Cancel the draw", draws.cancel_draw, _Reason, _Draw),
    ),
    route(
        f"{_PERIOD}bidding/",
        "bidding",
        post=writing(
            "Take bids by phone", bids.announce_bidding, like(rounds.DeadlineForm), _Period
        ),
    ),
    route(
        f"{_PERIOD}bidding/open/",
        "open-bids",
        post=writing("Open the bids", bids.open_bids, requests.BidOpeningSerializer, _Period),
    ),
    route(
        f"{_PERIOD}undo/",
        "undo",
        post=writing("Undo the result", results.undo_result, _Reason, _Period),
    ),
    route(
        f"{_ONE}bids/",
        "bids",
        get=reading("Bids", replies.BidSerializer, readings.bids, many=True),
        post=writing(
            "Record a sealed bid",
            bids.place_bid,
            like(rounds.BidForm, "period", "member"),
            replies.BidSerializer,
            status=201,
        ),
    ),
    route(
        f"{_ONE}collapse/",
        "collapse",
        get=reading("The settlement plan", replies.SettlementSerializer, readings.settlement),
        post=writing("Declare a collapse", collapse.declare_collapse, _Reason, _Association),
    ),
]

_books = [
    route(
        f"{_ONE}payments/",
        "payments",
        get=reading("Payments", _Entries, readings.payments, query=_Filter),
        post=_posting(
            "Record a payment; by default, all that is owed", payments.record_payment, _Money
        ),
    ),
    route(
        f"{_ONE}refunds/",
        "refunds",
        post=_posting("Pay money back", payments.record_refund, _Money),
    ),
    route(
        f"{_ONE}advances/",
        "advances",
        post=_posting("Advance a payment", payments.record_advance, _Money),
    ),
    route(
        f"{_ONE}fees/",
        "fees",
        post=_posting("Charge a late fee", payments.charge_late_fee, like(money.AmountForm, *_DUE)),
    ),
    route(
        f"{_ONE}carries/",
        "carries",
        post=_posting(
            "Carry an overpayment forward", payments.carry_forward, like(ActionForm, *_DUE)
        ),
    ),
    route(
        f"{_PERIOD}mark-all/",
        "mark-all",
        post=_posting("Mark everyone as paid", payments.mark_all_paid, like(money.DateForm)),
    ),
    route(
        f"{_PERIOD}payout/",
        "payout",
        post=_posting("Hand over the pot", pots.hand_over_pot, like(money.PayoutForm)),
    ),
    route(
        f"{_ONE}entries/",
        "entries",
        get=reading("The books", _Entries, readings.entries, query=_Filter),
    ),
    route(
        f"{_ONE}entries/<int:entry>/",
        "entry",
        get=reading(
            "One entry", replies.EntrySerializer, lambda snapshot, entry: snapshot.entry(entry)
        ),
    ),
    route(
        f"{_ONE}entries/<int:entry>/reversal/",
        "reversal",
        post=_posting("Undo an entry", corrections.reverse_entry, like(money.NoteForm)),
    ),
    route(
        f"{_ONE}events/",
        "events",
        get=reading(
            "Who did what",
            replies.EventSerializer,
            lambda snapshot: snapshot.association.book.events.order_by("pk"),
            many=True,
        ),
    ),
]

urlpatterns = [*_setting_up, *_people, *_periods, *_books]

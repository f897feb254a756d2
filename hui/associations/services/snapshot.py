"""An association as it stands now, read once for a whole page or one step of a service."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from django.db.models import prefetch_related_objects

from hui.associations.domain import credit, dues, turns
from hui.associations.models import Association, Holding, Member, Period, Share
from hui.associations.services.errors import NotFoundError
from hui.ledger import positions
from hui.ledger.models import Act, Entry, Kind
from hui.ledger.positions import Position, Positions
from hui.ledger.posting import Line, act_with, unreversed


class Debts(NamedTuple):
    """What is payable up to some period, after each person's credit."""

    to_pay: dict[tuple[int, int], int]
    """By period and stake, oldest first, and only where something is left."""
    balances: Counter[int]
    """By member number. Negative for someone in credit."""


class Snapshot:
    def __init__(self, association: Association) -> None:
        self.association = association
        self.today = association.today()
        self._expected: dict[int, dict[int, Position]] = {}

    @classmethod
    def of_many(cls, associations: Sequence[Association]) -> list["Snapshot"]:
        """With their people, periods and balances, in the queries that one would take."""
        prefetch_related_objects(associations, "periods", "shares", "members", "holdings")
        snapshots = [cls(association) for association in associations]
        for snapshot, found in zip(snapshots, _open_positions(snapshots), strict=True):
            vars(snapshot)["open_positions"] = found
        return snapshots

    # People

    @cached_property
    def members(self) -> dict[int, Member]:
        return {member.number: member for member in self.association.members.all()}

    @cached_property
    def all_holdings(self) -> list[Holding]:
        """Past and present, oldest first."""
        holdings = list(self.association.holdings.all())
        for holding in holdings:
            holding.member = self._members_by_id[holding.member_id]
        return holdings

    @cached_property
    def holdings(self) -> dict[int, Holding]:
        """Today's, by stake, in the order of their shares."""
        current = (holding for holding in self.all_holdings if holding.until is None)
        return {one.stake: one for one in sorted(current, key=lambda one: (one.share, one.stake))}

    @cached_property
    def shares(self) -> list[Share]:
        shares = list(self.association.shares.all())
        for share in shares:
            share.member, share.holdings = self._members_by_id.get(share.member_id or 0), ()
        for holding in self.holdings.values():
            shares[holding.share - 1].holdings += (holding,)
        return shares

    def holdings_of(self, member: Member) -> list[Holding]:
        return self._holdings_by_member.get(member.number, [])

    def held_by(self, member: Member) -> list[Share]:
        """The shares that they hold, whole or in part."""
        numbers = dict.fromkeys(holding.share for holding in self.holdings_of(member))
        return [self.shares[number - 1] for number in numbers]

    def holder_at(self, stake: int, entry: int) -> Member:
        """Who held a stake when an entry was made. Stake 0 is the commission's."""
        spans = self._holdings_by_stake.get(stake, [])
        index = bisect_right(spans, entry, key=lambda holding: holding.first_entry)
        return spans[max(index - 1, 0)].member if spans else self.members[1]

    def winner_names(self, period: Period) -> str:
        """Whoever held the winning share when it won, or holds it now if it has yet to."""
        share = self.winner_of(period)
        return " / ".join(
            str(self.holder_at(one.stake, self._wins_at.get((period.number, one.stake), 2**31)))
            for one in (share.holdings if share else ())
        )

    # Turns

    @cached_property
    def periods(self) -> list[Period]:
        return list(self.association.periods.all())

    @cached_property
    def wins(self) -> dict[int, Period]:
        return turns.wins(self.periods)

    @cached_property
    def last_known(self) -> int:
        """The last period whose dues are known."""
        return turns.last_known_period(self.association, self.periods)

    @cached_property
    def last_come(self) -> int:
        """The last period whose date has come, or whose pot has gone out before its date."""
        if not self._posted_early:
            return self._last_by_date
        paid_out = (period for (period, _), held in self.open_positions.items() if held.payout)
        return max([self._last_by_date, *paid_out])

    @cached_property
    def eligible(self) -> list[int]:
        barred = set()
        if self.association.arrears_bar and not self.association.is_draft:
            owing = self._debts_up_to(self.last_known).to_pay
            barred = {self.holdings[stake].share for _period, stake in owing}
        return turns.eligible(self.association, self.periods, self.shares, barred)

    @cached_property
    def current(self) -> Period:
        """The first period whose pot has yet to be handed over; at the end, the last."""
        unpaid = {period for (period, _), position in self.unsettled.items() if position.pot_owed}
        for period in self.periods:
            if period.number in unpaid or not self.association.is_posted(period.number):
                return period
        return self.periods[0 if self.association.is_cancelled else -1]

    @cached_property
    def next_contest(self) -> Period | None:
        """The period for which a draw or bids come next."""
        if self.association.is_draft or self.last_known == self.association.size:
            return None
        return self.periods[self.last_known]

    def winner_of(self, period: Period) -> Share | None:
        number = self._winners[period.number - 1]
        return self.shares[number - 1] if number else None

    def dues_are_known(self, period: Period) -> bool:
        return period.number <= self.last_known

    def is_overdue(self, period: Period) -> bool:
        return self.today > self.association.last_day_to_pay(period.date)

    def is_certain(self, period: int, share: int) -> bool:
        """Is this share's due beyond the reach of any draw or bid?"""
        has_turn = share in self.wins or self.association.is_reserved(share)
        return period <= self.last_known or (has_turn and self.association.kind != "chit")

    # Money

    def expected(self, number: int, shares: Sequence[int] | None = None) -> dict[int, Position]:
        """By stake, the dues and commission of a period that is not in the books yet."""
        association = self.association
        if association.is_posted(number):
            return {}
        if shares is None and number in self._expected:
            return self._expected[number]
        numbers = range(1, association.size + 1) if shares is None else shares
        amounts = dues.forecast(association, self.periods, number, numbers)
        lines = (Line(Kind.DUE, number, *pair) for pair in zip(numbers, amounts, strict=True))
        found = {
            line.stake: Position(due=line.amount) for line in dues.among_holders(lines, self.shares)
        }
        own = self.holdings.get(association.organizer_stake)
        if own and own.stake in found and self.is_certain(number, own.share):
            found[own.stake] = found[own.stake]._replace(
                commission=association.commission_in(number)
            )
        if shares is None:
            self._expected[number] = found
        return found

    def bills_of(self, member: Member, recorded: Positions) -> Positions:
        """Each of their stakes in every period, oldest first, with forecasts for the future."""
        holdings = self.holdings_of(member)
        shares = list(dict.fromkeys(holding.share for holding in holdings))
        found = {}
        for number in range(1, self.association.size + 1):
            expected = self.expected(number, shares)
            for holding in holdings:
                key = number, holding.stake
                found[key] = with_forecast(recorded.get(key), expected.get(holding.stake))
        return found

    @cached_property
    def open_positions(self) -> Positions:
        """All of every period that is unsettled, or is in the books before its date."""
        return _open_positions([self])[0]

    @cached_property
    def unsettled(self) -> Positions:
        return {key: held for key, held in self.open_positions.items() if not held.is_settled}

    @property
    def is_finished(self) -> bool:
        return self.association.is_posted(self.association.size) and not self.unsettled

    @cached_property
    def debts(self) -> Debts:
        """In the periods whose dues are known and whose date has come."""
        return self._debts_up_to(min(self.last_known, self.last_come))

    @cached_property
    def arrears(self) -> dict[tuple[int, int], int]:
        """The debts whose time for payment has run out, by period and stake."""
        return {
            (period, stake): amount
            for (period, stake), amount in self.debts.to_pay.items()
            if self.is_overdue(self.periods[period - 1])
        }

    @cached_property
    def accelerated(self) -> set[int]:
        """After a collapse, the stakes two instalments behind, which owe the whole rest at once."""
        behind: Counter[int] = Counter()
        missed: dict[int, list[int]] = {}
        for (period, stake), amount in self.arrears.items():
            position = self.open_positions.get((period, stake), Position())
            if period > self.association.decided and position.due:
                behind[stake] += amount - position.fee_owed
                missed.setdefault(stake, []).append(position.due)
        return {
            stake
            for stake, amounts in missed.items()
            if len(amounts) > 1 and behind[stake] >= sum(sorted(amounts)[:2])
        }

    # By number

    def period(self, number: int) -> Period:
        if not 1 <= number <= len(self.periods):
            raise NotFoundError
        return self.periods[number - 1]

    def share(self, number: int) -> Share:
        if not 1 <= number <= len(self.shares):
            raise NotFoundError
        return self.shares[number - 1]

    def member(self, number: int) -> Member:
        if number not in self.members:
            raise NotFoundError
        return self.members[number]

    def entry(self, number: int) -> Entry:
        entry = Entry.objects.filter(book_id=self.association.book_id, number=number).first()
        if entry is None:
            raise NotFoundError
        return entry

    def act(self, entry: int) -> Act:
        """The one that this entry belongs to."""
        act = act_with(self.association.book_id, entry)
        if act is None:
            raise NotFoundError
        return act

    def _debts_up_to(self, last: int) -> Debts:
        cells = dict(self.open_positions)
        for number in range(self.association.decided + 1, last + 1):
            for stake, expected in self.expected(number).items():
                cells[number, stake] = with_forecast(cells.get((number, stake)), expected)
        payable: dict[int, dict[tuple[int, int], int]] = {}
        ahead: Counter[int] = Counter()
        for (period, stake), position in sorted(cells.items()):
            if holding := self.holdings.get(stake):
                if period <= last:
                    payable.setdefault(holding.member.number, {})[period, stake] = position.owed
                else:
                    ahead[holding.member.number] += position.paid
        to_pay, balances = {}, Counter({member: -paid for member, paid in ahead.items()})
        for member, owed in payable.items():
            balances[member] += sum(owed.values())
            covered = credit.cover(list(owed.values()), ahead[member])
            for (key, amount), met in zip(owed.items(), covered, strict=True):
                if amount > met:
                    to_pay[key] = amount - met
        return Debts(dict(sorted(to_pay.items())), balances)

    @cached_property
    def _last_by_date(self) -> int:
        if self.association.is_draft:
            return 0
        return bisect_right(self.periods, self.today, key=lambda period: period.date)

    @cached_property
    def _posted_early(self) -> list[int]:
        coming = range(self._last_by_date + 1, self.association.size + 1)
        return list(filter(self.association.is_posted, coming))

    @cached_property
    def _winners(self) -> list[int | None]:
        return turns.known_winners(self.association, self.periods)

    @cached_property
    def _members_by_id(self) -> dict[int, Member]:
        return {member.pk: member for member in self.members.values()}

    @cached_property
    def _holdings_by_member(self) -> dict[int, list[Holding]]:
        return _grouped((one.member.number, one) for one in self.holdings.values())

    @cached_property
    def _holdings_by_stake(self) -> dict[int, list[Holding]]:
        return _grouped((one.stake, one) for one in self.all_holdings)

    @cached_property
    def _wins_at(self) -> dict[tuple[int, int], int]:
        """For stakes that changed hands: the entry of a contest won, or of a pot handed over."""
        if len(self.all_holdings) == len(self.holdings):
            return {}
        found: dict[tuple[int, int], int] = {}
        for entry in unreversed(self.association.book_id, kind__in=(Kind.POT, Kind.PAYOUT)):
            if entry.kind == Kind.PAYOUT or self.periods[entry.period - 1].has_result:
                found.setdefault((entry.period, entry.stake_number), entry.number)
        return found


def with_forecast(recorded: Position | None, expected: Position | None) -> Position:
    """What is in the books, with the dues that are expected and not yet there."""
    if recorded is None or expected is None:
        return recorded or expected or Position()
    return recorded._replace(due=expected.due, commission=expected.commission)


def _grouped(pairs: Iterable[tuple[int, Holding]]) -> dict[int, list[Holding]]:
    groups: dict[int, list[Holding]] = {}
    for key, holding in pairs:
        groups.setdefault(key, []).append(holding)
    return groups


def _open_positions(snapshots: Sequence[Snapshot]) -> list[Positions]:
    books = [snapshot.association.book_id for snapshot in snapshots]
    periods = positions.open_periods(books)
    for book, snapshot in zip(books, snapshots, strict=True):
        periods[book].update(snapshot._posted_early)
    found = positions.in_periods(periods)
    return [found[book] for book in books]

"""Whose turn it is, or may be."""

from collections.abc import Sequence

from hui.associations.models import Association, Period, Share
from hui.ledger import positions


def periods_of(association: Association) -> list[Period]:
    return list(association.periods.defer("pays"))


def shares_of(association: Association) -> list[Share]:
    return list(association.shares.select_related("member"))


def wins(periods: Sequence[Period]) -> dict[int, Period]:
    """The period that each past winner took, by share."""
    return {period.winner: period for period in periods if period.winner}


def waiting(association: Association, periods: Sequence[Period]) -> list[int]:
    won = wins(periods)
    return [share for share in range(1, association.size + 1) if share not in won]


def in_the_running(association: Association, periods: Sequence[Period]) -> list[int]:
    """The waiting shares that have no period promised to them."""
    return [share for share in waiting(association, periods) if not association.is_reserved(share)]


def known_winner(association: Association, periods: Sequence[Period], number: int) -> int | None:
    """The winner, if there is one already or if no draw or bid is needed to find one."""
    if periods[number - 1].winner or association.is_collapsed:
        return periods[number - 1].winner
    if association.is_reserved(number):
        return number
    remaining = in_the_running(association, periods)
    return remaining[0] if len(remaining) == 1 else None


def dues_are_known(association: Association, periods: Sequence[Period], number: int) -> bool:
    """A sponsor's period has its winner from the start, but its dues wait for earlier draws."""
    earlier = range(association.decided + 1, number + 1)
    return all(known_winner(association, periods, period) for period in earlier)


def eligible(
    association: Association,
    periods: Sequence[Period],
    shares: Sequence[Share],
    unsettled: positions.Positions | None = None,
) -> list[int]:
    """Who may win the next period. Somebody has to, so arrears give way, and then defaults."""
    in_default = {share.number for share in shares if share.in_default}
    owing = set()
    if association.arrears_bar:
        if unsettled is None:
            unsettled = positions.unsettled(association.book_id)
        owing = {share for (_, share), position in unsettled.items() if position.owed > 0}
    remaining = in_the_running(association, periods)
    sound = [share for share in remaining if share not in in_default]
    return [share for share in sound if share not in owing] or sound or remaining


def bidders(shares: Sequence[Share], eligible: Sequence[int]) -> dict[int, Share]:
    """The share that each member bids with, by member number: their lowest eligible one."""
    found: dict[int, Share] = {}
    for number in eligible:
        if member := shares[number - 1].member:
            found.setdefault(member.number, shares[number - 1])
    return found

"""Where a bid's cost passes a statutory cap. These are warnings, never legal advice."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from finance_core.bidding import BiddingTerms, implied_rate
from hui.ui.figures import percent

_TAIWAN_YEARLY = 0.16
_VIETNAM_YEARLY = 0.20
_INDIA_DISCOUNT, _INDIA_COMMISSION = Decimal("0.40"), Decimal("0.07")


def yearly_cost(
    terms: BiddingTerms,
    bids: Sequence[Decimal],
    years_per_period: float,
    times: Sequence[float] | None = None,
) -> float:
    """The yearly rate at which the last of `bids` would be the fair bid."""
    return float((1 + implied_rate(terms, bids, times)) ** (1 / years_per_period) - 1)


def cap_warnings(
    terms: BiddingTerms,
    bids: Sequence[Decimal],
    years_per_period: float,
    times: Sequence[float] | None = None,
) -> list[str]:
    """The caps that the last of `bids` passes. `times` are all the rounds' dates, in periods."""
    return caps_passed(
        terms, bids, yearly_cost(terms, bids, years_per_period, times), years_per_period, times
    )


def caps_passed(
    terms: BiddingTerms,
    bids: Sequence[Decimal],
    cost: float,
    years_per_period: float,
    times: Sequence[float] | None,
) -> list[str]:
    """`cap_warnings`, for a caller that already has the `yearly_cost`."""
    warnings, bid = [], bids[-1]
    if round(cost, 4) > _TAIWAN_YEARLY:
        warnings.append(
            _(
                "Taiwan: agreed interest above %(cap)s a year is void for the excess. Whether that "
                "covers bids is unsettled."
            )
            % {"cap": percent(_TAIWAN_YEARLY)}
        )
    if terms.style == "chit":
        whole = terms.base * terms.shares
        if bid > whole * _INDIA_DISCOUNT or terms.commission > whole * _INDIA_COMMISSION:
            warnings.append(
                _(
                    "India: the Chit Funds Act caps the discount at %(cap)s and the "
                    "commission at %(fee)s."
                )
                % {"cap": percent(_INDIA_DISCOUNT), "fee": percent(_INDIA_COMMISSION)}
            )
        return warnings
    dates = range(terms.shares) if times is None else times
    years_left = (dates[-1] - dates[len(bids) - 1]) * years_per_period
    # Each contribution still due carries one bid's worth of interest.
    if years_left and float(bid / terms.base) > _VIETNAM_YEARLY * years_left:
        warnings.append(
            _(
                "Vietnam: Decree 19/2019 caps interest at %(cap)s a year of the contributions"
                " still due."
            )
            % {"cap": percent(_VIETNAM_YEARLY)}
        )
    return warnings

"""Loans and sinking funds."""

from dataclasses import astuple
from decimal import Decimal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from finance_core import interest
from hui.calculators import words
from hui.calculators.declaration import Answer, Calculator, Figure
from hui.calculators.formulas import built_up, formula, worth
from hui.calculators.given import Given
from hui.calculators.inputs import Choice, Count, Flag, Rate
from hui.calculators.periodic import (
    exact_interval_rate,
    interval_rate,
    rate_formula,
    term_notes,
    yearly_rate,
)


def _first_payment(given: Given) -> float:
    rate, periods = interval_rate(given), given.periods
    debt = given.principal * interest.Compound(rate).growth(_unpaid_periods(given))
    if given.method == "equal_principal":
        return float(debt / periods + debt * rate)
    if given.method == "interest_only":
        return float(debt * (rate + (periods == 1 and given.unknown != "periods")))
    if given.method == "lump_sum":
        return float(debt * interest.Compound(rate).growth(periods))
    factor = interest.annuity_value(rate, periods)
    if given.method == "graduated":
        rising = min(periods, given.rises + 1) if given.rises is not None else periods
        top = 1 + (rising - 1) * given.rise
        factor = interest.annuity_value(rate, rising, step=given.rise)
        factor += interest.annuity_value(rate, periods - rising, top, deferred=rising)
    return float(debt / factor)


def _unpaid_periods(given: Given) -> int:
    return 0 if given.interest_while_deferred else int(given.deferred)


def _schedule(given: Given) -> tuple[interest.LoanRow, ...]:
    rate, periods, unit = exact_interval_rate(given), given.whole("periods"), given.exact("unit")
    principal = given.cash("principal")
    waiting = [principal * rate * given.interest_while_deferred] * given.deferred
    if given.method == "graduated":
        rises = periods if given.rises is None else given.rises
        pattern = [1 + min(place, rises) * given.exact("rise") for place in range(periods)]
        payments = [given.exact("payment") * weight for weight in pattern]
        return interest.amortise(rate, principal, waiting + payments, unit=unit)
    if given.method == "level" and given.unknown != "payment":
        payments = [given.cash("payment")] * periods
        return interest.amortise(rate, principal, waiting + payments, unit=unit)
    grace = {"deferred": given.deferred, "interest_while_deferred": given.interest_while_deferred}
    return interest.loan_schedule(rate, periods, principal, given.method, unit=unit, **grace)


def _lend(given: Given) -> Answer:
    any_term = gettext("Any value fits here, so it cannot be solved for.")
    given.check("periods", given.periods or given.method != "interest_only", any_term)
    given.solve("payment", lambda: _first_payment(given))
    rows, rate = _schedule(given), interval_rate(given)
    debt = "P × (1 + i)^{h}" if _unpaid_periods(given) else "P"
    letters = {
        "level": f"R = {debt} ÷ ({worth(rate)})",
        "equal_principal": f"R = {debt} × (1 ÷ n + i)",
        "interest_only": f"R = {debt} × {'(1 + i)' if given.periods == 1 else 'i'}",
        "lump_sum": f"R = {debt} × (1 + i)^{{n}}",
        "graduated": f"R = {debt} ÷ Σ (1 + min(k, L) × g) × (1 + i)^{{−k − 1}} [0 ≤ k < n]",
    }[given.method]
    terms = {"R": given.payment, "P": given.principal, "i": rate, "n": given.periods}
    rises = given.periods if given.rises is None else given.rises
    letters_and_numbers = formula(letters, **terms, h=given.deferred, g=given.rise, L=rises)
    if given.unknown == "payment":
        given.settle(interest.to_cash(given.exact("payment"), given.exact("unit")))
    figures = {
        "last_payment": rows[-1].payment,
        "total_paid": sum(row.payment for row in rows),
        "interest": sum(row.interest for row in rows),
        "effective_rate": yearly_rate(given),
    }
    working = rate_formula(given) + letters_and_numbers
    return Answer(figures, working, list(map(astuple, rows)), term_notes(given))


def _sink(given: Given) -> Answer:
    often = int(words.PER_YEAR[given.frequency])
    given.solve(
        "outlay",
        lambda: interest.sinking_fund_outlay(
            given.rate / often, given.fund_rate / often, given.periods, given.principal
        ),
    )
    rate, fund_rate = given.exact("rate") / often, given.exact("fund_rate") / often
    rows = interest.sinking_fund_schedule(
        rate, fund_rate, given.whole("periods"), given.cash("principal"), unit=given.exact("unit")
    )
    figures: dict[str, Decimal | float] = {"deposit": rows[0].deposit}
    if given.outlay > 0:
        figures["equivalent_rate"] = often * interest.solve_rate(
            given.periods, -given.outlay, given.principal
        )
    letters = f"R = P × i + P ÷ ({built_up(given.fund_rate, 'j')})"
    terms = {"R": given.outlay, "P": given.principal, "n": given.periods}
    working = formula(letters, **terms, i=rate, j=fund_rate)
    return Answer(figures, working, list(map(astuple, rows)), term_notes(given))


_OWED = Figure("balance", _("Left to repay"))
_TO_FUND = Figure("deposit", _("Paid into the fund"))

CALCULATORS = (
    Calculator(
        slug="loan",
        title=_("Repaying a loan"),
        summary=_("Level, equal-principal, deferred or rising payments (年賦償還), to the cent."),
        inputs=(
            words.PRINCIPAL,
            words.RATE.but("6"),
            words.PAYMENTS,
            words.PAYMENT.but("", label=_("First repayment")),
            words.FREQUENCY,
            Choice(
                "method",
                words.METHOD,
                options={
                    "level": _("Level payments"),
                    "equal_principal": _("Equal principal"),
                    "graduated": _("Rising payments"),
                    "interest_only": _("Interest only, until the end"),
                    "lump_sum": _("Everything at the end"),
                },
                default="level",
            ),
            words.DEFERRED,
            Flag("interest_while_deferred", _("Pay the interest while deferred"), folded=True),
            Rate(
                "rise",
                _("Each rise, as a share of the first payment"),
                help=_("For rising payments only."),
                low=0,
                default=Decimal("0.1"),
                folded=True,
            ),
            Count(
                "rises", _("Stay level after this many rises"), low=0, optional=True, folded=True
            ),
            words.OWN_COMPOUNDING,
            words.UNIT,
        ),
        unknowns=("principal", "rate", "periods", "payment"),
        figures=(
            Figure("last_payment", _("Last repayment")),
            Figure("total_paid", _("Total repaid")),
            words.TOTAL_INTEREST,
            words.EFFECTIVE,
        ),
        columns=(
            words.PERIOD,
            words.PAID,
            words.INTEREST,
            Figure("principal", _("Principal repaid")),
            _OWED,
        ),
        chart=("interest", "principal"),
        work=_lend,
    ),
    Calculator(
        slug="sinking-fund",
        title=_("Sinking fund"),
        summary=_("Pay the interest, and build up the principal in a separate fund (償債基金)."),
        inputs=(
            words.PRINCIPAL,
            words.RATE.but("6"),
            Rate("fund_rate", _("The fund’s yearly rate"), "4"),
            words.PAYMENTS.but("10"),
            words.PAYMENT.but("", name="outlay", label=_("Outlay each period")),
            words.FREQUENCY.but(default="yearly"),
            words.UNIT,
        ),
        unknowns=("principal", "rate", "fund_rate", "periods", "outlay"),
        figures=(_TO_FUND, Figure("equivalent_rate", _("The same as a level loan at"), "rate")),
        columns=(
            words.PERIOD,
            words.INTEREST,
            _TO_FUND,
            Figure("fund_interest", _("The fund’s interest")),
            Figure("fund", _("In the fund")),
            _OWED,
        ),
        chart=("fund", "balance"),
        work=_sink,
    ),
)

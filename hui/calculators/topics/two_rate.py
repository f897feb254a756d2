"""Nozawa's model, in which interest is paid out at one rate and reinvested at another."""

from dataclasses import astuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from finance_core import interest
from hui.calculators import words
from hui.calculators.declaration import Answer, Calculator, Figure
from hui.calculators.formulas import built_up, formula, joined, number
from hui.calculators.given import Given
from hui.calculators.inputs import Choice, Flag, Rate
from hui.calculators.periodic import term_notes


def _way(given: Given) -> interest.TwoRate:
    way = interest.TwoRateDiscount if given.discount else interest.TwoRate
    return way(given.rate, given.reinvestment_rate)


def _factor(given: Given) -> str:
    fund = built_up(given.reinvestment_rate, "j")
    return f"1 ÷ (1 − i × {fund})" if given.discount else f"1 + i × {fund}"


def _rates(given: Given) -> dict[str, float]:
    return {"i": given.rate, "j": given.reinvestment_rate}


def _grow(given: Given) -> Answer:
    given.solve("amount", lambda: given.principal * _way(given).growth(given.periods))
    times = range(given.whole("periods") + 1)
    balances = (given.principal * _way(given).growth(times)).tolist()
    amounts = {"S": given.amount, "P": given.principal}
    return Answer(
        {"interest": given.amount - given.principal},
        formula(f"S = P × ({_factor(given)})", **amounts, **_rates(given), n=given.periods),
        list(enumerate(balances)),
        term_notes(given),
    )


def _value(given: Given) -> Answer:
    shape = {
        "due": given.due,
        "deferred": given.deferred,
        "step": given.step,
        "growth": given.growth,
    }
    at = given.deferred + given.periods + given.held if given.valued == "end" else 0

    def flows() -> interest.Result:
        return interest.annuity_flows(given.periods, given.payment, **shape)

    given.solve("value", lambda: interest.value_at(_way(given), flows(), at))
    given.check("step", flows().min() >= 0, gettext("The payments would fall below zero."))
    times = np.arange(len(flows()))[-given.periods :]
    payments, way = flows()[times], _way(given)
    sign, growth = "×" if at else "÷", way.growth(np.abs(at - times))
    terms = [f"{number(each)} {sign} {number(f)}" for each, f in zip(payments, growth, strict=True)]
    working = formula(f"F(n) = {_factor(given)}", **_rates(given))
    working += [f"V = Σ R {sign} F(n)", f"{number(given.value)} = {joined(terms)}"]
    values = payments * way.growth(at, times)
    return Answer(
        {}, working, list(zip(times.tolist(), payments.tolist(), values.tolist(), strict=True))
    )


def _price(given: Given) -> Answer:
    given.solve(
        "price",
        lambda: interest.two_rate_bond_price(
            given.rate, given.reinvestment_rate, given.periods, given.coupon_rate, given.face
        ),
    )
    fund = built_up(given.reinvestment_rate, "j")
    letters = f"V = K × (1 + c × {fund}) ÷ (1 + i × {fund})"
    terms = {"V": given.price, "K": given.face, "c": given.coupon_rate, "n": given.periods}
    return Answer({}, formula(letters, **terms, **_rates(given)))


def _hoskold(given: Given) -> Answer:
    given.solve(
        "price",
        lambda: interest.hoskold_value(
            given.rate, given.reinvestment_rate, given.periods, given.payment
        ),
    )
    letters = f"V = R ÷ (i + 1 ÷ ({built_up(given.reinvestment_rate, 'j')}))"
    deposit, times = given.payment - given.price * given.rate, range(1, given.whole("periods") + 1)
    fund = interest.future_value(given.reinvestment_rate, times, -deposit).tolist()
    return Answer(
        {"deposit": deposit},
        formula(letters, V=given.price, R=given.payment, n=given.periods, **_rates(given)),
        list(zip(times, fund, strict=True)),
        term_notes(given),
    )


def _depreciate(given: Given) -> Answer:
    cost, salvage, method = given.cash("cost"), given.cash("salvage"), given.method
    given.check("salvage", salvage <= cost, gettext("The salvage value cannot exceed the cost."))
    never = gettext("A declining balance never reaches zero. Enter a salvage value.")
    given.check("salvage", salvage or method != "declining_balance", never)
    rows = interest.depreciation_schedule(
        cost, salvage, given.periods, method, unit=given.exact("unit")
    )
    letters = {
        "straight_line": "D = (C − S) ÷ n",
        "sum_of_digits": "D = 2 × (C − S) ÷ (n + 1)",
        "declining_balance": "D = C × (1 − (S ÷ C)^{1 ÷ n})",
    }[method]
    working = formula(letters, D=rows[0].charge, C=cost, S=salvage, n=given.periods)
    return Answer({"first_charge": rows[0].charge}, working, list(map(astuple, rows)))


_RATES = (
    words.PERIOD_RATE.but("3"),
    Rate("reinvestment_rate", _("Reinvestment rate a period"), "2"),
)
_DISCOUNT = Flag("discount", _("It is a rate of discount, taken in advance"), folded=True)
_BOTH = ("rate", "reinvestment_rate")

CALCULATORS = (
    Calculator(
        slug="two-rate",
        title=_("One sum at two rates"),
        summary=_("Interest is paid out at one rate and reinvested at another (定期払利息)."),
        inputs=(words.PRINCIPAL, *_RATES, words.PERIODS, words.FINAL, _DISCOUNT),
        unknowns=("principal", *_BOTH, "periods", "amount"),
        figures=(words.TOTAL_INTEREST,),
        columns=(words.PERIOD, words.BALANCE),
        chart=("balance",),
        work=_grow,
    ),
    Calculator(
        slug="two-rate-annuity",
        title=_("Instalments at two rates"),
        summary=_(
            "Annuities, loan instalments and savings, with interest reinvested at its own rate."
        ),
        inputs=(
            words.PAYMENT.but("50,000"),
            *_RATES,
            words.PAYMENTS.but("10"),
            words.VALUE,
            words.VALUED,
            words.DUE,
            words.DEFERRED,
            words.DEFERRED.but(name="held", label=_("Periods held after the last payment")),
            words.STEP,
            words.GROWTH,
            _DISCOUNT,
        ),
        unknowns=("payment", *_BOTH, "value"),
        columns=(words.PERIOD, words.PAID, Figure("value", words.VALUE.label)),
        chart=("payment", "value"),
        work=_value,
    ),
    Calculator(
        slug="two-rate-bond",
        title=_("A bond at two rates"),
        summary=_("A bond’s price or yield when its coupons are reinvested at another rate."),
        inputs=(
            words.FACE,
            words.COUPON.but("2.5", label=_("Coupon rate a period")),
            *_RATES,
            words.PERIODS.but("20"),
            words.PRICE,
        ),
        unknowns=("coupon_rate", "rate", "price"),
        work=_price,
    ),
    Calculator(
        slug="hoskold",
        title=_("Hoskold’s formula"),
        summary=_(
            "The price of an income that runs out, such as a mine’s, rebuilt in a safe fund."
        ),
        inputs=(
            words.PAYMENT.but("50,000", label=_("Income each period")),
            _RATES[0].but("10"),
            _RATES[1].but("4"),
            words.PERIODS,
            words.PRICE,
        ),
        unknowns=("payment", *_BOTH, "periods", "price"),
        figures=(Figure("deposit", _("Paid into the fund")),),
        columns=(words.PERIOD, Figure("fund", _("In the fund"))),
        chart=("fund",),
        work=_hoskold,
    ),
    Calculator(
        slug="depreciation",
        title=_("Depreciation"),
        summary=_("Straight line, sum of the digits or declining balance (減価償却)."),
        inputs=(
            words.COST,
            words.SALVAGE.but("70,000"),
            words.PERIODS.but("14"),
            Choice(
                "method",
                words.METHOD,
                options={
                    "straight_line": _("Straight line"),
                    "sum_of_digits": _("Sum of the digits"),
                    "declining_balance": _("Declining balance"),
                },
                default="straight_line",
            ),
            words.UNIT,
        ),
        figures=(Figure("first_charge", _("First period’s depreciation")),),
        columns=(
            words.PERIOD,
            Figure("charge", _("Depreciation")),
            Figure("book_value", _("Book value")),
        ),
        chart=("book_value",),
        work=_depreciate,
    ),
)

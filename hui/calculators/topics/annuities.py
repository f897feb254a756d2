"""Annuities, perpetuities and capitalised cost."""

import math

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from finance_core import interest
from hui.calculators import words
from hui.calculators.declaration import Answer, Calculator, Figure
from hui.calculators.formulas import built_up, formula, worth
from hui.calculators.given import Given
from hui.calculators.inputs import MAX_ROWS, Amount, Choice, Count, Flag
from hui.calculators.words import PER_YEAR

_PERPETUITY_ROWS = 60


class _Annuity:
    """A calculator's annuity, read afresh at each use because the unknown keeps changing."""

    def __init__(self, given: Given, *, endless: bool) -> None:
        self.given, self.endless = given, endless
        self.continuous = given.frequency == "continuous"
        self.often = PER_YEAR[given.frequency] / given.every
        self.run = max(1, self.often) if given.changes == "yearly" else 1

    @property
    def rate(self) -> float:
        return float(interest.effective_rate(self.given.rate, PER_YEAR[self.given.compounding]))

    @property
    def years(self) -> float:
        return math.inf if self.endless else float(self.given.years)

    @property
    def at(self) -> float:
        at_end = not self.endless and self.given.valued == "end"
        return self.given.deferred + self.years if at_end else 0

    def value(self, years: float | np.ndarray, at: float) -> interest.Result:
        given = self.given
        shape = {"deferred": given.deferred, "step": given.step, "growth": given.growth, "at": at}
        if self.continuous:
            return interest.continuous_annuity_value(self.rate, years, given.payment, **shape)
        shape |= {"frequency": self.often, "due": given.due, "change_every": self.run}
        if not self.endless:
            shape["linear_fraction"] = given.linear_fraction
        return interest.annuity_value(self.rate, years, given.payment, **shape)

    def answer(self) -> Answer:
        given = self.given
        given.solve("value", lambda: self.value(self.years, self.at))
        if given.step < 0:
            changes = (
                self.years if self.continuous else np.ceil(self.years * self.often / self.run) - 1
            )
            below_zero = gettext("The payments would fall below zero.")
            given.check("step", given.payment + changes * given.step >= 0, below_zero)
        rows, notes = self._rows()
        return Answer({"effective_rate": self.rate}, self._formula(), rows, notes)

    def _rows(self) -> tuple[list[tuple[float, float, float]], list[str]]:
        """Each interval's payment; a continuous flow is summed up at the end of each year."""
        often, given = 1 if self.continuous else self.often, self.given
        most = _PERPETUITY_ROWS if self.endless else MAX_ROWS
        number = math.ceil(min(self.years * often - 1e-9, most))
        places = np.arange(1, number + 1)
        ends = np.minimum(places / often, self.years)
        early = given.due and not self.continuous
        linear = not self.endless and given.linear_fraction and not self.continuous
        times = given.deferred + ((places - early) / often if early or linear else ends)
        discount = interest.Compound(self.rate).growth(0, times)
        changes = (places - 1) // (1 if self.continuous else self.run)
        amounts = (given.payment + changes * given.step) * interest.Compound(given.growth).growth(
            changes
        )
        present = amounts * discount
        if self.continuous or (number and ends[-1] < number / often):
            # What the formula adds for these intervals, as one payment on their date.
            odd = slice(0 if self.continuous else -1, None)
            present[odd] = np.diff(self.value(np.append(0, ends), 0))[odd]
            amounts[odd] = interest.Compound(self.rate).growth(times[odd]) * present[odd]
        notes = []
        if self.years * often > most:
            notes.append(
                gettext("The schedule shows the first %(rows)d payments.") % {"rows": most}
            )
        return list(zip(times.tolist(), amounts.tolist(), present.tolist(), strict=True)), notes

    def _formula(self) -> list[str]:
        given, level = self.given, not (self.given.step or self.given.growth)
        often = 1 if self.continuous else self.often
        rate = interest.effective_rate(self.rate, years=1 / often)
        term, wait = self.years * often, (given.deferred - self.at) * often
        end, part = ("∞", 0) if self.endless else ("n", term % 1)
        change = "k" if self.run == 1 or self.continuous else "⌊k ÷ p⌋"
        amount = f"(R + {change} × D)" if given.step else "R"
        amount += f" × (1 + g)^{{{change}}}" if given.growth else ""
        if self.continuous:
            letters = f"∫ {amount} × (1 + i)^{{−k}} dk [k = 0 … {end}]"
        elif not level:
            letters = f"Σ {amount} ÷ (1 + i)^{{k + 1}} [0 ≤ k < {end}]"
        elif self.endless:
            letters = "R ÷ i"
        elif given.linear_fraction and part > 1e-9:
            letters, term = f"R × ({worth(rate)} + f ÷ (1 + i)^{{n + 1}})", term - part
        elif self.at:
            letters, wait = f"R × {built_up(rate)}", 0
        else:
            letters = f"R × {worth(rate)}"
        shift = (given.due and not self.continuous) - wait
        letters = f"V = (1 + i)^{{h}} × {letters}" if shift else f"V = {letters}"
        amounts = {"V": given.value, "R": given.payment, "D": given.step, "g": given.growth}
        conversion = formula("i = (1 + r)^{1 ÷ p} − 1", i=rate, r=self.rate, p=often)
        return (conversion if often != 1 else []) + formula(
            letters, **amounts, i=rate, n=term, h=shift, p=often, f=part
        )


def _perpetuity(given: Given) -> Answer:
    annuity = _Annuity(given, endless=True)
    if given.rate is not None:
        changes = 1 if annuity.continuous else annuity.often / annuity.run
        outgrown = gettext("Payments for ever have a value only if the rate is above their growth.")
        given.check("rate", math.log1p(annuity.rate) > changes * math.log1p(given.growth), outgrown)
    return annuity.answer()


def _capitalise(given: Given) -> Answer:
    above_zero = gettext("Renewing for ever has a cost only at a rate above zero.")
    given.check("rate", given.rate is None or given.rate > 0, above_zero)
    extras = {"salvage": given.salvage, "upkeep": given.upkeep}
    given.solve(
        "value", lambda: interest.capitalised_cost(given.rate, given.life, given.cost, **extras)
    )
    figures = {}
    if given.other_life:
        net = interest.equivalent_cost(given.rate, given.life, given.cost, given.other_life)
        # The salvage comes back at the end of each life, so it weighs less over a longer one.
        back = interest.Compound(given.rate).growth(0, [given.life, given.other_life])
        scale = net / given.cost
        figures["equivalent_cost"] = float(net + given.salvage * (back[1] - back[0] * scale))
    letters = "V = C + (C − S) ÷ ((1 + i)^{n} − 1) + U ÷ i"
    terms = {"V": given.value, "C": given.cost, "S": given.salvage, "U": given.upkeep}
    return Answer(figures, formula(letters, **terms, i=given.rate, n=given.life))


_SHAPE = (
    words.FREQUENCY.but(
        options={**words.UP_TO_MONTHLY, "continuous": words.HOW_OFTEN["continuous"]},
        default="yearly",
        help=_("For a continuous flow, the payment is a year’s total."),
    ),
    words.DUE,
    words.COMPOUNDING.but(folded=True),
    Count(
        "every",
        _("Intervals between payments"),
        help=_("Yearly with 5 here means once every five years."),
        high=100,
        default=1,
        folded=True,
    ),
    words.YEARS.but("", name="deferred", label=_("Years deferred"), default=0, folded=True),
    words.STEP,
    words.GROWTH,
    Choice(
        "changes",
        _("The amount changes"),
        options={"each": _("With each payment"), "yearly": words.HOW_OFTEN["yearly"]},
        default="each",
        folded=True,
    ),
)
_LIFE = words.YEARS.but("7", name="life", label=_("Life in years"), low=words.PRICE.low)

CALCULATORS = (
    Calculator(
        slug="annuity",
        title=_("Annuity"),
        summary=_("Regular payments (年金): level, rising, deferred or continuous."),
        inputs=(
            words.PAYMENT,
            words.RATE,
            words.YEARS,
            words.VALUE,
            words.VALUED,
            *_SHAPE,
            Flag(
                "linear_fraction", _("A part period pays its share on the next date"), folded=True
            ),
        ),
        unknowns=("payment", "rate", "years", "value"),
        figures=(words.EFFECTIVE,),
        columns=(words.WHEN, words.PAID, words.WORTH),
        chart=("payment", "present_value"),
        work=lambda given: _Annuity(given, endless=False).answer(),
    ),
    Calculator(
        slug="perpetuity",
        title=_("Perpetuity"),
        summary=_("Payments that never end (永續年金), as from an endowment."),
        inputs=(words.PAYMENT, words.RATE, words.VALUE, *_SHAPE),
        unknowns=("payment", "rate", "value"),
        figures=(words.EFFECTIVE,),
        columns=(words.WHEN, words.PAID, words.WORTH),
        chart=("payment", "present_value"),
        work=_perpetuity,
    ),
    Calculator(
        slug="capitalised-cost",
        title=_("Capitalised cost"),
        summary=_("The cost of buying a thing and renewing it for ever (資本化成本)."),
        inputs=(
            words.COST.but("20,000"),
            _LIFE,
            words.RATE.but(label=words.EFFECTIVE.label),
            words.VALUE.but(label=_("Capitalised cost")),
            _LIFE.but("15", name="other_life", label=_("Compare with a life of"), optional=True),
            words.SALVAGE.but(folded=True),
            Amount("upkeep", _("Yearly upkeep"), low=0, default=0, folded=True),
        ),
        unknowns=("cost", "life", "rate", "value"),
        figures=(Figure("equivalent_cost", _("Break-even price for the other life")),),
        work=_capitalise,
    ),
)

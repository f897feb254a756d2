"""Every calculator, by topic."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from . import annuities, bonds, funds, loans, rates, savings, tables, two_rate, yields

TOPICS = (
    (_("Bank savings"), savings.CALCULATORS),
    (pgettext_lazy("calculator", "Loans"), loans.CALCULATORS),
    (pgettext_lazy("calculator", "Yields"), yields.CALCULATORS + funds.CALCULATORS),
    (_("Rates and single sums"), rates.CALCULATORS),
    (pgettext_lazy("calculator", "Annuities"), annuities.CALCULATORS),
    (pgettext_lazy("calculator", "Bonds"), bonds.CALCULATORS),
    (_("Nozawa’s two-rate model"), two_rate.CALCULATORS),
    (_("Printed tables"), tables.CALCULATORS),
)

CALCULATORS = {calculator.slug: calculator for _topic, group in TOPICS for calculator in group}

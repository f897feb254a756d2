"""An association's terms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from hui.associations.forms.base import DayField, LineField
from hui.associations.models import Association
from hui.associations.models.association import MAX_SHARES, MIN_SHARES
from hui.associations.rules import localities
from hui.inputs.forms import AmountField, CountField, PercentField

BIDDING = ("min_bid", "max_bid", "bid_step", "commission", "phone_bids")


def _amount(label: Any, help_text: Any = "") -> AmountField:
    return AmountField(label=label, help_text=help_text, required=False, min_value=0)


class TermsForm(forms.Form):
    name = LineField(label=_("Name of the association"), max_length=80)
    organizer_name = LineField(
        label=_("Your name, as members know it"), required=False, max_length=80
    )
    kind = forms.ChoiceField(
        label=_("How is each pot decided?"),
        required=False,
        choices=Association.Kind.choices,
        widget=forms.RadioSelect,
    )
    size = CountField(
        label=_("Number of shares"),
        required=False,
        min_value=MIN_SHARES,
        max_value=MAX_SHARES,
        help_text=_("Counting your own."),
    )
    base = _amount(_("Payment for one share"), _("Each period, before any bid."))
    scale = CountField(
        label=_("Multiply every amount by"),
        required=False,
        min_value=1,
        max_value=10**9,
        help_text=_("To bring an old rule up to today's sums. Leave it blank to keep them."),
    )
    currency = forms.ChoiceField(label=_("Currency"), choices=localities.currency_choices)
    decimals = CountField(
        label=_("Decimal places"),
        required=False,
        min_value=0,
        max_value=3,
        widget=forms.Select(choices=[("", _("As usual")), *((n, str(n)) for n in range(4))]),
    )
    first_date = DayField(
        label=_("Date of the first period"),
        help_text=_("It can be in the past, for a group that has already begun."),
    )
    every = CountField(label=_("Once every"), required=False, min_value=1, max_value=52)
    step = forms.ChoiceField(
        label=_("Counted in"), required=False, choices=Association.Step.choices
    )
    leap_months = forms.ChoiceField(
        label=_("In the lunar calendar"), required=False, choices=Association.LeapMonths.choices
    )
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=localities.time_zone_choices)
    min_bid = _amount(_("Lowest bid (底標)"), _("Also the price of a round that nobody bids for."))
    max_bid = _amount(_("Highest bid"))
    bid_step = _amount(_("Bids go up in steps of"))
    commission = _amount(_("Organizer's commission"), _("Taken from each pot after the first."))
    phone_bids = forms.BooleanField(label=_("Members may bid from their own links"), required=False)
    annual_rate = PercentField(
        label=_("Agreed yearly rate"),
        required=False,
        min_value=0,
        max_value=1,
        help_text=_("Used only to show gains and fair bids. It changes no payment."),
    )
    payment_days = CountField(
        label=_("Days allowed for payment"), required=False, min_value=0, max_value=90
    )
    late_fee = _amount(_("Late fee"), _("For each late payment. It goes to the organizer."))
    arrears_bar = forms.BooleanField(
        label=_("A share that owes for an earlier period cannot win"), required=False
    )
    venue = LineField(label=_("Meeting place and time"), required=False, max_length=200)
    notes = forms.CharField(
        label=_("Other terms, for the agreement"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )

    def clean(self) -> None:
        """The page hides the bidding terms when nobody bids, so what they held is not meant."""
        if self.cleaned_data.get("kind") in (Association.Kind.FIXED, Association.Kind.DRAWN):
            self.cleaned_data |= dict.fromkeys(BIDDING) | {"phone_bids": False}

    def drop(self, *names: str) -> None:
        for name in names:
            self.fields.pop(name, None)


def chosen(terms: dict[str, Any]) -> dict[str, Any]:
    """A choice left blank keeps its default."""
    choices = ("kind", "step", "leap_months")
    return {name: value for name, value in terms.items() if value or name not in choices}

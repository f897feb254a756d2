from django import forms
from django.utils.translation import gettext_lazy as _

from hui.inputs.forms import PercentField


class BankRatesForm(forms.Form):
    deposit_rate = PercentField(label=_("The bank pays on deposits"), min_value=0, max_value=1)
    loan_rate = PercentField(label=_("The bank charges on loans"), min_value=0, max_value=1)

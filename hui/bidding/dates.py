"""The typed or pasted dates of the rounds."""

import re
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from finance_core import MAX_SEATS
from hui.inputs.days import parse_day
from hui.inputs.numbers import normalize

_LONGEST_GAP_DAYS = 3 * 366


class DateListField(forms.Field):
    """Dates, earliest first. Spaces part them, so each is written without any."""

    def to_python(self, value: Any) -> list[date]:
        text = re.sub(r" ?([年月]) ?| (日)", r"\1\2", normalize(str(value or "")[: 40 * MAX_SEATS]))
        dates: list[date] = []
        for item in filter(None, re.split(r"[ ,;、]+", text)):
            day = parse_day(item, language=get_language() or "")
            if dates and not 0 < (day - dates[-1]).days <= _LONGEST_GAP_DAYS:
                raise ValidationError(
                    _("“%(text)s” must come after the date before it, by three years at most.")
                    % {"text": item}
                )
            dates.append(day)
        return dates

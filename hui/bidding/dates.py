"""The typed or pasted dates of the rounds."""

import re
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from finance_core import MAX_SEATS
from hui.inputs.numbers import normalize

_DATE = re.compile(r"([0-9]{3,4})[-/.年]([0-9]{1,2})[-/.月]([0-9]{1,2})日?")
_MINGUO_EPOCH = 1911
_LONGEST_GAP_DAYS = 3 * 366


class DateListField(forms.Field):
    """Dates with the year first, earliest first. A three-digit year is a 民國 year."""

    def to_python(self, value: Any) -> list[date]:
        text = re.sub(r" ?([年月]) ?| (日)", r"\1\2", normalize(str(value or "")[: 40 * MAX_SEATS]))
        dates: list[date] = []
        for item in filter(None, re.split(r"[ ,;、]+", text)):
            day = _read(item)
            if dates and not 0 < (day - dates[-1]).days <= _LONGEST_GAP_DAYS:
                raise ValidationError(
                    _("“%(text)s” must come after the date before it, by three years at most.")
                    % {"text": item}
                )
            dates.append(day)
        return dates


def _read(text: str) -> date:
    try:
        if found := _DATE.fullmatch(text):
            year, month, day = map(int, found.groups())
            return date(year + _MINGUO_EPOCH * (year < 1000), month, day)
    except ValueError:
        pass
    raise ValidationError(
        _("“%(text)s” is not a date. Put the year first, as in 2027-01-31.") % {"text": text[:40]}
    )

"""Form fields that take numbers as people type them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, ClassVar
from urllib.parse import urlencode

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hui.inputs.bounds import Bound, check_count, whole, within
from hui.inputs.numbers import MAX_LENGTH, parse_number, parse_rate, shift, split_list


class QueryForm(forms.Form):
    """A form whose query string is a link to share.

    It is always bound: missing fields take `defaults`, and an empty query adds `example` too.
    """

    defaults: ClassVar[dict[str, str]] = {}
    example: ClassVar[dict[str, str]] = {}
    field_of: ClassVar[dict[str, str]] = {}
    """Where a service's name for a term differs from the field's."""

    def __init__(self, query: Mapping[str, Any]) -> None:
        given = {name: query[name] for name in self.base_fields if name in query}
        super().__init__(self.defaults | (given or self.example))

    @property
    def query(self) -> str:
        return urlencode({name: value for name, value in self.data.items() if value})

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.answer()
        except ValidationError as error:
            for name, messages in error.message_dict.items():
                self.add_error(self.field_of.get(name, name), messages[0])

    def answer(self) -> None:
        """Work out the result from valid fields, or raise a ValidationError keyed by field."""


class AmountField(forms.Field):
    """Cleans to a Decimal, or None when blank."""

    input_mode = "decimal"

    def __init__(self, *, min_value: Bound = None, max_value: Bound = None, **options: Any) -> None:
        self.min_value, self.max_value = min_value, max_value
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's number pad has no minus key.
        signed = self.min_value is None or self.min_value < 0
        mode = widget.attrs.get("inputmode", "text" if signed else self.input_mode)
        return {"inputmode": mode, "autocomplete": "off"}

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        return self.read(text) if text else None

    def read(self, text: str) -> Decimal | int:
        return within(parse_number(text), self.min_value, self.max_value)


class CountField(AmountField):
    """Cleans to an int, or None when blank."""

    input_mode = "numeric"

    def read(self, text: str) -> int:
        return whole(Decimal(super().read(text)))


class PercentField(AmountField):
    """Takes `6` or `6%` and cleans to 0.06. Bounds, and a Decimal `initial`, are fractions."""

    def read(self, text: str) -> Decimal:
        rate = parse_rate(text, bare_is_percent=True)
        return within(rate, self.min_value, self.max_value, percent=True)

    def prepare_value(self, value: Any) -> Any:
        return f"{shift(value.normalize(), 2):f}" if isinstance(value, Decimal) else value


class NumberListField(forms.Field):
    """Typed or pasted numbers, each read by `item`. Cleans to a list."""

    def __init__(self, item: AmountField, *, max_items: int, **options: Any) -> None:
        self.item, self.max_items = item, max_items
        super().__init__(**options)

    def to_python(self, value: Any) -> list[Any]:
        text = str(value or "")
        check_count(len(text) // (MAX_LENGTH + 2), self.max_items)
        items = split_list(text)
        check_count(len(items), self.max_items)
        numbers = []
        for position, item in enumerate(items, 1):
            try:
                numbers.append(self.item.read(item))
            except ValidationError as error:
                raise ValidationError(
                    _("Number %(position)d: %(cause)s")
                    % {"position": position, "cause": error.messages[0]}
                ) from None
        return numbers

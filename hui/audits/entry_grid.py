"""The grid that a table is typed into."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from finance_core.schedule import Schedule
from hui.inputs.numbers import normalize
from hui.ui import figures

# Django refuses a form of more than 1,000 fields. Larger tables are pasted or uploaded.
MAX_SIDE = 30
_USUAL_SIDE = 7


@dataclass(frozen=True)
class Typed:
    cells: list[list[str]]
    size_is_wrong: bool = False

    @classmethod
    def of(cls, schedule: Schedule) -> "Typed":
        net = schedule.map_amounts(schedule.net_units, lambda amount: format(amount, "zf"))
        both = (schedule.pay_units > 0) & (schedule.receive_units > 0)
        for row, column in zip(*both.nonzero(), strict=True):
            net[row][column] = (
                f"{schedule.receives[row][column]:f} ({schedule.pays[row][column]:f})"
            )
        return cls(net)

    @property
    def is_empty(self) -> bool:
        return not any(map(any, self.cells))

    @property
    def text(self) -> str:
        """Tab-separated, under headings that leave the reader no doubt where the seats run."""
        header = ["Seat", *[f"Period {number}" for number in range(1, len(self.cells[0]) + 1)]]
        rows = [[f"Seat {number}", *row] for number, row in enumerate(self.cells, 1)]
        return "\n".join("\t".join(row).replace('"', "”") for row in [header, *rows])


class GridWidget(forms.Widget):
    use_fieldset = True
    bad_cell: tuple[int, int] | None = None

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Typed:
        def cell(row: int, column: int) -> str:
            return " ".join(str(data.get(f"{name}-{row}-{column}", "")).split())

        sides = range(1, MAX_SIDE + 1)
        filled = [(row, column) for row in sides for column in sides if cell(row, column)]
        asked = [_side(data.get(f"{name}-{axis}")) for axis in ("seats", "periods")]
        # A smaller size never drops what has been typed.
        seats, periods = (
            max([side or _USUAL_SIDE, *[place[axis] for place in filled]])
            for axis, side in enumerate(asked)
        )
        cells = [[cell(row, column) for column in sides[:periods]] for row in sides[:seats]]
        return Typed(cells, size_is_wrong=None in asked)

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        cells = value.cells if value else [[""] * _USUAL_SIDE] * _USUAL_SIDE
        seats, periods = figures.seat_labels(MAX_SIDE), figures.period_labels(MAX_SIDE)

        def box(row: int, column: int, text: str) -> str:
            fault = ' aria-invalid="true" autofocus' * ((row, column) == self.bad_cell)
            return (
                f'<td><input name="{name}-{row}-{column}" value="{escape(text)}"{fault} '
                f'aria-label="{seats[row - 1]}, {periods[column - 1]}" autocomplete="off">'
            )

        body = "".join(
            f'<tr><th scope="row">{seats[row - 1]}'
            + "".join(box(row, column, text) for column, text in enumerate(texts, 1))
            for row, texts in enumerate(cells, 1)
        )
        context = {
            "name": name,
            "seats": len(cells),
            "periods": periods[: len(cells[0])],
            "body": mark_safe(body),
            "labels": {"seats": seats, "periods": periods},
            "limit": MAX_SIDE,
        }
        return mark_safe(render_to_string("audits/entry_grid.html", context))


class GridField(forms.Field):
    widget = GridWidget

    def validate(self, value: Typed) -> None:
        if value.size_is_wrong:
            raise ValidationError(
                _("The grid takes 2 to %(limit)d seats and periods. Paste a larger table.")
                % {"limit": MAX_SIDE}
            )

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not data.is_empty and (initial is None or initial.cells != data.cells)


def _side(text: object) -> int | None:
    if text is None:
        return 2
    digits = normalize(str(text)[:9])
    return int(digits) if digits.isdecimal() and 2 <= int(digits) <= MAX_SIDE else None

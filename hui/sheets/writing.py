"""Write CSV that Excel opens with Chinese intact, and xlsx with real numbers."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from finance_core.schedule import Schedule
from hui.sheets import _xlsx
from hui.ui import figures

Cell = _xlsx.Cell

_XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Sheet:
    """A table whose first row is its header. Strings stay text, whatever they look like."""

    title: str
    rows: Iterable[Sequence[Cell]]


def download(sheets: Sequence[Sheet], name: str, kind: str) -> HttpResponse:
    """An attachment. `kind` is `xlsx`, or `csv`, which holds the first sheet only."""
    if kind == "csv":
        response = HttpResponse(to_csv(sheets[0]), content_type="text/csv; charset=utf-8")
    elif kind == "xlsx":
        response = HttpResponse(to_xlsx(sheets), content_type=_XLSX_TYPE)
    else:
        raise Http404
    name_attachment(response, f"{name}.{kind}")
    return response


def name_attachment(response: HttpResponse, filename: str) -> None:
    safe = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "-", filename)
    response["Content-Disposition"] = content_disposition_header(True, safe) or "attachment"


def schedule_sheets(schedule: Schedule, seat_labels: Sequence[str] | None = None) -> list[Sheet]:
    """Received minus paid first, since that is what reads back; then each side alone."""
    names = seat_labels or figures.seat_labels(schedule.seats)
    return [
        seat_sheet(_("Received minus paid"), schedule.net, names),
        seat_sheet(_("Payments"), schedule.pays, names),
        seat_sheet(_("Pots"), schedule.receives, names),
    ]


def seat_sheet(title: str, table: Sequence[Sequence[Cell]], names: Sequence[str]) -> Sheet:
    """Seats down and periods across."""
    rows: list[list[Cell]] = [[name, *row] for name, row in zip(names, table, strict=True)]
    return Sheet(title, [[_("Seat"), *figures.period_labels(len(table[0]))], *rows])


def to_csv(sheet: Sheet) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(csv_cell, row) for row in sheet.rows)
    # Without the byte-order mark, Excel assumes the local code page.
    return text.getvalue().encode("utf-8-sig")


def csv_cell(cell: Cell) -> object:
    if isinstance(cell, Decimal):
        return format(cell, "zf")
    if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@＝＋－＠")):
        return "'" + cell
    return cell


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    return _xlsx.workbook((sheet.title, sheet.rows) for sheet in sheets)

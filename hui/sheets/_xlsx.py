"""Write a workbook. XlsxWriter makes everything but the cells, which are joined here as text.

A large association's books run to three million cells, nearly all repeats. Rendering each distinct
value once is several times faster than a library call for every cell.
"""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from html import escape
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

Cell = str | int | float | Decimal | date | None

_DIGITS, _CHARACTERS, _ROWS, _COLUMNS = 15, 32_767, 1_048_576, 16_384  # Excel's limits.
_DAY_ZERO = datetime.combine(date(1899, 12, 30), time())
_HEADING = "heading"
_HEADING_LOOK = {"bold": True, "bottom": 1, "bg_color": "#F0E8D8"}
# What XML cannot hold is written _xHHHH_, and so is the underscore of text that looks like that.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_EMPTY_CELLS = re.compile(rb"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)


@dataclass
class _Column:
    name: str
    width: int = 8
    rendered: dict[str, str] = field(default_factory=dict)


@dataclass
class _Page:
    title: str
    rows: list[bytes] = field(default_factory=list)
    columns: list[_Column] = field(default_factory=list)


def workbook(tables: Iterable[tuple[str, Iterable[Sequence[Cell]]]]) -> bytes:
    """From each sheet's title and rows, the first of which is its header."""
    styles = {_HEADING: 1}
    pages = [_render(title, rows, styles) for title, rows in tables]
    parts = {f"xl/worksheets/sheet{number}.xml": page for number, page in enumerate(pages, 1)}
    file = io.BytesIO()
    with (
        ZipFile(_frame(pages, styles)) as frame,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=2) as archive,
    ):
        for name in frame.namelist():
            with archive.open(name, "w") as part:
                if name in parts:
                    _fill(part, frame.read(name), parts[name])
                else:
                    part.write(frame.read(name))
    return file.getvalue()


def _render(title: str, rows: Iterable[Sequence[Cell]], styles: dict[str, int]) -> _Page:
    page = _Page(title)
    for number, cells in enumerate(rows, 1):
        if number > _ROWS or len(cells) > _COLUMNS:
            raise ValueError(f"{title} is too large for a worksheet")
        while len(page.columns) < len(cells):
            page.columns.append(_Column(xl_col_to_name(len(page.columns))))
        pieces, row = [], str(number)
        for column, cell in zip(page.columns, cells, strict=False):
            if cell is None:
                continue
            # Equal values can differ in kind or in decimal places, but their reprs then differ too.
            key = repr(cell)
            if (ending := column.rendered.get(key)) is None:
                ending = _ending(cell, styles, is_heading=number == 1)
                column.width = max(column.width, _width(cell))
                if number > 1:
                    column.rendered[key] = ending
            pieces.append(f'<c r="{column.name}{row}"{ending}')
        page.rows.append(f'<row r="{row}">{"".join(pieces)}</row>'.encode())
    return page


def _ending(cell: Cell, styles: dict[str, int], *, is_heading: bool) -> str:
    """A cell's element, after its address. A style is numbered when it is first needed."""
    number, pattern = _as_number(cell)
    look = _HEADING if is_heading else pattern
    style = f' s="{styles.setdefault(look, len(styles) + 1)}"' if look else ""
    if number:
        return f"{style}><v>{number}</v></c>"
    text = format(cell, "zf") if isinstance(cell, Decimal) else str(cell)
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_CHARACTERS])
    return f'{style} t="inlineStr"><is><t xml:space="preserve">{escape(text, False)}</t></is></c>'


def _as_number(cell: Cell) -> tuple[str, str]:
    """The digits and the number format. There are no digits where the cell has to be text."""
    if isinstance(cell, datetime):
        return str((cell.replace(tzinfo=None) - _DAY_ZERO) / timedelta(1)), "yyyy-mm-dd hh:mm"
    if isinstance(cell, date):
        return str((datetime.combine(cell, time()) - _DAY_ZERO).days), "yyyy-mm-dd"
    if isinstance(cell, int | float) and math.isfinite(cell):
        return f"{cell:.16G}", ""
    if isinstance(cell, Decimal) and cell.is_finite():
        text = format(cell, "zf")
        # With more digits than this, Excel would drop the last ones.
        if len(text.replace(".", "").strip("-0")) <= _DIGITS:
            places = len(text.partition(".")[2])
            return text, "#,##0." + "0" * places if places else "#,##0"
    return "", ""


def _width(cell: Cell) -> int:
    # A Chinese character is three bytes long and two digits wide.
    text = f"{cell:%Y-%m-%d %H:%M}" if isinstance(cell, datetime) else str(cell)
    return (len(text) + len(text.encode(errors="replace"))) // 2 + len(text) // 3


def _frame(pages: Sequence[_Page], styles: dict[str, int]) -> io.BytesIO:
    """The workbook with its sheets, styles, widths and panes, and no values."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for page in pages:
            sheet = book.add_worksheet(_free_title(book, page.title))
            for index, column in enumerate(page.columns):
                sheet.set_column(index, index, min(column.width, 50) + 2)
            sheet.freeze_panes(1, 1)
        # The library numbers styles in the order of their use, so blanks use them in ours.
        for first in book.worksheets()[:1]:
            for row, look in enumerate(styles):
                style = book.add_format(_HEADING_LOOK if look == _HEADING else {"num_format": look})
                first.write_blank(row, 0, None, style)
    return file


def _fill(part: Any, empty: bytes, page: _Page) -> None:
    before, after = _EMPTY_CELLS.split(empty)
    corner = xl_rowcol_to_cell(max(len(page.rows) - 1, 0), max(len(page.columns) - 1, 0))
    part.write(re.sub(rb'(?<=<dimension ref=")[^"]*', f"A1:{corner}".encode(), before))
    part.write(b"<sheetData>")
    for start in range(0, len(page.rows), 1000):
        part.write(b"".join(page.rows[start : start + 1000]))
    part.write(b"</sheetData>" + after)


def _free_title(book: Any, title: str) -> str:
    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", str(title)).strip()[:26] or "Hui"
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    return f"{name} {len(taken) + 1}" if name.lower() in taken else name

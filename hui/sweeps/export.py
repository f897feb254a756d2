"""A sweep's results as CSV, streamed so that memory stays flat."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _

from hui.sheets.writing import Cell, csv_cell
from hui.sweeps.models import Result, Sweep

_BATCH = 200


def csv_response(sweep: Sweep) -> StreamingHttpResponse:
    """A row for each rule. The curve's columns are headed by their rates, as fractions."""
    header: list[Cell] = [
        _("Rule number"),
        _("Rule name"),
        _("Pot"),
        _("Best rate"),
        _("Least spread"),
        _("At an end of the range"),
        *sweep.curve_rates,
    ]
    # Listed now, so that a slow download holds no cursor open.
    ids = list(sweep.results.values_list("pk", flat=True))
    return StreamingHttpResponse(
        _blocks(sweep, [csv_cell(cell) for cell in header], ids),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="sweep-{sweep.pk}.csv"'},
    )


def _blocks(sweep: Sweep, header: list[object], ids: list[int]) -> Iterator[bytes]:
    yield codecs.BOM_UTF8 + _lines([header])
    for start in range(0, len(ids), _BATCH):
        yield _lines(map(_row, sweep.results.filter(pk__in=ids[start : start + _BATCH])))


def _row(result: Result) -> list[object]:
    return [
        result.number,
        csv_cell(result.name),
        f"{result.pot:.15g}",
        csv_cell(result.best_rate),
        f"{result.least_spread:.8f}",
        int(result.at_end),
        *[f"{spread:.8f}" for spread in result.spreads.tolist()],
    ]


def _lines(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()

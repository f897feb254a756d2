"""A sheet of many rules: each row is a seat, and its first cell names its rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hui.inputs.numbers import split_list
from hui.sheets.reading import CellError, read_rows
from hui.sheets.schedules import MAX_PERIODS, read_schedule

_HEADINGS = {
    "name": ("rule", "name", "會規", "会规", "名稱", "名称"),
    "seat": ("seat", "位次"),
    "family": ("family", "會式", "会式", "類型", "类型"),
    "place": ("place", "地點", "地点", "地區", "地区"),
    "source": ("source", "來源", "来源"),
    "notes": ("notes", "備註", "备注"),
    "months_per_period": ("months", "months per period", "每期月數", "每期月数"),
    "spread_excludes": ("spread excludes", "不計入的位次", "不计入的位次"),
    "sponsor_seats": ("sponsors", "sponsor seats", "會總", "会总"),
}
_FACT_OF = {heading: fact for fact, headings in _HEADINGS.items() for heading in headings}
_LISTS = ("months_per_period", "spread_excludes", "sponsor_seats")
_FAMILIES = {"輪會": "lun", "轮会": "lun", "縮金會": "suojin", "缩金会": "suojin"} | dict.fromkeys(
    ("堆積會", "堆积会"), "duiji"
)


@dataclass(frozen=True)
class Entry:
    """One rule's facts, not yet validated."""

    facts: Any
    warnings: Sequence[str] = ()


def stacked_entries(data: bytes, *, max_bytes: int, max_rules: int) -> Iterator[Entry]:
    rows = read_rows(
        data, max_rows=max_bytes // 20, max_columns=MAX_PERIODS + 20, max_bytes=max_bytes
    )
    top = next((at for at, row in enumerate(rows[:10]) if _fact(row[0]) == "name"), -1)
    facts = {0: "name"}
    if top >= 0:
        facts |= {at: fact for at, heading in enumerate(rows[top]) if (fact := _fact(heading))}
    starts: list[int] = []
    for at in range(top + 1, len(rows)):
        if rows[at][0] and not (starts and rows[at][0] == rows[starts[-1]][0]):
            starts.append(at)
        elif not starts and any(rows[at]):
            raise CellError(at + 1, 1, "", _("The first column must name the rule."))
    if len(starts) > max_rules:
        message = _("One import can have at most %(limit)s rules.")
        raise ValidationError(message % {"limit": f"{max_rules:,}"})
    for start, stop in zip(starts, [*starts[1:], len(rows)], strict=False):
        yield _entry(rows[start:stop], start, facts)


def _fact(heading: str) -> str | None:
    return _FACT_OF.get(heading.lower().replace("_", " "))


def _entry(rows: list[list[str]], offset: int, columns: dict[int, str]) -> Entry:
    # Facts are blanked, not removed, so that a bad cell keeps its column.
    amounts = [["" if at in columns else cell for at, cell in enumerate(row)] for row in rows]
    facts: dict[str, Any] = {
        fact: text
        for at, fact in reversed(columns.items())
        if fact != "seat" and (text := next((row[at] for row in rows if row[at]), ""))
    }
    try:
        reading = read_schedule(amounts, orientation="down")
        facts |= {fact: split_list(facts[fact]) for fact in _LISTS if fact in facts}
    except CellError as error:
        raise CellError(error.row + offset, error.column, error.text, error.problem) from None
    except ValidationError as error:
        raise ValidationError(
            _("“%(name)s”, from row %(row)d: %(remark)s")
            % {"name": rows[0][0][:40], "row": offset + 1, "remark": error.messages[0]}
        ) from None
    if "family" in facts:
        facts["family"] = _FAMILIES.get(facts["family"], facts["family"].lower())
    return Entry(facts | {"net": reading.schedule}, reading.warnings)

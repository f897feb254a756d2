"""Stream the cells out of an xlsx file.

The fast libraries lay a sheet out in memory before its size can be checked, and give an error
cell or an uncalculated formula as a blank, which a payment table would read as nothing to pay.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple
from xml.parsers import expat

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hui.sheets._cells import MAX_CELL_LENGTH, Limits, Table, bad_cell
from hui.sheets._formats import refuse_other_package
from hui.sheets._number_formats import BUILT_IN, shown

UNPACKED_TIMES = 10
_MAX_PARTS = 2_000
MAX_SHEETS = 20
_BYTES_PER_ELEMENT = 5
_MAX_DEPTH = 50
_SPAN = re.compile("([A-Z]{1,3}[0-9]+):([A-Z]{1,3}[0-9]+)")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)

_Attributes = dict[str, str]
_Visitor = Callable[[str, str, _Attributes, str], None]


class StoredSheet(NamedTuple):
    """A sheet that has not been read yet. `read` raises ValidationError."""

    name: str
    is_visible: bool
    read: Callable[[], Table]


def open_workbook(data: bytes, limits: Limits) -> list[StoredSheet]:
    """Every sheet, in order. They share one allowance of unpacked bytes."""
    with _damage_refused():
        workbook = _Workbook(data, limits)
    return [
        StoredSheet(name, visible, partial(workbook.table, name))
        for name, (_part, visible) in workbook.sheets.items()
    ]


def read_workbook(data: bytes, sheet: str | None, limits: Limits) -> Iterator[Table]:
    """The sheet of that name, or each visible sheet in turn."""
    sheets = open_workbook(data, limits)
    wanted = [one for one in sheets if (one.is_visible if sheet is None else one.name == sheet)]
    if sheet is not None and not wanted:
        raise ValidationError(
            _("The workbook has no sheet named “%(name)s”.") % {"name": sheet[:40]}, "sheet"
        )
    for count, one in enumerate(wanted, 1):
        check_sheet_count(count)
        yield one.read()


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise ValidationError(
            _("A workbook can have at most %(limit)d visible sheets.") % {"limit": MAX_SHEETS},
            "too_many",
        )


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise ValidationError(
            _("The file is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."),
            "format",
        ) from None


class _Workbook:
    def __init__(self, data: bytes, limits: Limits) -> None:
        self.limits = limits
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self.archive.infolist()
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        refuse_other_package(self.parts, data[:200])
        # zipfile stops at the declared size, so a false one gains nothing.
        self.bytes_left = UNPACKED_TIMES * limits.size
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > self.bytes_left:
            raise self.too_large()
        self.elements_left = limits.size // _BYTES_PER_ELEMENT
        main = next(
            (part for kind, part in self._links("").values() if kind == "officeDocument"), ""
        )
        links = self._links(main)
        listed = self._elements(main)
        self.from_1904 = any(
            found.get("date1904") in ("1", "true") for _parent, _tag, found in listed
        )
        self.awaits_calculation = any(
            found.get("fullCalcOnLoad") in ("1", "true") for _parent, _tag, found in listed
        )
        self.sheets = {
            found["name"]: (links[found["id"]][1], found.get("state", "visible") == "visible")
            for _parent, tag, found in listed
            if tag == "sheet" and links[found["id"]][0] == "worksheet"
        }
        by_kind = dict(links.values())
        self.strings = self._strings(by_kind["sharedStrings"]) if "sharedStrings" in by_kind else []
        self.patterns = self._patterns(by_kind["styles"]) if "styles" in by_kind else {}

    def table(self, name: str) -> Table:
        sheet = _SheetCells(self)
        with _damage_refused():
            self._walk(self.sheets[name][0], sheet.close, sheet.open)
            return Table(
                sheet.rows(),
                sheet=name[:40],
                merged_down=frozenset(sheet.merged_down),
                hidden_rows=frozenset(sheet.hidden_rows),
            )

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        return {
            found["Id"]: (
                posixpath.basename(found["Type"]),
                posixpath.normpath(posixpath.join(folder, found["Target"])).lstrip("/"),
            )
            for _parent, tag, found in self._elements(
                posixpath.join(folder, "_rels", f"{name}.rels")
            )
            if tag == "Relationship"
        }

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        runs: list[str] = []

        def visit(parent: str, tag: str, _found: _Attributes, text: str) -> None:
            if tag == "t" and parent != "rPh":  # Not the phonetic guide.
                runs.append(text)
            elif tag == "si":
                strings.append(_unescaped(runs))
                runs.clear()

        self._walk(part, visit)
        return strings

    def _patterns(self, part: str) -> dict[str, str]:
        listed = self._elements(part)
        codes = BUILT_IN | {
            found["numFmtId"]: found["formatCode"][:255]
            for parent, _tag, found in listed
            if parent == "numFmts"
        }
        styles = [
            found.get("numFmtId", "") for parent, _tag, found in listed if parent == "cellXfs"
        ]
        return {str(index): codes.get(style, "") for index, style in enumerate(styles)}

    def _elements(self, part: str) -> list[tuple[str, str, _Attributes]]:
        wanted = {"Relationship", "sheet", "workbookPr", "calcPr", "numFmt", "xf"}
        listed = []

        def visit(parent: str, tag: str, found: _Attributes, _text: str) -> None:
            if tag in wanted:
                self.elements_left -= 4  # These are kept, so they cost more.
                listed.append((parent, tag, {key.split(":")[-1]: found[key] for key in found}))

        self._walk(part, visit)
        return listed

    def _walk(
        self, part: str, closed: _Visitor, opened: Callable[[str, _Attributes], None] | None = None
    ) -> None:
        """Call `closed(parent, tag, attributes, text)` at the end of each element."""
        stack: list[tuple[str, _Attributes]] = [("", {})]
        pieces: list[str] = []

        def start(tag: str, found: _Attributes) -> None:
            self.elements_left -= 1
            if self.elements_left < 0 or len(stack) > _MAX_DEPTH:
                raise self.too_large()
            tag = tag.rpartition(":")[2]
            stack.append((tag, found))
            pieces.clear()
            if opened:
                opened(tag, found)

        def end(_tag: str) -> None:
            tag, found = stack.pop()
            closed(stack[-1][0], tag, found, "".join(pieces))
            pieces.clear()

        def refuse(*_declaration: object) -> None:
            raise ValueError("A workbook declares no entities.")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = pieces.append, refuse
        entry = self.parts[part.lower()]
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("Other methods unpack without a bound.")
        self.bytes_left -= entry.file_size
        with self.archive.open(entry) as file:
            while block := file.read(2**19):
                before = self.elements_left
                parser.Parse(block)
                # No honest element is as long as a block.
                if self.bytes_left < 0 or (len(block) == 2**19 and self.elements_left == before):
                    raise self.too_large()
        parser.Parse(b"", True)

    def too_large(self) -> ValidationError:
        return ValidationError(
            _("The workbook unpacks to far more than a table needs. Save the one sheet as CSV."),
            "too_large",
        )


class _SheetCells:
    def __init__(self, workbook: _Workbook) -> None:
        self.workbook = workbook
        self.row = self.column = -1
        self.value: str | None = None
        self.formula: str | None = None
        self.runs: list[str] = []
        self.texts: dict[tuple[int, int], str] = {}
        self.numbers: dict[tuple[int, int], tuple[float, str]] = {}
        self.merged_down: list[tuple[int, int]] = []
        self.hidden_rows: list[int] = []

    def open(self, tag: str, found: _Attributes) -> None:
        if tag == "c":
            self.value = self.formula = None
            self.runs.clear()
            if "r" in found:
                self.row, self.column = _position(found["r"])
            else:
                self.column += 1
        elif tag == "row":
            self.row, self.column = int(found.get("r", self.row + 2)) - 1, -1
            if found.get("hidden") in ("1", "true"):
                self.hidden_rows.append(self.row)
        elif tag == "mergeCell" and (span := _SPAN.fullmatch(found.get("ref", ""))):
            (top, column), (bottom, _right) = _position(span[1]), _position(span[2])
            below = range(top + 1, min(bottom + 1, self.workbook.limits.rows))
            self.workbook.elements_left -= len(below)
            self.merged_down += [(row, column) for row in below]

    def close(self, parent: str, tag: str, found: _Attributes, text: str) -> None:
        if tag == "v":
            self.value = text
        elif tag == "c":
            self._keep(found.get("t", "n"), found.get("s", "0"))
        elif tag == "f":
            self.formula = text
        elif tag == "t" and parent != "rPh":
            self.runs.append(text)

    def _keep(self, kind: str, style: str) -> None:
        if self.row < 0:
            raise ValueError("Rows count from 1.")
        place, text = (self.row, self.column), self.value or ""
        # XlsxWriter stores 0 for a result that it was not given, and asks for a recalculation.
        is_stand_in = self.workbook.awaits_calculation and text == "0"
        if self.formula is not None and (is_stand_in or (not text and kind != "str")):
            problem = _("The formula has no saved result. Open the file and save it again.")
            raise bad_cell(*place, f"={self.formula}", problem)
        if kind == "s" and text:
            text = self.workbook.strings[abs(int(text))]
        elif kind == "inlineStr":
            text = _unescaped(self.runs)
        elif kind == "b":
            text = "TRUE" if text == "1" else "FALSE"
        if not text.strip():
            return
        self.workbook.limits.check_cell(*place, text)
        if kind == "n":
            self.numbers[place] = float(text), self.workbook.patterns.get(style, "")
        else:
            self.texts[place] = text.strip()

    def rows(self) -> list[list[str]]:
        largest = max((abs(number) for number, _pattern in self.numbers.values()), default=0)
        written = {
            cell: shown(*cell, largest, self.workbook.from_1904)
            for cell in set(self.numbers.values())
        }
        cells = self.texts | {place: written[cell] for place, cell in self.numbers.items()}
        height, width = (1 + max((place[axis] for place in cells), default=-1) for axis in (0, 1))
        if height * width > self.workbook.limits.size:
            raise self.workbook.too_large()
        rows = [[""] * width for _row in range(height)]
        for (row, column), text in cells.items():
            rows[row][column] = text
        return rows


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    if not (0 < len(letters) <= 3 and letters.isascii() and letters.isalpha()):
        raise ValueError(reference)
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - 64
    return int(reference[len(letters) :][:9]) - 1, column - 1


def _unescaped(runs: list[str]) -> str:
    def letter(escape: re.Match[str]) -> str:
        code = int(escape[1], 16)
        return chr(code) if code >= 32 and not 0xD800 <= code <= 0xDFFF else " "

    return re.sub("_x([0-9A-Fa-f]{4})_", letter, "".join(runs)[: MAX_CELL_LENGTH + 1])

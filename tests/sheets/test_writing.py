import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl

from hui.sheets.writing import Sheet, download, to_csv, to_xlsx

LONG = Decimal("1234567890123456.78")
ROW = ["=1+1", "0912345678", Decimal("-5.50"), LONG, date(2027, 1, 31), None]


def test_xlsx_keeps_text_as_text_and_every_digit():
    book = openpyxl.load_workbook(
        io.BytesIO(to_xlsx([Sheet("a/b", [["h"], ROW]), Sheet("A:b", [])]))
    )
    assert book.sheetnames == ["a b", "A b 2"]
    assert [(cell.data_type, cell.value) for cell in book.active[2]] == [
        ("s", "=1+1"),
        ("s", "0912345678"),
        ("n", -5.5),
        ("s", str(LONG)),
        ("d", datetime.fromisoformat("2027-01-31")),
    ]


def test_csv_disarms_formulas_but_not_negative_numbers():
    assert (
        to_csv(Sheet("", [ROW])).decode("utf-8-sig")
        == f"'=1+1,0912345678,-5.50,{LONG},2027-01-31,\r\n"
    )


def test_a_name_cannot_break_out_of_its_header():
    header = download([Sheet("", [])], '會"\r\nX: y', "csv")["Content-Disposition"]
    assert header == "attachment; filename*=utf-8''%E6%9C%83---X-%20y.csv"

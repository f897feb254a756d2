from decimal import Decimal

import numpy_financial as npf
import pytest

from finance_core.design.tables import TABLES, book_table, sizes_of


def look_up(table, size, rate):
    return {row.item: float(row.values[0]) for row in book_table(table, [size], [Decimal(rate)])}


@pytest.mark.parametrize(
    ("table", "size", "rate", "printed"),
    [
        ("1", 8, "0.15", {None: 0.098}),
        ("2", 10, "0.12", {None: 0.146}),
        ("3", 7, "0.1", {2: 20.446, 3: 18.249, 7: 11.782, "total": 94.529}),
        ("4", 7, "0.1", {2: 1.874, 3: 1.840, 7: 1.739, "total": 10.807}),
        ("5", 11, "0.14", {None: 1.609}),
        ("6", 7, "0.1", {None: 0.290}),
        (
            "7",
            16,
            "0.04",
            {
                "organizer": 8.994,
                "first": 6.667,
                "second": 6.067,
                "third_heavy": 9.8,
                "step": 0.26667,
            },
        ),
        ("8", 16, "0.01", {"light": 5.732, "heavy": 6.732}),
        ("9", 16, "0.06", {None: 0.343}),
        ("C", 3, "0.2", {None: 6.84}),
    ],
)
def test_the_figures_that_the_book_quotes(table, size, rate, printed):
    found = look_up(table, size, rate)
    assert {item: found[item] for item in printed} == pytest.approx(printed, abs=0.0015)


def test_the_interest_tables_agree_with_numpy_financial():
    expected = [
        npf.fv(0.07, 20, 0, -1),
        npf.fv(0.07, 20, -1, 0),
        npf.pv(0.07, 20, 0, -1),
        npf.pv(0.07, 20, -1),
    ]
    assert [look_up(table, 20, "0.07")[None] for table in "ABDE"] == pytest.approx(expected)


@pytest.mark.parametrize("table", TABLES)
def test_each_table_covers_its_whole_range_and_no_more(table):
    sizes = sizes_of(table)
    rows = book_table(table, [sizes[0], sizes[-1]], [Decimal(0), Decimal(1)])
    assert all(value.is_finite() for row in rows for value in row.values)
    with pytest.raises(ValueError, match="needs sizes"):
        book_table(table, [sizes[0] - 1], [Decimal(0)])

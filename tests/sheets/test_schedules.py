import random
from decimal import Decimal
from itertools import product

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from finance_core.design import FAMILIES, Terms, design
from finance_core.schedule import Schedule
from hui.sheets.schedules import read_schedule
from hui.sheets.writing import schedule_sheets, to_csv, to_xlsx
from tests.sheets.written import HEADINGS, NOTATIONS, RULES, as_text, as_xlsx, net_of, table

SMALL = [[100, -55, -52], [-60, 100, -48], [-40, -45, 100]]
LINES = "100,-55,-52\n-60,100,-48\n-40,-45,100\n"


def refusal(data, **stated):
    with pytest.raises(ValidationError) as caught:
        read_schedule(data, **stated)
    return caught.value


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("headings", HEADINGS)
@pytest.mark.parametrize("notation", NOTATIONS)
def test_every_historical_rule_reads_back(notation, headings, across):
    assert len(RULES) == 51
    for number, net in RULES.items():
        reading = read_schedule(as_text(table(net, notation, headings, across=across)))
        assert (number, net_of(reading), reading.warnings) == (number, net, ())
        assert reading.notation == notation.split()[0]


@pytest.mark.parametrize("language", ["en", "zh-hant", "zh-hans"])
@pytest.mark.parametrize(
    "net",
    [
        RULES[2],
        RULES[42],
        [["1.000", "-1.100"], ["-1.000", "1.100"]],
        [["10", "-1", "-2", "-3"], ["-10", "1", "2", "3"]],
        [["999999999999.000001", "-0.000001"], ["-999999999999.000001", "0.000001"]],
        [["1000000000000.000000", "-123456.123456"], ["-1000000000000.000000", "123456.123456"]],
        [["10", "-10", "0"], ["-10", "10", "0"], ["0", "0", "0"]],
        [["2", "-2", "0"], ["-1", "2", "-1"], ["-1", "0", "1"]],
    ],
)
def test_our_exports_read_back_unchanged(language, net):
    schedule = Schedule.from_net(net)
    with translation.override(language):
        sheets = schedule_sheets(schedule)
    for data in to_csv(sheets[0]), to_xlsx(sheets):
        reading = read_schedule(data)
        assert (reading.schedule, reading.schedule.unit) == (schedule, schedule.unit)
        assert reading.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        "七人會\n\n會額,100\n,首 期,第二期,第三期\n會 首,(100),55,52\n"
        "第二人,60,(100),48\n第三人,40,45,(100)",
        "Rule of 1935\nPot,100,Rate,16\n\n" + LINES + "\nCopied by A. Chen\n",
        "1,2,3\n" + LINES,
        "0,1,2\n" + LINES,
        "1935,1936,1937\n" + LINES,
        "(1),(2),(3)\n" + LINES,
        "一,二,三\n" + LINES,
        "2024-01-05,2024-02-05,2024-03-05\n" + LINES,
        "1,100,-55,-52\n2,-60,100,-48\n3,-40,-45,100",
        "0,1,2,3\n1,100,-55,-52\n2,-60,100,-48\n3,-40,-45,100",
        "No.,Name,1,2,3\n1,Ann,100,-55,-52\n2,Bo,-60,100,-48\n3,Cy,-40,-45,100",
        "Ann,1,100,-55,-52\nBo,2,-60,100,-48\nCy,3,-40,-45,100",
        "會首,100,-55,-52\n2,-60,100,-48\n3,-40,-45,100",
        LINES + "0,0,0",
        LINES + "100,100,100",
        "100,-55,-52,-7\n-60,100,-48,-8\n-40,-45,100,15",
        "100,-55,-52,-7\n-60,100,-48,-8\n-40,-45,100,15\n0,0,0,0",
        "(100),55,52,107\n60,(100),48,108\n40,45,(100),85\n100,100,100,300",
        "(100),55,52,107\n60,(100),48,108\n40,45,(100),85\n100,100,100,",
        ",1,2,3,合計\nA,100,-55,-52,-7\nB,-60,100,-48,-8\nC,-40,-45,100,15\n總 計,0,0,0,0",
        ",Period 1,Period 2,Period 3,At 5%\nA,100,-55,-52,1\nB,-60,100,-48,-8\nC,-40,-45,100,7",
        ",Shares,Period 1,Period 2,Period 3\nA,1,100,-55,-52\nB,1,-60,100,-48\nC,1,-40,-45,100",
        ",1,2,3,Who\nA,100,-55,-52,the host\nB,-60,100,-48,\nC,-40,-45,100,late",
        "\n\n,,100,,-55,-52,,\n\n,,-60,,100,-48\n,,,\n,,-40,,-45,100\n\n",
        "１００，－５５，－５２\n－６０，１００，－４８\n－４０，－４５，１００",
        "NT$100\t-NT$55\t$(52.00)\n60元-\t¥ 100\t(￥48)\n−40\t–45\t+100",
        "100   -55  -52\n -60  100  -48\n -40  -45  100",
        "| | 1 | 2 | 3 |\n|---|--:|--:|--:|\n| A | 100 | -55 | -52 |\n| B | -60 | 100 | -48 |\n"
        "| C | -40 | -45 | 100 |",
        "sep=;\n100;-55;-52\n-60;100;-48\n-40;-45;100",
        LINES.replace("\n", "\r"),
        "100,55,52\n60,100,48\n40,45,100",
        "-100,55,52\n60,-100,48\n40,45,-100",
        "(100),50+5,52\n60,(100),48\n40,45,(100) 免",
        ",Period 1,Period 2,Period 3\n,-,-,-\nA,100,-55,-52\nB,-60,100,-48\nC,-40,-45,100",
        "第三期,第二期,首期,位次\n52,55,(100),會首\n48,(100),60,第二人\n(100),45,40,第三人",
        "Seat 3,-40,-45,100\nOrganizer,100,-55,-52\nSeat 2,-60,100,-48",
        "3,2,1\n-52,-55,100\n-48,100,-60\n100,-45,-40",
        "11月,12月,1月\n" + LINES,
        "100,-60,-40\n-55,100,-45\n-52,-48,100",
    ],
)
def test_one_table_written_in_many_ways(text):
    reading = read_schedule(text)
    assert (net_of(reading), reading.warnings) == (SMALL, ())


@pytest.mark.parametrize(
    "text",
    [
        '(100),66.42,60\n50,"(100), 16.42",40\n50,17.16,(100)',
        "(100),66.42,60\n50,(100), 16.42,40\n50,17.16,(100)",
        "(100)\t66.42\t60\n50\t（100），16.42\t40\n50\t17.16\t(100)",
        "(100) 66.42 60\n50 (100), 16.42 40\n50 17.16 (100)",
        "(100);66,42;60\n50;(100), 16,42;40\n50;17,16;(100)",
        "100\t(66.42)\t(60)\n(50)\t100, (16.42)\t(40)\n(50)\t(17.16)\t100",
    ],
)
def test_a_winner_who_also_pays_keeps_both_amounts(text):
    reading = read_schedule(text)
    assert reading.schedule.pays[1] == (50, Decimal("16.42"), 40)
    assert (reading.schedule.receives[1], reading.warnings) == ((0, 100, 0), ())


def test_a_minus_among_the_books_parentheses_is_a_refund():
    schedule = read_schedule("(100),103,50\n50,(100),50\n50,-3,(100)").schedule
    assert (schedule.pays[2], schedule.receives[2]) == ((50, -3, 0), (0, 0, 100))


@pytest.mark.parametrize(
    ("text", "pot"),
    [
        ('"1,000.5",-900\n"-1,000.5",900', "1000.5"),
        ("14 000,12;-900\n-14\xa0000,12;900", "14000.12"),
        ("1.000.000;-900.000\n-1.000.000;900.000", "1000000"),
        ("1.000\t-600\t-700\n-500\t1.000\t-300\n-500\t-400\t1.000", "1000"),
        ("1,000;-600;-700\n-500;1,000;-300\n-500;-400;1,000", "1000"),
        ("1,000;-0,600;-0,700\n-0,500;1,000;-0,300\n-0,500;-0,400;1,000", "1"),
        ("20,000\t-11,000\n-20,000\t11,000", "20000"),
        ("20,000 -11,000\n-20,000 11,000", "20000"),
        ("20.125,-11.250\n-20.125,11.250", "20.125"),
        ("Rule 1, copied\n1,000\t-550\t-520\n-600\t1,000\t-480\n-400\t-450\t1,000", "1000"),
        ("1萬\t-9千\n-10000\t9000", "10000"),
        ("1,000.5\t-7\n-1 000,5\t7", "1000.5"),
    ],
)
def test_the_table_settles_its_decimal_mark(text, pot):
    reading = read_schedule(text)
    assert (reading.schedule.net[0][0], reading.warnings) == (Decimal(pot), ())


@pytest.mark.parametrize(
    "text", ["20.000;-11.000\n-20.000;11.000", "20.000\t-11.512\n-20.000\t11.512"]
)
def test_an_open_decimal_mark_is_named_and_can_be_stated(text):
    assert "“20.000”" in read_schedule(text).warnings[0]
    stated = read_schedule(text, decimal_mark=",")
    assert (stated.schedule.net[0][0], stated.warnings) == (20000, ())


def test_an_open_orientation_is_named_and_can_be_stated():
    net = [[10, -7, -3], [-6, 10, -4], [-4, -3, 7]]
    assert "leave that open" in read_schedule(net).warnings[0]
    across = read_schedule(net, orientation="across")
    assert (across.schedule.net[0], across.warnings) == ((10, -6, -4), ())


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("100,-55,-52\n-60,1OO,-48\n-40,-45,100", "bad_cell", "Row 2, column 2 (B2) holds “1OO”"),
        ("x,-55,-52\n-60,100,-48\n-40,-45,100", "bad_cell", "Row 1, column 1 (A1) holds “x”"),
        ("T\n\n,1,2\nA,5,-6\nB,-5,six", "bad_cell", "Row 5, column 3 (C5) holds “six”"),
        (LINES + "-4o,-4o,1oo".replace("o", "0x"), "bad_cell", "Row 4, column 1"),
        (",Period 1,Period 2,Period 3\nA,5,-6,?\nB,-5,6,?", "bad_cell", "Row 2, column 4"),
        ("100,-55,-52\n-60,NaN,-48\n-40,-45,100", "bad_cell", "“NaN”"),
        ("100,-55,-52\n-60,1e999,-48\n-40,-45,100", "bad_cell", "“1e999”"),
        ("100\t-55.5\t-52.5\n-60\t100\t-4,75\n-40\t-44.5\t100", "ambiguous", "“-4,75”"),
        ("1,000,-600,-700\n-500,900,-300\n-500,-300,900", "ragged", "Row 1 has 4 cells"),
        ("5,6,7\n3,9,1\n8,2,2", "no_pots", "Pots cannot be told"),
        ("-5,-6,-9\n-3,-9,-1\n-8,-2,-2", "no_pots", "no pots"),
        ("Dear auditor", "no_table", "No table"),
        ("100,-50,-50", "no_table", "No table"),
        (" \n,,\n", "empty", "empty"),
        ('100,-55,-52\n-60,"100,-48\n-40,-45,100', "format", "Row 2"),
    ],
)
def test_a_refusal_names_its_cause(text, code, words):
    error = refusal(text)
    assert error.code == code
    assert words in error.messages[0]


def test_no_spoilt_cell_goes_unremarked():
    chance = random.Random(7)
    for _trial in range(300):
        net = RULES[chance.choice(list(RULES))]
        headings = chance.choice(list(HEADINGS))
        rows = table(net, chance.choice(list(NOTATIONS)), headings, across=chance.random() < 0.5)
        first = headings != "none"
        row, column = chance.randrange(first, len(rows)), chance.randrange(first, len(rows[0]))
        rows[row][column] = chance.choice(["abc", "1O", "#REF!", "3..5"])
        error = refusal(as_text(rows))
        assert (error.row, error.column) == (row + 1, column + 1)


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("notation", ["signed", "book"])
def test_a_slip_is_read_as_written_with_a_warning(notation, across):
    for number, rule in RULES.items():
        net = [list(row) for row in rule]
        net[3][1] -= Decimal("1.5")
        reading = read_schedule(table(net, notation, across=across))
        out = abs(sum(row[1] for row in net))
        assert (number, net_of(reading)) == (number, net)
        assert [warning.split()[1] for warning in reading.warnings] == ["2"]
        assert Decimal(reading.warnings[0].split()[5]) == out


def test_print_rounding_is_no_imbalance():
    thirds = "100,-40,-40,-40\n-33.33,100,-30,-30\n-33.33,-30,100,-30\n-33.3{},-30,-30,100"
    assert read_schedule(thirds.format(3)).warnings == ()
    assert read_schedule(thirds.format(0)).warnings == (
        "Period 1 does not balance: 0.04 more is received than paid.",
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,6,12\n" + LINES, "left out, because the periods balance better without them: 1."),
        ("101,100,-55,-52\n117,-60,100,-48\n104,-40,-45,100", "without them: A."),
        ("3,100,-55,-52\n1,-60,100,-48\n2,-40,-45,100", "“1” does not follow"),
        ("Period 1,Period 2,Period 4\n" + LINES, "“Period 4” does not follow"),
    ],
)
def test_a_judgement_is_a_warning(text, words):
    reading = read_schedule(text)
    assert net_of(reading) == SMALL
    assert words in " ".join(reading.warnings)


def test_two_tables_are_not_silently_one():
    assert "one table" in " ".join(read_schedule(f"{LINES}\n{LINES}").warnings)
    assert refusal(f"a,b,c\n{LINES}\na,b,c\n{LINES}").row == 6


def test_an_empty_period_keeps_its_place():
    text = ",Period 1,Period 2,Period 3\nA,10,,-12\nB,-10,,12"
    assert net_of(read_schedule(text)) == [[10, 0, -12], [-10, 0, 12]]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "big5", "gb18030"]
)
@pytest.mark.parametrize("headings", ["none", "chinese"])
def test_encodings(encoding, headings):
    text = as_text(table(RULES[45], "book", headings), "\t").replace("(", "（").replace(")", "）")
    assert net_of(read_schedule(text.encode(encoding))) == RULES[45]


def test_a_workbook_loses_its_binary_noise():
    rows = [
        [100.1 - 0.1, -55.1, 0.3 - 0.1 - 0.2],
        [-100, 55.1 - 55 + 55, 100.1 - 100],
        [0, 0, -0.1],
    ]
    reading = read_schedule(as_xlsx(rows))
    assert reading.schedule.unit == Decimal("0.1")
    assert reading.schedule == Schedule.from_net(
        [["100", "-55.1", "0"], ["-100", "55.1", "0.1"], ["0", "0", "-0.1"]]
    )


def test_a_workbooks_numbers_are_never_taken_for_thousands():
    reading = read_schedule(as_xlsx([[1.125, "-2,5"], ["-1,125", 2.5]]))
    assert reading.schedule == Schedule.from_net([["1.125", "-2.5"], ["-1.125", "2.5"]])


def test_the_books_notation_after_a_spreadsheet_made_its_pots_negative():
    reading = read_schedule(as_xlsx([[-100, 55, 52], [60, "(110), 10", 48], [40, 45, -100]]))
    assert net_of(reading) == SMALL
    assert reading.schedule.receives[0] == (100, 0, 0)


def test_a_cover_sheet_is_passed_over():
    def arrange(workbook):
        workbook.active.title = "會金表"
        workbook.create_sheet("About", 0).append(["Copied in 1935"])

    reading = read_schedule(as_xlsx(SMALL, arrange))
    assert (net_of(reading), reading.sheet) == (SMALL, "會金表")


def test_notes_say_what_was_read_and_left_out():
    text = ",1,2,3,Total\nA,100,-55,-52,-7\nB,-60,100,-48,-8\nC,-40,-45,100,15\nTotal,0,0,0,0"
    assert read_schedule(text).notes == (
        "Read 3 seats and 3 periods from cells B2 to D4.",
        "Each row is a seat.",
        "Negative amounts are payments.",
        "Rows left out as totals or notes: 5.",
        "Columns left out as totals or notes: E.",
    )


def test_three_hundred_seats_are_the_most():
    def square(size):
        return "\n".join(
            ",".join(str(size - 1 if seat == period else -1) for period in range(size))
            for seat in range(size)
        )

    assert read_schedule(square(300)).schedule.seats == 300
    assert refusal(square(301)).code == refusal(square(400)).code == "too_many"
    assert refusal(b"1," * 3_000_000).code == "too_large"


@pytest.mark.parametrize("family", FAMILIES)
def test_designs_read_back_even_when_most_payments_are_refunds(family):
    for seats, rate in product([3, 4, 9, 30], ["0.001", "0.1", "1"]):
        schedule = design(Terms(family=family, seats=seats, pot=10_000, period_rate=rate)).schedule
        for notation, across in product(["signed", "book"], [False, True]):
            reading = read_schedule(table(schedule.net, notation, across=across))
            assert (reading.schedule.net, reading.warnings) == (schedule.net, ()), (seats, rate)


def test_a_missing_pot_is_an_imbalance_and_not_a_stray_column():
    assert read_schedule(LINES.removeprefix("100")).warnings == (
        "Period 1 does not balance: 100 more is paid than received.",
    )


def test_dates_that_run_backwards_are_noticed():
    text = "2024-03-01,2024-02-01,2024-01-01\n-52,-55,100\n-48,100,-60\n100,-45,-40"
    assert "backwards" in " ".join(read_schedule(text).warnings)


def test_a_small_slip_does_not_turn_thousands_into_decimals():
    reading = read_schedule("20,000\t-11,000\n-19,998\t11,000")
    assert (reading.schedule.net[0][0], len(reading.warnings)) == (20_000, 1)

"""The books' worked examples: the line of the printed answer, our working, and the true figure.

The figures are recomputed from the cash flows, so they differ from the print where it has a slip.
"""

from datetime import date, timedelta
from decimal import Decimal
from math import inf

import numpy as np
import pytest

from finance_core import interest as m


def current_account():
    balances = [0, 1000, 1500, 1800, 2300, 2500, 2000, 1600, 1400, 600, 300, 100]
    days = np.cumsum([0, 10, 15, 3, 9, 5, 8, 6, 4, 10, 5, 15]).tolist()
    *dates, end = (date(1920, 1, 1) + timedelta(day) for day in days)
    entries = zip(dates, np.diff(balances).tolist(), strict=True)
    options = {"basis": "actual/360", "daily_rate_places": 5, "unit": "0.000001"}
    return m.daily_account(entries, end, "0.025", **options).interest


def month_end_deposits():
    dates = [date(1939, month, 1) - timedelta(1) for month in range(1, 8)]
    entries = [(day, 10) for day in dates[:-1]]
    return m.daily_account(entries, dates[-1], "0.07", unit="0.000001").closing


def uneven_prize():
    service = m.bond_service([20_000] * 5, 0.04, prizes=[0, -500, 900, 900, 900])
    return m.solve_amount(0.06, [-100_000, *service.outlays], [0, 1, 1])


def prize_fraction():
    bond = m.lottery_bond(0.05, 5, 0.03, 1e6, "proportional")
    return bond.prizes[2] / bond.redemptions[2]


def savings_rate():
    def amount(rate):
        return m.instalment_savings_amount(rate, 3, 1.29, part_period="simple")

    return m.solve_unknown(amount, 50)


def resold_loan():
    payments = [row.payment for row in m.loan_schedule("0.03", 20, 20_000, "equal_principal")]
    return m.npv(m.VaryingRates([0.05] * 5 + [0.04] * 5), [0, *payments[10:]])


def portfolio_share():
    gain = m.value_at(m.VaryingRates([0.1, 0.2]), [30_000, 10_000], 2) - 40_000
    return m.portfolio_shares(gain, [[10_000, 10_000], [20_000, 0]], [0, 0.5])[0]


def traditional(text):
    return float(m.TraditionalRate.parse(text).rate)


def half_year(yearly):
    return m.effective_rate(yearly, years=0.5)


RATES = [0.035, 0.04, 0.045, 0.05]
NOZAWA = m.TwoRate(0.03, 0.02)
TEN = m.annuity_flows(10, 50_000)
DISCOUNTED = m.effective_rate(0.12, 2, discount=True)
PROJECT = [-1000, 0, 0, 500, 0, 0, 0, 0, 800]

# fmt: off
ADVANCED_INTEREST = [  # 財政商業高等利息計算法
    (237, lambda: 350_000 * (m.Simple(traditional("年利率六釐")).growth(85 / 365) - 1),
     "4890.410959"),
    (243, current_account, "7.791000"),
    (375, lambda: m.one_percent_interest(54_750, 0.04, 114), "693.500000"),
    (446, lambda: m.future_value(m.effective_rate(0.05, 2), 12, present=-8000), "14469.807597"),
    (534, lambda: 365 * (m.solve_unknown(m.CompoundThenSimple(0.07).growth, 2) - 10), "87.071189"),
    (652, lambda: m.solve_rate(40, present=-700, future=15_000), "0.079629718"),
    (894, lambda: m.annuity_value(traditional("年息一分五釐"), 20, 3600, due=True), "25913.632301"),
    (960, lambda: m.annuity_value(0.06, 10, 2000, deferred=10), "8219.668334"),
    (986, lambda: m.annuity_value(0.06, 10, 2000, deferred=10, due=True), "8712.848434"),
    (1140, lambda: m.annuity_value(0.055, inf, 400, deferred=3), "6193.553921"),
    (1048, lambda: m.instalment_savings_amount(0.042, 3, part_period="simple"), "38.4085716"),
    (1204, lambda: m.level_payment(0.08, 5, -1000), "250.456455"),
    (1219, lambda: m.loan_schedule("0.08", 5, 1000)[-1].payment, "250.440000"),
    (1263, lambda: 1000 / m.annuity_value(0.07, 5, step=1), "85.129116"),
    (1290, lambda: 10_000 / m.npv(0.08, m.annuity_flows(8, deferred=2, step=1, changes=3)),
     "658.973069"),
    (1381, lambda: m.effective_rate(0.06, 365), "0.061831311"),
    (1443, lambda: m.bond_price(0.03, 14, 0.025), "94.351963"),
    (1453, lambda: m.bond_price(m.effective_rate(0.06, 2), 7, 0.05), "93.934621"),
    (1599, lambda: m.flows_price(0.025, m.bond_service([0] * 10 + [5000] * 20, 0.03).outlays),
     "107821.771338"),
    (1836, lambda: m.first_outlay(0.04, 5, 100_000, step=1000), "20541.100536"),
    (1973, lambda: m.lottery_bond(0.06, 5, 0.04, 100_000, "level").prizes[0], "1246.546681"),
    (2019, uneven_prize, "1938.936690"),
    (2154, lambda: m.lottery_bond(0.05, 5, 0.03, 1e6, "falling", fall=1800).prizes[0],
     "16113.855308"),
    (2230, prize_fraction, "0.063205001"),
    (2482, lambda: m.bond_yield(95, 25, 0.06), "0.064063628"),
    (2562, savings_rate, "0.047901106"),
    (2853, lambda: m.interpolate(RATES, [1.67535, 1.80094, 1.93528, 2.07893], 0.0435, 4),
     "1.89402593"),
    (3154, lambda: m.inverse_interpolate(RATES, [2.1315, 2.3699, 2.6337, 2.9253], 2.45, 4),
     "0.041572234"),
    (3653, lambda: m.flows_yield(940, m.bond_service([0] * 4 + [200, 300, 500], 0.05).outlays),
     "0.061814673"),
]
BANK_INTEREST = [  # 銀行利息計算法
    (404, lambda: m.annuity_value(0.025, 10, 25, frequency=2, at=10), "563.648533"),
    (504, lambda: m.annuity_value(0.03, 20, 1000, frequency=0.5), "7328.805350"),
    (857, lambda: m.annuity_value(0.03, 20, 250, frequency=2, due=True), "7605.696755"),
    (937, lambda: m.annuity_value(0.07, 20, 100, frequency=12, deferred=15), "4753.734866"),
    (1439, lambda: m.solve_rate(10, -500, future=6250), "0.048668530"),
    (1828, lambda: m.principal_part(0.06, 6, 2600, 5), "470.579240"),
    (2112, lambda: m.annuity_value(0.05, inf, 500, due=True), "10500.000000"),
    (2179, lambda: m.continuous_annuity_value(0.05, 5, 100), "443.683347"),
    (2289, lambda: m.equivalent_cost(0.05, 7, 2, 15) - 2, "1.587621"),
    (2547, lambda: m.instalment_savings_amount(0.08, 8, part_period="simple"), "134.002621219"),
    (2910, lambda: 10_000 / m.instalment_savings_amount(0.08, 8, per_year=1), "864.208565"),
    (2955, month_end_deposits, "61.217808"),
    (3228, lambda: 1000 / m.drawdown_principal(0.0825, 9), "13.0766749"),
    (3285, lambda: 1000 / m.drawdown_principal(0.06, 2, per_year=4, part_period="simple"),
     "133.512181"),
    (3534, lambda: 10 / m.interest_only_payment(0.0875), "1396.220425"),
    (3833, lambda: m.education_deposit(0.1, [250] * 8, 18, "a"), "2.867438"),
    (4072, lambda: m.education_deposit(0.1, m.SCHOOL_FEES, 4, "c"), "863.045635"),
    (4884, lambda: m.interpolate([4, 5, 6, 7], [245, 450, 749, 1160], 5.3, 4), "529.011000"),
]
PERIODIC_INTEREST = [  # 定期払利息の新拡張
    (161, lambda: 100_000 * m.TwoRate(0.035, half_year(0.06)).growth(10), "140042.923825"),
    (171, lambda: 100_000 * m.TwoRate(0.035, 0).growth(10), "135000.000000"),
    (197, lambda: m.npv(m.TwoRate(0.08, 0.065), [200_000], times=[5]), "137410.648223"),
    (334, lambda: m.value_at(m.TwoRate(0.03, half_year(0.04)), TEN, 10), "571191.228701"),
    (360, lambda: m.npv(NOZAWA, TEN), "428232.879811"),
    (369, lambda: m.npv(m.Simple(0.03), TEN), "431555.571539"),
    (496, lambda: 2 * m.solve_amount(m.TwoRate(0.045, 0.045), [-500_000], m.annuity_flows(10)),
     "126378.821742"),
    (512, lambda: 800_000 / m.value_at(m.TwoRate(0.035, half_year(0.055)), m.annuity_flows(10), 10),
     "68407.9631502"),
    (680, lambda: m.book_value(700_000, 70_000, 14, 6), "430000.000000"),
    (686, lambda: m.depreciation_schedule(700_000, 70_000, 14, "sum_of_digits")[5].charge,
     "54000.000000"),
    (708, lambda: m.two_rate_bond_price(0.0415, 0, 20, 0.041), "99.4535519126"),
    (712, lambda: m.two_rate_bond_price(0.0415, 0.0415, 20, 0.041), "99.3294207478"),
    (947, lambda: m.npv(NOZAWA, m.annuity_flows(10, 50_000, due=True)), "440596.210621"),
    (963, lambda: m.npv(NOZAWA, m.annuity_flows(10, 50_000, deferred=4)), "383049.204972"),
    (991, lambda: m.annuity_value(0.06, 5, 50_000, growth=0.1), "254333.449978"),
    (999, lambda: m.npv(m.TwoRate(0.06, 0.04), m.annuity_flows(5, 50_000, step=-5000)),
     "171487.491871"),
    (1275, lambda: m.npv(m.TwoRateDiscount(0.06, -0.06), m.annuity_flows(10, 15_000)),
     "108425.448188"),
    (1281, lambda: m.continuous_annuity_value(DISCOUNTED, 5, 30_000), "111850.151639"),
    (1301, lambda: m.continuous_annuity_value(m.effective_rate(0.12, inf), 5, 30_000),
     "112797.090976"),
]
COMPOUND_MATHEMATICS = [  # 精算數學·複利數學
    (377, lambda: m.nominal_rate(0.08, 4, discount=True), "0.0762253914897"),
    (530, lambda: m.solve_amount(0.06, [-1000, -4000, 10_000, 0], [0, 0, 0, -1],
                                 times=[1, 3, 7, 8]), "3743.46743061"),
    (581, lambda: 80 * m.year_fraction("2010-03-01", "2010-11-15", "actual/360"), "57.5555555556"),
    (643, lambda: m.equated_time(0.05, [200, 400, 300, 600], times=[1, 3, 5, 8]), "4.96718074752"),
    (697, lambda: m.irr([-500, -300, -150, 0, 1300]), "0.0968396068861"),
    (959, lambda: m.annuity_value(0.065, inf, m.level_payment(0.065, inf, -100_000, due=True),
                                  due=True, deferred=20), "28379.7028921"),
    (1001, lambda: m.final_payment(0.07, 50_000, 10_000).fractional, "3591.69754209"),
    (1111, lambda: m.value_at(m.VaryingRates([0.06] * 4 + [0.1] * 6), [1000] * 10, 10),
     "16702.0640413"),
    (1123, lambda: 80_000 / m.annuity_value(0.1098, 10, frequency=12, due=True), "1068.52134062"),
    (1361, lambda: m.annuity_value(0.04, 5, step=1)
     + m.annuity_value(0.04, 4, 4, step=-1, deferred=5), "20.6114709496"),
    (1461, lambda: m.annuity_value(0.08, 5, 1000, frequency=4, step=1000, at=5), "238253.238965"),
    (1635, lambda: m.reinvested_yield([-10_000] + [m.level_payment(0.09, 3, -10_000)] * 3, 0.06),
     "0.0794236538"),
    (1739, lambda: m.dollar_weighted_return(10_000, 5000, [-2500], [0.5]), "-0.289232417296"),
    (1825, lambda: m.time_weighted_return([100, 112, 125, 100], [0, 30, -42]), "0.187849991515"),
    (1841, portfolio_share, "4971.42857143"),
    (1924, lambda: m.npv(0.04, PROJECT), "29.050343337"),
    (1936, lambda: m.irr(PROJECT), "0.0451252117337"),
    (2054, lambda: m.loan_balance(0.005, 120, 100_000, 50), "65434.8372196"),
    (2066, lambda: m.value_at(0.08, [8000] * 5 + [20_000] * 5, 5.5, times=range(6, 16)),
     "89674.2710331"),
    (2262, lambda: 0.05 * m.annuity_value(0.05, 6, 1600, step=-100), "346.215396637"),
    (2278, resold_loan, "9191.46511431"),
    (2426, lambda: m.sinking_fund_schedule(0, "0.02", 8, 2000, deposit_every=2,
                                           unit="1e-7")[1].deposit, "470.6995885"),
    (2484, lambda: m.solve_amount(0.04, m.annuity_flows(30, 0, step=100, changes=19)
                                  - 100_000 * (np.arange(31) == 30), m.annuity_flows(30)),
     "731.0970786"),
]
# fmt: on

BOOKS = {
    "advanced": ADVANCED_INTEREST,
    "bank": BANK_INTEREST,
    "periodic": PERIODIC_INTEREST,
    "compound": COMPOUND_MATHEMATICS,
}


@pytest.mark.parametrize(
    ("working", "figure"),
    [
        pytest.param(working, figure, id=f"{book}-{line}")
        for book, examples in BOOKS.items()
        for line, working, figure in examples
    ],
)
def test_the_answer_agrees_to_the_last_place(working, figure):
    half_a_place = 0.5001 * 10.0 ** Decimal(figure).as_tuple().exponent
    assert float(working()) == pytest.approx(float(figure), abs=half_a_place, rel=0)

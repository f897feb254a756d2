"""The worked examples of 楊西孟's book, recomputed in exact fractions to three places."""

from decimal import Decimal

import pytest

from finance_core.design import Terms, annual_rate_from_market, design

SPONSORED = {"sponsors": [3, 5, 7], "sponsor_relief": ["all", 2]}


def designed(family, seats, pot, rate, **more):
    return design(
        Terms(family=family, seats=seats, pot=pot, period_rate=rate, **{"unit": "0.000001", **more})
    )


def near(actual, expected):
    assert list(map(float, actual)) == pytest.approx(expected, abs=0.00051)


def test_lun_with_a_waiver():
    result = designed("lun", 5, 100, "0.16", waiver=50)
    near([row[0] for row in result.schedule.pays[1:]], [33.618, 28.418, 24.249, 20.866])
    near([result.schedule.receives[0][0], result.max_banquet], [107.151, 13.164])


def test_lun_evened():
    schedule = designed(
        "lun", 5, 100, "0.16", waiver=50, even_first_pot=True, unit="0.001"
    ).schedule
    assert schedule.receives[0][0] == 100
    near(schedule.pays[1][:2], [26.467, 0])
    assert {round(paid, 2) for paid in schedule.pays[1][2:]} == {Decimal("37.31")}


def test_lun_base_amounts():
    schedule = designed("lun", 7, 100, "0.1").schedule
    near([row[0] for row in schedule.pays[1:]], [20.447, 18.249, 16.319, 14.619, 13.115, 11.782])
    near([schedule.receives[0][0]], [94.530])


def test_lun_of_eleven():
    result = designed("lun", 11, 200, "0.14", waiver=100)
    pays, receives = result.schedule.pays, result.schedule.receives
    near(
        [pays[1][0], pays[10][0], receives[0][0], result.max_banquet],
        [34.733, 10.754, 203.341, 16.087],
    )


def test_suojin_a_of_five():
    pays = designed("suojin_a", 5, 100, "0.14", waiver=50).schedule.pays
    near(pays[0][1:], [17.160] * 4)
    near(pays[4][1:], [20.710, 17.210, 13.710, 10.210])
    near(pays[1][2:], [31.210, 27.710, 24.210])


def test_suojin_a_below_the_going_rate():
    result = designed("suojin_a", 16, 200, "0.06", waiver=80)
    pays = result.schedule.pays
    near(
        [pays[0][1], pays[15][1], pays[1][2], result.gains(Decimal("0.07"))[0]],
        [12.356, 12.510, 23.710, 87.467],
    )


def test_suojin_a_with_sponsors():
    result = designed("suojin_a", 16, 100, "0.04", waiver=25, **SPONSORED)
    near(result.schedule.pays[15][:3], [8.333, 6.717, 5.950])
    near(result.gains(Decimal("0.07"))[:7:2], [38.562, 17.376, 12.638, 8.500])


def test_suojin_b_of_five():
    pays = designed("suojin_b", 5, 100, "0.12").schedule.pays
    near([pays[4][1], pays[1][2], *pays[0][1:]], [12.693, 24.693, 49.230, 37.230, 25.230, 13.230])


def test_suojin_b_ends_by_refunding_the_organizer():
    pays = designed("suojin_b", 16, 300, "0.015", waiver=100).schedule.pays
    near([pays[15][1], pays[1][2], pays[0][1], pays[0][15]], [16.984, 21.484, 45.239, -17.761])


def test_suojin_b_with_sponsors():
    result = designed("suojin_b", 16, 100, "0.01", waiver=50, **SPONSORED)
    near(result.gains(Decimal("0.02"))[:7:2], [51.306, 10.435, 8.568, 6.775])


def test_duiji_and_its_default_offset():
    result = designed("duiji", 5, 100, "0.1")
    pays, receives = result.schedule.pays, result.schedule.receives
    assert result.growth_offset == Decimal("4.5")
    near([result.growth_offset_bounds[0], pays[4][1], pays[1][2]], [4.459, 22.412, 29.153])
    near([receives[seat][seat] for seat in range(5)], [100, 100, 105.5, 111.55, 118.205])


def test_the_market_rule_of_thumb():
    near(map(annual_rate_from_market, [0.2, 0.3]), [0.149, 0.231])


def test_a_cost_per_meeting_is_the_inverse_of_the_banquet_ceiling():
    result = designed("lun", 5, 100, "0.16", banquet_cost="13.164")
    assert float(result.waiver) == pytest.approx(50, abs=0.002)
    near([result.max_banquet], [13.164])


def test_surcharges_stand_apart_from_base_amounts():
    result = designed("lun", 7, 100, "0.1", waiver=50, unit="0.001")
    base = result.schedule.pay_units - result.surcharge_units
    assert result.surcharge_units[[1, 2, 6], 0].tolist() == [1874, 1840, 1739]
    assert (
        abs(base - designed("lun", 7, 100, "0.1", unit="0.001").schedule.pay_units)[1:].max() <= 1
    )

from decimal import Decimal

import numpy as np
import numpy_financial as npf
import pytest

from finance_core.schedule import Schedule, ScheduleError

NET = [["30", "-7", "-6.2"], ["-30", "7", "6.25"]]


def test_gains_agree_with_numpy_financial():
    schedule = Schedule.from_net(NET)
    expected = [npf.npv(0.16, list(map(float, row))) for row in NET]
    assert schedule.gains(0.16) == pytest.approx(expected)
    assert list(map(float, schedule.exact_gains(Decimal("0.16")))) == pytest.approx(expected)


def test_gains_on_irregular_dates():
    assert Schedule.from_net([[100, -110]]).gains(0.21, times=[0, 0.5]) == pytest.approx([0])


def test_amounts_beyond_int64_stay_exact():
    large = "123456789012345678901234567890.123456"
    schedule = Schedule.from_net([[large], [large]])
    assert str(schedule.net[0][0]) == large
    assert str(schedule.imbalances[0]) == "246913578024691357802469135780.246912"


def test_it_cannot_be_changed_even_through_its_source():
    source = np.ones((1, 1), dtype=int)
    schedule = Schedule(source, source, Decimal(1))
    source[0, 0] = 5
    assert schedule.pays == ((1,),)
    with pytest.raises(ValueError, match="read-only"):
        schedule.pay_units[0, 0] = 2


def test_equality_ignores_the_unit():
    assert len({Schedule.from_net([["1.50"]]), Schedule.from_net([["1.5"]], Decimal("0.5"))}) == 1
    assert Schedule.from_net([[1]]) != Schedule.from_amounts([[1]], [[2]])


@pytest.mark.parametrize("net", [[], [[]], [[1], [1, 2]], [["NaN"]], [["x"]], [["1e999"]]])
def test_what_is_no_schedule(net):
    with pytest.raises(ScheduleError):
        Schedule.from_net(net)


def test_floats_and_part_units_are_not_cash():
    with pytest.raises(ScheduleError, match="integers"):
        Schedule(np.ones((1, 1)), np.ones((1, 1)), Decimal(1))
    with pytest.raises(ScheduleError, match="multiple"):
        Schedule.from_net([["1.5"]], Decimal(1))

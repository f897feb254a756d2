import numpy as np
import pytest

from finance_core import interest as m

XS = np.array([0, 1, 2.5, 3, 4, 6, 7])


@pytest.mark.parametrize("points", [2, 3, 4, 5, 6])
def test_a_polynomial_is_recovered_and_inverted(points):
    curve, at = np.polynomial.Polynomial([-1] * points), np.linspace(0, 7, 15)
    assert m.interpolate(XS[::-1], curve(XS[::-1]), at, points) == pytest.approx(curve(at))
    assert m.inverse_interpolate(XS, curve(XS), curve(at), points) == pytest.approx(at)


def test_the_printed_three_point_yield():
    rates, prices = [0.0625, 0.065, 0.0675], [96.879, 93.901, 91.059]
    assert round(m.inverse_interpolate(rates, prices, 95), 5) == 0.06408
    assert round(m.inverse_interpolate(rates, prices, 95, 3, rounds=1), 5) == 0.06406


def test_four_points_start_one_row_early():
    expected = np.polyval(np.polyfit(XS[1:5], np.exp(XS[1:5]), 3), 2.7)
    assert m.interpolate(XS, np.exp(XS), 2.7, 4) == pytest.approx(expected)


def test_nothing_is_read_beyond_the_table_or_from_a_turning_one():
    with pytest.raises(m.InterestError):
        m.interpolate([1, 2], [1, 4], 3)
    with pytest.raises(m.NoSolutionError):
        m.inverse_interpolate([1, 2], [1, 4], 5)
    with pytest.raises(m.MultipleSolutionsError):
        m.inverse_interpolate([1, 2, 3], [1, 4, 1], 2)

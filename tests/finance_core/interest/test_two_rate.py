import pytest

from finance_core import interest as m


@pytest.mark.parametrize("method", ["straight_line", "sum_of_digits", "declining_balance"])
def test_depreciation_ends_on_the_salvage_value(method):
    rows = m.depreciation_schedule(1000, 70, 7, method)
    assert sum(row.charge for row in rows) == 930
    values = m.book_value(1000, 70, 7, range(1, 8), method)
    assert [float(row.book_value) for row in rows] == pytest.approx(values, abs=0.005)


def test_depreciation_is_the_two_rate_model_at_a_negative_rate():
    assert m.book_value(100, 20, 4, 3) == pytest.approx(100 * m.TwoRate(-0.2, 0).growth(3))
    declining = m.book_value(100, 25, 2, 1, "declining_balance")
    assert declining == pytest.approx(100 * m.TwoRate(-0.5, -0.5).growth(1))
    with pytest.raises(m.InterestError):
        m.book_value(100, 0, 2, 1, "declining_balance")


def test_hoskolds_price_is_rebuilt_by_the_fund():
    price = m.hoskold_value(0.1, 0.04, 10, 1000)
    assert m.future_value(0.04, 10, 0.1 * price - 1000) == pytest.approx(price)
    assert m.hoskold_value([0, 0.1], [0, 0.1], 10) == pytest.approx(m.annuity_value([0, 0.1], 10))

from datetime import date

import numpy as np
import numpy_financial as npf
import pytest
import pyxirr

from finance_core import interest as m

FLOWS = [-1000, 300, -100, 450, 700]


def test_irr_and_mirr_match_both_peers():
    for peer in (npf, pyxirr):
        assert m.irr(FLOWS) == pytest.approx(peer.irr(FLOWS))
        found = m.reinvested_yield(FLOWS, 0.03, finance=0.08)
        assert found == pytest.approx(peer.mirr(FLOWS, 0.08, 0.03))
    assert m.irr([[[-1, 2]], [[-1, 3]]]) == pytest.approx(np.array([[1], [2]]))


def test_dated_flows_match_pyxirr():
    dates = [date(2020 + k, 1 + 2 * k, 5 + k) for k in range(5)]
    times = m.dated_times(dates)
    assert m.irr(FLOWS, times=times) == pytest.approx(pyxirr.xirr(dates, FLOWS))
    assert m.npv(0.1, FLOWS, times=times) == pytest.approx(pyxirr.xnpv(0.1, dates, FLOWS))
    assert m.dated_times(dates[::-1]).tolist() == times[::-1].tolist()


def test_irr_names_what_it_cannot_choose():
    with pytest.raises(m.MultipleSolutionsError):
        m.irr([-100, 230, -132])
    with pytest.raises(m.NoSolutionError):
        m.irr([1, 1])


@pytest.mark.parametrize(("method", "exposure"), [("simple", 1300), ("midpoint", 1200)])
def test_approximate_dollar_weighting(method, exposure):
    found = m.dollar_weighted_return(1000, 1500, [400], [0.25], method)
    assert found == pytest.approx(100 / exposure)


def test_time_weighting_passes_over_an_empty_spell():
    assert m.time_weighted_return([100, 110, 0, 55], [0, -110, 50]) == pytest.approx(0.21)
    with pytest.raises(m.NoSolutionError):
        m.time_weighted_return([100, 110], [-100])


def test_the_printed_investment_year_example():
    portfolio = [0.081, 0.0835, 0.086, 0.0885, 0.091, 0.0935]
    rates = m.investment_year_rates([0.09, 0.09, 0.091, 0.091, 0.092], [0] * 2 + portfolio)
    assert 20_000 * rates.growth(7) == pytest.approx(36_678.23, abs=0.005)


def test_staged_dividends_equal_their_long_sum():
    dividends = [1, 2, *(3 * 1.04 ** np.arange(900))]
    assert m.dividend_value(0.1, [1, 2, 3], 0.04) == pytest.approx(m.dividend_value(0.1, dividends))


@pytest.mark.parametrize("order", [1, 2, 3])
def test_each_refinement_has_its_order_of_convergence(order):
    root = m.irr(FLOWS)
    errors = m.refine_yield(FLOWS, [root + 0.002, root + 0.001], order) - root
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order + 1, abs=0.05)

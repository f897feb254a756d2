from itertools import product
from math import inf

import mpmath
import numpy as np
import pytest

from finance_core import interest as m

RATES = [-0.3, -1e-10, 0, 1e-14, 1e-5, 0.03, 0.25, 2]


@pytest.mark.parametrize("rate", RATES)
def test_closed_forms_equal_the_sum_of_the_payments(rate):
    options = product([0.5, 1, 12], [False, True], [0, -0.5], [0, 0.03], [1, 5, 12])
    for frequency, due, step, growth, every in options:
        places = np.arange(8 * frequency)
        amounts = (100 + places // every * step) * (1 + growth) ** (places // every)
        expected = amounts @ (1 + rate) ** (3 - 1.5 - (places + (not due)) / frequency)
        shape = {"due": due, "step": step, "growth": growth, "change_every": every}
        found = m.annuity_value(rate, 8, 100, frequency=frequency, deferred=1.5, at=3, **shape)
        assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("rate", RATES)
def test_continuous_annuities_equal_their_integrals(rate):
    def flow(time):
        return (5 + 2 * time) * 1.03**time

    expected = float(mpmath.quad(lambda t: flow(t) * (1 + rate) ** -t, [0, 7]))
    found = m.continuous_annuity_value(rate, 7, 5, step=2, growth=0.03)
    assert found == pytest.approx(expected, rel=1e-12)
    assert m.stream_value(rate, flow, 7) == pytest.approx(expected, rel=1e-10)


def test_perpetuities():
    assert m.annuity_value(0.05, inf, 3, step=2) == pytest.approx(3 / 0.05 + 2 / 0.05**2)
    assert m.annuity_value(0.05, inf, growth=0.03) == pytest.approx(50)
    assert m.annuity_value(0.1, inf, frequency=0.5) == pytest.approx(1 / 0.21)
    assert m.annuity_value(0.05, inf, frequency=4, step=1, change_every=4) == pytest.approx(
        m.annuity_value(0.05, 2000, frequency=4, step=1, change_every=4)
    )
    assert m.continuous_annuity_value(np.e - 1, inf, 2, step=3) == pytest.approx(5)
    assert m.stream_value(np.e**0.01 - 1, lambda _: 1, 5000) == pytest.approx(100)


@pytest.mark.parametrize("value", [m.annuity_value, m.continuous_annuity_value])
@pytest.mark.parametrize(("rate", "growth"), [(0, 0), (-0.01, 0), (0.05, 0.05), (0.05, 0.06)])
def test_a_perpetuity_that_outgrows_its_rate_has_no_value(value, rate, growth):
    with pytest.raises(m.NoSolutionError):
        value(rate, inf, growth=growth)


def test_fractional_terms():
    assert m.annuity_value(0.1, 2.5) == pytest.approx((1 - 1.1**-2.5) / 0.1)
    linear = m.annuity_value(0.1, 2.5, linear_fraction=True)
    assert linear == pytest.approx(m.npv(0.1, [0, 1, 1, 0.5]))


@pytest.mark.parametrize("rate", [-0.02, 0, 0.07])
def test_each_final_payment_clears_the_loan(rate):
    end = m.final_payment(rate, 530, 100)
    whole = int(end.full_payments)
    for amount, wait in [(end.balloon, 0), (end.fractional, end.fraction), (end.drop, 1)]:
        times = [*range(1, whole + 1), whole + wait]
        assert m.npv(rate, [100] * whole + [amount], times=times) == pytest.approx(530)


def test_an_exact_term_leaves_no_final_payment():
    terms = np.arange(1, 60)
    end = m.final_payment(0.07, m.annuity_value(0.07, terms), 1)
    assert (end.full_payments == terms).all()
    assert not end.drop.any()


def test_capitalised_cost_pays_for_every_renewal():
    flows = np.full(2000, 3.0)
    flows[::7] += 90
    flows[0] = 100
    assert m.capitalised_cost(0.05, 7, 100, salvage=10, upkeep=3) == pytest.approx(
        m.npv(0.05, flows)
    )
    longer = m.equivalent_cost(0.05, 7, 100, 15)
    assert m.capitalised_cost(0.05, 15, longer) == pytest.approx(m.capitalised_cost(0.05, 7, 100))
    with pytest.raises(m.NoSolutionError):
        m.capitalised_cost(0, 7, 100)

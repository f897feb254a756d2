from math import inf

import numpy as np
import numpy_financial as npf
import pytest
import pyxirr

from finance_core import interest as m

FLOWS = [-1000, 300, 0, 450, 500]


@pytest.mark.parametrize("rate", [-0.4, 0, 0.07])
def test_npv_matches_both_peers(rate):
    assert m.npv(rate, FLOWS) == pytest.approx(npf.npv(rate, FLOWS))
    assert m.npv(rate, FLOWS) == pytest.approx(pyxirr.npv(rate, FLOWS))


@pytest.mark.parametrize(
    "make",
    [
        m.Compound,
        m.Simple,
        m.SimpleDiscount,
        m.CompoundThenSimple,
        lambda rate: m.TwoRate(rate, 0.02),
        lambda rate: m.TwoRateDiscount(rate, -0.02),
        lambda rate: m.VaryingRates(np.multiply.outer(rate, [1, 2, 1, 0])),
        lambda rate: m.SpotRates(np.multiply.outer(rate, [1, 2, 1, 0])),
    ],
)
def test_every_accumulation_broadcasts_by_the_same_rule(make):
    rates, table = np.array([0, 0.05, -0.1]), np.array([FLOWS, FLOWS[::-1]])
    expected = [[m.value_at(make(rate), flows, 1.5) for rate in rates] for flows in table]
    assert m.value_at(make(rates), table[:, None], 1.5) == pytest.approx(np.array(expected))
    assert expected[0][0] == pytest.approx(sum(FLOWS), rel=1e-12)


def test_the_two_rate_model_contains_simple_and_compound():
    times = [0, 1, 2.5, 8]
    for ours, theirs in [
        (m.TwoRate(0.1, 0), m.Simple(0.1)),
        (m.TwoRate(0.1, 0.1), m.Compound(0.1)),
        (m.TwoRateDiscount(0.1, 0), m.SimpleDiscount(0.1)),
        (m.TwoRateDiscount(0.2, -0.2), m.Compound(0.25)),
    ]:
        assert ours.growth(times) == pytest.approx(theirs.growth(times))


def test_rates_that_vary():
    assert m.VaryingRates([0.21, 0.44]).growth(1.5, 0.5) == pytest.approx(1.1 * 1.2)
    assert m.npv(m.SpotRates([0.1, 0.2]), [1, 1.1, 1.44]) == pytest.approx(3)
    assert m.value_at(m.Force(lambda t: 0.02 * t), [1, 1], 3) == pytest.approx(
        np.exp(0.09) + np.exp(0.08)
    )
    assert m.CompoundThenSimple(0.25, discount=True).growth(0, 1.5) == pytest.approx(0.8 * 0.9)


@pytest.mark.parametrize("compounding", [0.5, 1, 12, inf])
@pytest.mark.parametrize("discount", [False, True])
def test_nominal_and_effective_rates_invert(compounding, discount):
    rates = np.array([-0.3, -1e-15, 0, 1e-15, 0.08, 5])
    nominal = m.nominal_rate(rates, compounding, discount=discount)
    back = m.effective_rate(nominal, compounding, discount=discount)
    np.testing.assert_allclose(back, rates, rtol=1e-13)


def test_equated_time_is_continuous_at_a_zero_rate():
    found = m.equated_time([-1e-13, 0, 1e-13], [1, 3], times=[1, 5])
    assert found == pytest.approx([4, 4, 4], abs=1e-11)
    assert m.equated_time(0.1, [100], amount=121) == pytest.approx(2)


def test_an_unknown_is_found_up_to_where_the_function_ends():
    assert m.solve_unknown(m.SimpleDiscount(0.1).growth, 1e6, low=0) == pytest.approx(9.99999)
    assert m.solve_unknown(lambda rate: m.npv(rate, [0, 1]), 1e6) == pytest.approx(-0.999999)
    assert m.solve_unknown(lambda rate: m.npv(rate, [1, 1]), 2) == 0


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (m.NoSolutionError, lambda: m.SimpleDiscount(0.1).growth(11)),
        (m.NoSolutionError, lambda: m.Simple(-0.1).growth(11)),
        (m.NoSolutionError, lambda: m.solve_amount(0.1, [1], [0])),
        (m.NoSolutionError, lambda: m.solve_unknown(m.Compound(0.1).growth, 0.5, low=0)),
        (m.NoSolutionError, lambda: m.equated_time(0, [1], amount=2)),
        (m.NoSolutionError, lambda: m.stream_value(0, lambda t: 1 / t, 1)),
        (m.IndeterminateError, lambda: m.solve_amount(0.1, [0], [0])),
        (m.IndeterminateError, lambda: m.solve_unknown(m.Compound(0).growth, 1, low=0)),
        (m.InterestError, lambda: m.VaryingRates([0.1]).growth(2)),
        (m.InterestError, lambda: m.npv(0.1, [1, 2], times=[1])),
        (m.InterestError, lambda: m.effective_rate(2, 2, discount=True)),
    ],
)
def test_failures_are_named(error, call):
    with pytest.raises(m.InterestError) as caught:
        call()
    assert caught.type is error

from math import inf, nan

import mpmath
import numpy as np
import numpy_financial as npf
import pytest
import pyxirr

from finance_core import interest as m

RATES = [-0.9, -0.05, -1e-9, -1e-300, 0, 1e-17, 1e-12, 1e-6, 0.05, 3]


@pytest.fixture
def cases():
    random = np.random.default_rng(0)
    size = 20_000
    return (
        random.uniform(-0.05, 0.2, size),
        random.integers(1, 60, size),
        random.uniform(1, 500, size),
        random.uniform(0, 5000, size),
    )


@pytest.mark.parametrize("due", [False, True])
@pytest.mark.parametrize(
    ("ours", "name"), [(m.present_value, "pv"), (m.future_value, "fv"), (m.level_payment, "pmt")]
)
def test_values_match_both_peers(cases, ours, name, due):
    found = ours(*cases, due=due)
    np.testing.assert_allclose(found, getattr(npf, name)(*cases, when=int(due)), rtol=1e-9)
    theirs = getattr(pyxirr, name)(*(part[:50].tolist() for part in cases), pmt_at_beginning=due)
    np.testing.assert_allclose(found[:50], theirs, rtol=1e-9)


@pytest.mark.parametrize("due", [False, True])
def test_rate_and_term_invert_loans_and_savings(cases, due):
    rate, periods, payment, other = cases
    present = m.present_value(rate, periods, payment, other, due=due)
    future = m.future_value(rate, periods, payment, other, due=due)
    for amounts in [(payment, present, other), (payment, other, future)]:
        np.testing.assert_allclose(m.solve_rate(periods, *amounts, due=due), rate, atol=1e-12)
    found = m.solve_periods(rate, payment, other, future, due=due)
    np.testing.assert_allclose(found, periods, rtol=1e-9)


def test_rate_and_term_match_the_peers():
    terms = (48, -200, 8000, -500)
    assert m.solve_rate(*terms) == pytest.approx(npf.rate(*terms))
    assert m.solve_rate(*terms) == pytest.approx(pyxirr.rate(*terms))
    assert m.solve_periods(0.01, *terms[1:]) == pytest.approx(npf.nper(0.01, *terms[1:]))


@pytest.mark.parametrize("rate", RATES)
def test_no_digits_are_lost_at_any_rate(rate):
    with mpmath.workdps(60):
        present = float(sum((1 + mpmath.mpf(rate)) ** -k for k in range(1, 13)))
        future = float(sum((1 + mpmath.mpf(rate)) ** k for k in range(12)))
    assert m.present_value(rate, 12, -1) == pytest.approx(present, rel=2e-14, abs=0)
    assert m.future_value(rate, 12, -1) == pytest.approx(future, rel=2e-14, abs=0)
    assert m.level_payment(rate, 12, -present) == pytest.approx(1, abs=2e-14)
    assert m.solve_rate(12, -1, present) == pytest.approx(rate, rel=1e-14, abs=2e-16)
    assert m.solve_periods(rate, -1, present) == pytest.approx(12)


@pytest.mark.parametrize("periods", [0.25, 1, 1.5, 7.3, 100_000])
@pytest.mark.parametrize("rate", [-0.001, 0, 0.08, 40])
def test_the_rate_for_any_term(rate, periods):
    present = m.present_value(rate, periods, -10, -3)
    assert m.solve_rate(periods, -10, present, -3) == pytest.approx(rate, rel=1e-9, abs=1e-12)


def test_two_rates_are_both_reported():
    with pytest.raises(m.MultipleSolutionsError) as caught:
        m.solve_rate(2, 230, -100, -362)
    assert caught.value.solutions == pytest.approx([0.1, 0.2])
    with pytest.raises(m.MultipleSolutionsError) as caught:
        m.solve_rate(2, 3, -1, -5)
    assert caught.value.solutions == pytest.approx([0, 1])
    assert m.solve_rate(2, 2.2, -1, -3.41) == pytest.approx(0.1)


def test_arguments_broadcast_and_single_numbers_give_a_float():
    table = m.present_value([[0], [0.1]], [1, 2, 3], -1, due=[[True], [False]])
    assert table == pytest.approx(np.array([[1, 2, 3], np.cumsum(1.1 ** -np.arange(1, 4))]))
    assert m.solve_rate([], 1, -1).shape == (0,)
    assert type(m.solve_rate(2, 1, -1)) is type(m.level_payment(0, 2, 1)) is float


def test_endless_and_very_long_terms():
    assert m.present_value(0.05, inf, -1) == pytest.approx(20)
    assert m.level_payment(0.5, 1e6, -10) == pytest.approx(5)
    assert m.level_payment(-0.5, 1e6, future=10) == pytest.approx(-5)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (m.NoSolutionError, lambda: m.solve_rate(10, 1, 1, 1)),
        (m.NoSolutionError, lambda: m.solve_rate(10, 0, -1, 0)),
        (m.NoSolutionError, lambda: m.solve_rate(2, 230, -100, -370)),
        (m.NoSolutionError, lambda: m.solve_periods(0.1, -5, 100)),
        (m.NoSolutionError, lambda: m.solve_periods(0.1, -10, 100)),
        (m.NoSolutionError, lambda: m.solve_periods(0.1, 0, -2, 1)),
        (m.NoSolutionError, lambda: m.present_value(0, inf, 1)),
        (m.NoSolutionError, lambda: m.future_value(1, 5000, 1)),
        (m.NoSolutionError, lambda: m.level_payment(0.1, 0, 1)),
        (m.IndeterminateError, lambda: m.solve_rate(5)),
        (m.IndeterminateError, lambda: m.solve_rate(1, -1, 1, due=True)),
        (m.IndeterminateError, lambda: m.solve_periods(0.5, -5, 10, -10)),
        (m.InterestError, lambda: m.present_value(-1, 2, 1)),
        (m.InterestError, lambda: m.present_value([0.1, nan], 2, 1)),
        (m.InterestError, lambda: m.present_value(0.1, -2, 1)),
        (m.InterestError, lambda: m.present_value(0.1, 2, 1, due="begin")),
    ],
)
def test_failures_are_named(error, call):
    with pytest.raises(m.InterestError) as caught:
        call()
    assert caught.type is error

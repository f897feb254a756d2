import numpy as np
import pytest

from finance_core import interest as m

PLANS = ["level", "standard", "falling", "proportional"]


@pytest.mark.parametrize("first_period", [1, 0.3, 0])
def test_yield_inverts_price(first_period):
    rates = np.array([-0.02, 0, 1e-9, 0.04, 0.9])
    terms = {"redemption": 105, "first_period": first_period}
    prices = m.bond_price(rates, 20, 0.03, **terms)
    assert m.bond_yield(prices, 20, 0.03, **terms) == pytest.approx(rates, abs=1e-13)
    receipts = [3] * 19 + [108]
    assert m.flows_price(rates, receipts, first_period=first_period) == pytest.approx(prices)


def test_the_printed_yield_of_a_bond_bought_between_coupons():
    receipts = m.bond_service([0] * 15 + [5] * 20, 0.025).outlays
    assert m.flows_yield(98, receipts, first_period=4 / 6) == pytest.approx(0.026569, abs=2e-6)


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize(("rate", "coupon"), [(0.05, 0.03), (0.05, 0), (0.04, 0.04), (0, 0)])
def test_a_lottery_bond_repays_its_face_at_the_overall_rate(plan, rate, coupon):
    bond = m.lottery_bond(rate, 12, coupon, 1e6, plan, fall=1e4 * (rate - coupon))
    assert bond.redemptions.sum() == pytest.approx(1e6)
    assert m.npv(rate, [0, *bond.outlays]) == pytest.approx(1e6)


def test_each_plan_keeps_its_own_promise():
    level, standard, falling, share = (
        m.lottery_bond(0.05, 5, 0.03, 1e6, plan, fall=1800) for plan in PLANS
    )
    assert np.ptp(level.prizes) == 0
    per_unit = 0.02 * np.cumsum(1.05 ** np.arange(5))
    assert standard.prizes / standard.redemptions == pytest.approx(per_unit)
    assert np.diff(falling.prizes) == pytest.approx([-1800] * 4)
    assert np.ptp(share.prizes / share.redemptions) < 1e-13


@pytest.mark.parametrize("plan", PLANS)
def test_lottery_bonds_broadcast(plan):
    both = m.lottery_bond([0.05, 0.06], 5, 0.03, 1000, plan)
    assert both.prizes[1] == pytest.approx(m.lottery_bond(0.06, 5, 0.03, 1000, plan).prizes)


@pytest.mark.parametrize("step", [-1000, 0, 1000])
@pytest.mark.parametrize("coupon", ["0", "0.04"])
def test_whole_bonds_retire_the_issue(step, coupon):
    rows = m.retirement_schedule(coupon, 7, 100_000, 500, step=step)
    assert sum(row.bonds for row in rows) == 200
    outlay, carried = m.first_outlay(float(coupon), 7, 100_000, step=step), 0
    for row in rows:
        available = outlay + (row.period - 1) * step + carried * (1 + float(coupon))
        carried = float(row.carried)
        assert float(row.coupon + row.redeemed) + carried == pytest.approx(available, abs=0.02)
        assert 0 <= carried < 500


@pytest.mark.parametrize(
    "call",
    [
        lambda: m.lottery_bond(0.02, 5, 0.03, 1000),
        lambda: m.lottery_bond(0.05, 5, 0.03, 1000, "falling", fall=50),
        lambda: m.retirement_schedule("0.04", 5, 1000, 10, step=500),
        lambda: m.retirement_schedule("0.04", 5, 1000, 10, step=-500),
        lambda: m.flows_yield(10, [0, 0]),
    ],
)
def test_impossible_issues_are_named(call):
    with pytest.raises(m.NoSolutionError):
        call()

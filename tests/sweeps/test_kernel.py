import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import pyxirr

from finance_core.audit import AuditError
from finance_core.audit.sweep import compared_flows, sweep
from tests.sheets.written import RULES

CATALOGUE = [compared_flows(net) for net in RULES.values()]


def plainly(table, rates):
    return np.ptp(table @ (1 + rates) ** -np.arange(table.shape[1])[:, None], axis=0)


def check(tables, rates):
    swept = sweep(tables, rates, keep=np.arange(len(rates)))
    for at, table in enumerate(tables):
        scale = np.abs(table).max(axis=0) @ (1 + rates) ** -np.arange(table.shape[1])[:, None]
        assert (np.abs(swept.curves[at] - plainly(table, rates)) <= scale * 1e-12).all()
    assert np.array_equal(swept.least, swept.curves.min(axis=1))
    assert np.array_equal(swept.curves[np.arange(len(tables)), swept.best], swept.least)


@pytest.mark.parametrize("count", [1, 2, 33, 101, 2_561, 10_001])
def test_the_catalogue_agrees_with_discounting_every_seat(count):
    check(CATALOGUE, np.linspace(0, 1, count))


@pytest.mark.parametrize("seed", range(12))
def test_any_table_at_any_rates_agrees_too(seed):
    chance = np.random.default_rng(seed)
    shapes = chance.integers(1, 25, (3, 2))
    tables = [chance.normal(size=shapes[at % 3]).round(seed % 3) for at in range(30)]
    check(tables, np.sort(chance.uniform(-0.5, chance.choice([0, 1, 10]), 3_000)))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_seat_that_leads_only_between_two_edges_is_seen(sign):
    # Seat 3 gains -(v - 1/1.1)(v - 1/1.11), which is above zero only from 10% to 11%.
    bump = -np.polynomial.polynomial.polyfromroots([1 / 1.1, 1 / 1.11])
    table = sign * np.array([[0, 0, 0], [-1, 0, 0], bump])
    rates = np.linspace(0.09, 0.12, 31)
    assert sweep([table], rates, keep=[15]).curves[0, 0] > 1 + 1e-5
    check([table], rates)


def test_it_agrees_with_pyxirr_and_with_exact_fractions():
    rates = np.linspace(0, 1, 100_001)
    swept = sweep([compared_flows(RULES[2])], rates, keep=[16_000, 99_999])
    gains = [
        sum(Fraction(cell) / Fraction(116, 100) ** period for period, cell in enumerate(row))
        for row in RULES[2][1:]
    ]
    peer = np.ptp([pyxirr.npv(0.99999, row) for row in compared_flows(RULES[2])])
    assert swept.curves[0] == pytest.approx([max(gains) - min(gains), peer], rel=1e-12)
    assert (swept.best[0], round(swept.least[0], 3)) == (16_482, 1.945)


def test_memory_does_not_grow_with_rules_times_rates():
    tracemalloc.start()
    sweep([CATALOGUE[1]] * 500, np.linspace(0, 1, 100_001))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500 * 100_001 * 8 / 10


@pytest.mark.parametrize(
    ("tables", "rates", "keep"),
    [
        (CATALOGUE, [], []),
        (CATALOGUE, [0.2, 0.1], []),
        (CATALOGUE, [-1, 0], []),
        (CATALOGUE, [0, np.nan], []),
        (CATALOGUE, [0, 1], [2]),
        (CATALOGUE, [0, 1], [1, 0]),
        ([np.empty((0, 3))], [0], []),
        ([[[1, np.inf], [1, 2]]], [0], []),
        ([np.eye(300)], [-0.999], []),
    ],
)
def test_what_cannot_be_swept_is_a_named_error(tables, rates, keep):
    with pytest.raises(AuditError):
        sweep(tables, rates, keep=keep)

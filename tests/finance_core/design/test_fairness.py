"""The definition of fairness, checked in exact fractions without any of the design's formulas."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from finance_core.design import FAMILIES, Terms, TermsError, design


def exact_gains(schedule, rate):
    up, down = (1 + Fraction(rate)).as_integer_ratio()
    last = schedule.periods - 1
    weights = [down**period * up ** (last - period) for period in range(schedule.periods)]
    return [
        Fraction(sum(map(int.__mul__, row, weights)), up**last) * Fraction(schedule.unit)
        for row in schedule.net_units.tolist()
    ]


@st.composite
def any_terms(draw, rounding=None):
    family, seats = draw(st.sampled_from(FAMILIES)), draw(st.integers(3, 40))
    unit = Decimal(draw(st.sampled_from(["0.000001", "0.01", "0.05", "1", "100"])))
    pot = unit * draw(st.integers(1, 10**12))
    return Terms(
        family=family,
        seats=seats,
        pot=pot,
        period_rate=draw(st.decimals(0, 1, places=4) | st.sampled_from(["0", "1e-12", "1"])),
        waiver=pot * draw(st.decimals(0, 2, places=2)),
        unit=unit,
        rounding=rounding or draw(st.sampled_from(["level", "carry"])),
        even_first_pot=family == "lun" and draw(st.booleans()),
        growth_offset=draw(st.none() | st.just(pot / 50)) if family == "duiji" else None,
    )


def check_fair(terms):
    result = design(terms)
    schedule, unit = result.schedule, Fraction(terms.unit)
    assert not any(schedule.imbalances)
    gains = exact_gains(schedule, terms.period_rate)
    share = -Fraction(terms.waiver) / (terms.seats - 1)
    # Carried, only the last rounding is left; level, each period can add half a unit.
    allowed = unit / 2 if terms.rounding == "carry" else unit * (terms.seats + 1) / 2
    assert max(abs(gain - share) for gain in gains[1:]) <= allowed * Fraction(1_000_001, 10**6)
    assert (
        max(abs(Fraction(ours) - gain) for ours, gain in zip(result.gains(), gains, strict=True))
        < unit / 1000
    )
    if terms.drawn:
        first_waiting = 1 if terms.family == "duiji" else 0
        for period, column in enumerate(schedule.pay_units.T.tolist()):
            assert len(set(column[max(1, period + first_waiting) :])) <= 1
    if terms.even_first_pot:
        assert schedule.receives[0][0] == terms.pot


@given(any_terms())
@settings(max_examples=400)
def test_any_terms_give_a_fair_schedule(terms):
    check_fair(terms)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("rate", ["0", "1e-15", "0.01", "1"])
@pytest.mark.parametrize(("seats", "pot", "unit"), [(3, 100, "1"), (300, 10**15, "0.000001")])
def test_the_extremes(family, rate, seats, pot, unit):
    check_fair(
        Terms(
            family=family,
            seats=seats,
            pot=pot,
            period_rate=rate,
            waiver=pot // 3,
            unit=unit,
            rounding="carry",
        )
    )


def test_a_pot_of_ninety_digits_is_still_fair():
    doubling = {"family": "duiji", "seats": 300, "pot": 100, "period_rate": 1, "growth_offset": 0}
    assert design(Terms(**doubling)).schedule.receives[-1][-1] == 100 * 2**298
    check_fair(Terms(**doubling, rounding="carry"))


@given(any_terms("level"))
def test_level_rounding_keeps_the_simple_shape(terms):
    pays = design(terms).schedule.pay_units.tolist()
    if terms.family == "lun":
        assert all(
            len(set(row[:seat] + row[seat + 1 :])) == 1 for seat, row in enumerate(pays) if seat > 1
        )
    elif terms.family != "suojin_a":
        assert len({paid for seat, row in enumerate(pays[1:], 1) for paid in row[seat + 1 :]}) == 1


@pytest.mark.parametrize("family", FAMILIES[1:])
@pytest.mark.parametrize("sponsors", [[2], [3, 5, 7], [2, 12]])
@pytest.mark.parametrize("relief", [["all", "all"], ["3", "2"], ["0", "all"]])
def test_ordinary_members_share_the_sponsors_relief_equally(family, sponsors, relief):
    terms = Terms(
        family=family,
        seats=12,
        pot=1000,
        period_rate="0.02",
        waiver=90,
        rounding="carry",
        sponsors=sponsors,
        sponsor_relief=relief,
    )
    result = design(terms)
    gains = exact_gains(result.schedule, terms.period_rate)
    members = [gains[seat - 1] for seat in terms.ordinary_seats]
    assert max(members) - min(members) <= Fraction(1, 100)
    assert float(gains[0]) == pytest.approx(90, abs=0.06)
    assert min(gains[seat - 1] for seat in sponsors) > max(members)
    for period, excused in enumerate(relief):
        assert excused != "all" or not any(
            result.schedule.pays[seat - 1][period] for seat in sponsors
        )


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"family": "biao"}, "family"),
        ({"seats": 2}, "seats"),
        ({"seats": 4.5}, "seats"),
        ({"pot": "abc"}, "pot"),
        ({"pot": "100.005"}, "pot"),
        ({"period_rate": float("nan")}, "period_rate"),
        ({"period_rate": 16}, "period_rate"),
        ({"sponsors": [3], "sponsor_relief": [26]}, "sponsor_relief"),
    ],
)
def test_impossible_terms_name_their_field(change, field):
    with pytest.raises(TermsError) as caught:
        design(Terms(**{"family": "suojin_a", "seats": 5, "pot": 100, "period_rate": 0, **change}))
    assert caught.value.field == field

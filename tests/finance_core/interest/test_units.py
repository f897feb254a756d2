from decimal import Decimal

import pytest

from finance_core.interest import AmbiguousUnitError, InterestError, TraditionalRate


@pytest.mark.parametrize(
    ("text", "rate", "per"),
    [
        ("年息一分", "0.1", "year"),
        ("月息一分", "0.01", "month"),
        ("日息三厘", "0.0003", "day"),
        ("週息五釐三毫一絲四忽", "0.05314", "year"),
        ("按年利率 六釐", "0.06", "year"),
        ("月利１．５分", "0.015", "month"),
        ("月息两分半", "0.025", "month"),
        ("月息一分二", "0.012", "month"),
        ("年息十二厘", "0.12", "year"),
        ("年息一分零五毫", "0.105", "year"),
    ],
)
def test_quotations_are_read_and_written_back(text, rate, per):
    read = TraditionalRate.parse(text)
    assert read == TraditionalRate(Decimal(rate), per)
    assert TraditionalRate.parse(str(read)) == read


def test_a_bare_unit_needs_its_period():
    with pytest.raises(AmbiguousUnitError):
        TraditionalRate.parse("一分")
    assert TraditionalRate.parse("一分", "month").yearly() == Decimal("0.12")


@pytest.mark.parametrize("text", ["", "年息", "5%", "年息五釐一分", "年息一分一分", "年息1分12釐"])
def test_other_text_is_refused(text):
    with pytest.raises(InterestError):
        TraditionalRate.parse(text, "year")

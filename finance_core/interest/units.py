"""Rates in the traditional units 分, 釐, 毫, 絲, 忽 and 微."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ._arrays import choice, require
from .errors import AmbiguousUnitError, InterestError

__all__ = ["TraditionalRate"]

Per = Literal["year", "month", "day"]

_UNITS = "分釐毫絲忽微"
_DIGITS = "零一二三四五六七八九"
_PREFIXES: dict[str, Per] = {"年": "year", "月": "month", "日": "day"}
_FEN = {"year": Decimal("0.1"), "month": Decimal("0.01"), "day": Decimal("0.001")}
_VARIANTS = str.maketrans(
    "厘丝週周〇兩两壹貳贰參叁肆伍陸陆柒捌玖拾", "釐絲年年零二二一二二三三四五六六七八九十"
)
_NUMBER = (
    r"[0-9]{1,6}(?:\.[0-9]{1,6})?|[一二三四五六七八九]?十[一二三四五六七八九]?|[一二三四五六七八九]"
)
_TERM = re.compile(rf"零*({_NUMBER})([{_UNITS}])")
_QUOTE = re.compile(
    rf"(?:按?([年月日])年?(?:利息|利率|息|利)?)?((?:{_TERM.pattern})+)(?P<tail>[一二三四五六七八九1-9半])?"
)


@dataclass(frozen=True)
class TraditionalRate:
    """A simple rate by the year, month or day. 一分 is 10% a year, 1% a month or 0.1% a day.

    >>> TraditionalRate.parse("年息一分五釐").rate, TraditionalRate.parse("月息1分半").yearly()
    (Decimal('0.15'), Decimal('0.180'))
    >>> str(TraditionalRate(Decimal("0.0405"), "year"))
    '年息四釐零五絲'
    >>> TraditionalRate.parse("一分")
    Traceback (most recent call last):
    finance_core.interest.errors.AmbiguousUnitError: ...
    """

    rate: Decimal
    per: Per

    def __post_init__(self) -> None:
        choice(self.per, "per", *_FEN)
        require(self.rate.is_finite() and self.rate >= 0, "A traditional rate is zero or more.")

    @classmethod
    def parse(cls, text: str, per: Per | None = None) -> TraditionalRate:
        """Read a quotation. `per` is used when the text does not say 年息, 月息 or 日息."""
        plain = "".join(unicodedata.normalize("NFKC", text).split()).translate(_VARIANTS)
        quote = _QUOTE.fullmatch(plain) if len(plain) <= 60 else None
        if quote is None:
            raise InterestError(f"{text[:60]!r} is not a rate such as 年息一分五釐.")
        terms = [(_number(size), _UNITS.index(unit)) for size, unit in _TERM.findall(quote[2])]
        if tail := quote["tail"]:
            terms.append((Decimal(5) if tail == "半" else _number(tail), terms[-1][1] + 1))
        places = [place for _, place in terms]
        require(places == sorted(set(places)), "The units must run from large to small.")
        require(all(size < 10 for size, _ in terms[1:]), "Ten of a unit make the next one up.")
        per = _PREFIXES.get(quote[1], per)
        if per is None:
            raise AmbiguousUnitError(f"{text} could be by the year, the month or the day.")
        choice(per, "per", *_FEN)
        return cls(sum((size.scaleb(-place) for size, place in terms), Decimal()) * _FEN[per], per)

    def yearly(self, days_in_year: int = 365) -> Decimal:
        """The simple rate for a year."""
        return self.rate * {"year": 1, "month": 12, "day": days_in_year}[self.per]

    def __str__(self) -> str:
        """The quotation in Chinese, to the nearest 微."""
        whole, fraction = f"{self.rate / _FEN[self.per]:.5f}".split(".")
        sizes = [int(whole), *map(int, fraction)]
        words = "".join(
            f"{_DIGITS[size] if size < 10 else size}{unit}" if size else "零"
            for size, unit in zip(sizes, _UNITS, strict=True)
        )
        prefix = next(word for word, per in _PREFIXES.items() if per == self.per)
        return f"{prefix}息{re.sub('零+', '零', words).strip('零') or '零'}"


def _number(word: str) -> Decimal:
    if word[0].isascii():
        return Decimal(word)
    tens, ten, ones = word.rpartition("十")
    return Decimal((10 * _DIGITS.index(tens or "一") if ten else 0) + _DIGITS.index(ones or "零"))

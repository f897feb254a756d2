"""Turn typed text into an exact number, or say why it cannot be one."""

import re
import unicodedata
from decimal import Decimal
from typing import Literal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

DecimalMark = Literal[".", ","]

MAX_LENGTH = 64
MAX_WHOLE_DIGITS = 30
MAX_PLACES = 30

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,6})?")
_CURRENCY = (
    r"(?:(?:NT|HK|US|S|MOP)?\$|[¥€£₫₹₩฿]|(?:TWD|NTD|CNY|RMB|HKD|USD|VND|EUR|INR|JPY|SGD|MYR|RM|Rs\.?)"
    r"|新[台臺][幣币]|人民[幣币]|港[幣币]|[元圓圆塊块]整?|đ)"
)
_WRAPPED = re.compile(
    rf"([+-]?) ?(?:{_CURRENCY} ?)?([+-]?) ?(.*?)(?: ?{_CURRENCY})?", re.IGNORECASE | re.DOTALL
)
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "’": "'", "。": "."})
_MAGNITUDES = {"十": 1, "百": 2, "千": 3, "万": 4, "亿": 8}
_NUMERALS = str.maketrans("萬億兩貳參陸拾佰仟點〇", "万亿两贰叁陆十百千点零")
_CHINESE = re.compile(r"[0-9零一二两三四五六七八九壹贰叁肆伍陆柒捌玖十百千万亿点]+")


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> Decimal:
    """Read `10,000`, `１００００`, `NT$ 1萬`, `14 000,12` or `1.000.000`.

    Without `decimal_mark`, a lone point is a decimal point and a lone comma groups thousands, as
    in all of Hui's languages; a comma that cannot be grouping (`1,50`) is refused.
    """
    _check_length(text)
    if decimal_mark != "," and _PLAIN.fullmatch(text):
        return checked(Decimal(text))
    tidy = normalize(text)
    wrapped = _WRAPPED.fullmatch(tidy)
    if not wrapped or (wrapped[1] and wrapped[2]) or wrapped[3].startswith(("+", "-")):
        raise _not_a_number(tidy)
    number = _read_digits(wrapped[3], decimal_mark)
    if number is None:
        number = _read_chinese(wrapped[3], decimal_mark)
    if number is None:
        raise _not_a_number(tidy)
    return checked(number.copy_negate() if "-" in wrapped[1] + wrapped[2] else number)


def parse_rate(text: str, *, bare_is_percent: bool) -> Decimal:
    """Read a rate as a fraction. `6%` is always 0.06; a bare `6` is too if `bare_is_percent`."""
    _check_length(text)
    tidy = normalize(text)
    if re.search("[分厘釐毫]", tidy):
        raise ValidationError(
            _("分 and 釐 mean different rates by the year and by the month. Write a percentage."),
            "ambiguous",
        )
    number = parse_number(tidy.removesuffix("%"))
    return shift(number, -2) if bare_is_percent or tidy.endswith("%") else number


def split_list(text: str) -> list[str]:
    """Split `3, 5、7` or a pasted column into its items, keeping `10,000` whole.

    Commas separate only when followed by a space, or when the text has no other separator.
    """
    text = normalize(text)
    items = [item for item in re.split(r",?[\s;、]+|,$", text) if item]
    if len(items) == 1 and "," in items[0]:
        if re.search(r"(?:^|,)[+-]?[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", items[0]):
            raise ValidationError(
                _(
                    "The commas could mark thousands or separate numbers. "
                    "Put spaces between numbers."
                ),
                "ambiguous",
            )
        return items[0].split(",")
    return items


def normalize(text: str) -> str:
    """Fold full-width forms, dashes and runs of spaces into their plain ASCII equivalents."""
    if not (text.isascii() and text.isprintable()):
        text = text.translate({ord(character): _folded(character) for character in set(text)})
    return " ".join(text.split())


def _folded(character: str) -> str:
    kind = unicodedata.category(character)
    if kind == "Cf":
        return ""
    if kind == "No":  # Compatibility folding would quietly turn 10² into 102.
        return character
    if kind in ("Cc", "Cs") and not character.isspace():  # No message could carry these.
        return "\ufffd"
    return unicodedata.normalize("NFKC", character).translate(_SPELLINGS)


def checked(number: Decimal) -> Decimal:
    """Refuse what no amount or rate can be, before any arithmetic is spent on it."""
    if not number.is_finite():
        raise _not_a_number(str(number))
    exponent = int(number.as_tuple().exponent)
    if not number:
        return number.copy_abs() if -MAX_PLACES <= exponent <= 0 else Decimal(0)
    if number.adjusted() >= MAX_WHOLE_DIGITS:
        raise ValidationError(_("This number is too large."), "too_large")
    if exponent < -MAX_PLACES:
        raise ValidationError(
            _("A number can have at most %(limit)d decimal places.") % {"limit": MAX_PLACES},
            "too_fine",
        )
    return Decimal(int(number)) if exponent > 0 else number


def shift(number: Decimal, places: int) -> Decimal:
    """Multiply by a power of ten without rounding."""
    sign, digits, exponent = number.as_tuple()
    shifted = Decimal((sign, digits, int(exponent) + places))
    return Decimal(int(shifted)) if int(exponent) + places > 0 else shifted


def _check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise ValidationError(
            _("A number can have at most %(limit)d characters.") % {"limit": MAX_LENGTH}, "too_long"
        )


def _read_digits(text: str, mark: DecimalMark | None) -> Decimal | None:
    if mark is None:
        if re.fullmatch(r"[0-9]*,(?:[0-9]{1,2}|[0-9]{4,})|0,[0-9]{3}|[0-9]{4,},[0-9]{3}", text):
            raise ValidationError(
                _("The comma in “%(text)s” is unclear. Use a point for decimals, as in 1,500.25.")
                % {"text": text},
                "ambiguous",
            )
        return _first_reading(text, ".,")
    return _first_reading(text, mark)


def _first_reading(text: str, marks: str) -> Decimal | None:
    for mark in marks:
        whole, point, fraction = text.partition(mark)
        separator = "[ '_,]" if mark == "." else "[ '_.]"
        # Groups of three, or India's 1,75,000.
        if re.fullmatch(
            rf"[1-9][0-9]{{0,2}}({separator})[0-9]{{3}}(?:\1[0-9]{{3}})*"
            rf"|[1-9][0-9]?({separator})(?:[0-9]{{2}}\2)+[0-9]{{3}}",
            whole,
        ):
            whole = re.sub(separator, "", whole)
        plain = whole + ("." + fraction if point else "")
        if not (mark == "," and "." in whole) and _PLAIN.fullmatch(plain):
            return Decimal(plain)
    return None


def _read_chinese(text: str, mark: DecimalMark | None) -> Decimal | None:
    if re.search("[0-9] [0-9]", text):
        return None
    numerals = text.translate(_NUMERALS).replace(" ", "")
    if scaled := re.fullmatch("([0-9.,]+)([十百千]?[万亿]|[十百千])", numerals):
        number = _read_digits(scaled[1], mark)
        return (
            None if number is None else shift(number, sum(map(_MAGNITUDES.__getitem__, scaled[2])))
        )
    if re.search("[百千万亿][1-9一二两三四五六七八九壹贰叁肆伍陆柒捌玖]$", numerals):
        raise ValidationError(
            _("“%(text)s” can be read in two ways. Write it out in digits.") % {"text": text},
            "ambiguous",
        )
    if not _CHINESE.fullmatch(numerals):
        return None
    return _read_numerals(numerals)


def _read_numerals(numerals: str) -> Decimal | None:
    import cn2an  # Slow to load, and seldom needed.

    try:
        # Digits after 点 are spelled one by one, or 1点05 would lose its zero.
        whole, point, fraction = numerals.partition("点")
        spelled = re.sub("[0-9]+", lambda run: str(cn2an.an2cn(run[0])), whole)
        spelled += point + fraction.translate(str.maketrans("0123456789", "零一二三四五六七八九"))
        number = Decimal(repr(cn2an.cn2an(spelled, "normal")))
    except (ValueError, KeyError, IndexError):
        return None

    # cn2an reads jumbles such as 万万三百 as something, so trust only what spells back the same.
    def skeleton(words: str) -> str:
        plain = words.translate(str.maketrans("两壹贰叁肆伍陆柒捌玖", "二一二三四五六七八九"))
        return plain.replace("一十", "十").replace("零", "")

    fits = number.adjusted() < 15 and _PLAIN.fullmatch(f"{number:f}")
    if fits and skeleton(cn2an.an2cn(f"{number:f}")) == skeleton(spelled):
        return number
    return None


def _not_a_number(text: str) -> ValidationError:
    return ValidationError(_("“%(text)s” is not a number.") % {"text": text}, "invalid")

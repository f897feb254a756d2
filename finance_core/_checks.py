"""The limits on an association's terms, and the error for terms beyond them."""

from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal

MIN_SEATS, MAX_SEATS = 3, 300
MIN_UNIT = Decimal("0.000001")
MAX_AMOUNT = Decimal(10**15)

EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Adds and multiplies without rounding."""

Number = Decimal | int | float | str


class TermsError(ValueError):
    """Impossible terms. `field` names the term, `code` the cause, and `limit` any bound passed."""

    position: int | None = None
    """Where the term is a list: the item at fault, from 1."""

    def __init__(
        self, field: str, code: str, message: str, limit: Decimal | int | None = None
    ) -> None:
        super().__init__(f"{field}: {message}")
        self.field, self.code, self.limit = field, code, limit


def choice(field: str, value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise TermsError(field, "invalid", f"must be one of {', '.join(choices)}")
    return value


def count(field: str, value: int, low: int, high: int) -> int:
    if number(field, value, low, high) % 1:
        raise TermsError(field, "invalid", "must be a whole number")
    return int(value)


def number(field: str, value: Number, low: Decimal | int, high: Decimal | int) -> Decimal:
    try:
        exact = Decimal(str(value))
    except ArithmeticError:
        exact = Decimal("NaN")
    if not exact.is_finite():
        raise TermsError(field, "invalid", "must be a number")
    if exact < low:
        raise TermsError(field, "too_small", f"must be at least {low}", low)
    if exact > high:
        raise TermsError(field, "too_large", f"must be at most {high}", high)
    return exact


def cash_unit(value: Number) -> Decimal:
    return Decimal(f"{EXACT.normalize(number('unit', value, MIN_UNIT, MAX_AMOUNT)):f}")


def cash(field: str, value: Number, unit: Decimal, low: Decimal | int, high: Decimal) -> Decimal:
    amount = number(field, value, low, high)
    if EXACT.remainder(amount, unit):
        raise TermsError(field, "not_whole_units", f"must be a multiple of {unit}", unit)
    return amount

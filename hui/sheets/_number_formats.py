"""Turn a workbook's stored number into the text that its owner meant."""

import math
import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from hui.sheets._cells import Figure

# Formats that ECMA-376 gives by number alone; 27-36 and 50-58 are its East Asian dates.
BUILT_IN = {
    **{str(code): "0.00" for code in (2, 4, 7, 8, 39, 40, 43, 44)},
    **{str(code): "0%" for code in (9, 10)},
    **{str(code): "y" for code in (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))},
}

_TRUSTED_DIGITS = 14
_LEAST_PLACES = 6


def shown(number: float, pattern: str, largest: float, from_1904: bool) -> str:
    """Dates in ISO form, and numbers in full but without binary noise.

    A formula's noise is relative to its operands, so digits finer than the 14th of the sheet's
    `largest` number are dropped, unless the cell's format shows them.
    """
    if not (math.isfinite(number) and math.isfinite(largest)):
        raise ValueError(number)
    is_date, is_percent, width, places = _meaning(pattern)
    if is_date and 0 <= number < 2_900_000:
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)  # noqa: DTZ001
        moment = epoch + timedelta(seconds=round(number * 86_400))
        return moment.isoformat(" ").removesuffix(" 00:00:00")
    finest = max(_LEAST_PLACES, places, _TRUSTED_DIGITS - len(str(int(largest))))
    exact = Decimal(f"{round(number, finest):.15g}")
    if is_percent:
        return f"{exact.scaleb(2):zf}%"
    places = max(places, -int(exact.as_tuple().exponent))
    return Figure(f"{exact:z.{places}f}".zfill(width))


@lru_cache(256)
def _meaning(pattern: str) -> tuple[bool, bool, int, int]:
    code = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General', "", pattern, flags=re.IGNORECASE)
    code = code.partition(";")[0]
    # 0000-000000 is how a sheet keeps a telephone number's leading zero.
    width = code.count("0") if re.fullmatch("0[0 -]*", code) else 0
    decimals = re.search(r"\.(0{1,30})", code)
    is_date = bool(re.search("[ymdhs]", code, re.IGNORECASE)) and not re.search("[0#]", code)
    return is_date, "%" in code, width, len(decimals[1]) if decimals else 0

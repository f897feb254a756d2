"""Present value, future value, payment and rate on a million inputs, beside numpy-financial."""

from functools import partial

import mpmath
import numpy as np
import numpy_financial as npf

from benchmarks.timing import best_times, report
from finance_core import interest

SIZE = 1_000_000
SAMPLE = 2000


def balance(rate, periods, payment, present, future):
    discount = (1 + rate) ** -periods
    return present + payment * (1 - discount) / rate + future * discount


def true_rate(guess, *terms):
    return mpmath.findroot(lambda rate: balance(rate, *terms), (guess, guess * 1.0001))


def worst_errors(answers, truth, columns):
    """Each rival's largest relative error on the first inputs, against 50-digit arithmetic."""
    with mpmath.workdps(50):
        rows = zip(*(column[:SAMPLE].tolist() for column in columns), strict=True)
        exact = [truth(*map(mpmath.mpf, row)) for row in rows]
        return [
            float(max(abs(x / true - 1) for x, true in zip(found.tolist(), exact, strict=False)))
            for found in answers
        ]


def compare(name, ours, theirs, columns, truth, target, guesses=()):
    rivals = {"ours": partial(ours, *columns), "theirs": partial(theirs, *columns)}
    answers = [rival() for rival in rivals.values()]
    np.testing.assert_allclose(*answers, rtol=1e-7)
    times = best_times(rivals, rounds=3 if guesses else 9)
    report(f"{name}: speed over numpy-financial", times["theirs"] / times["ours"], at_least=target)
    own, other = worst_errors(answers, truth, [*guesses, *columns])
    report(f"{name}: worst error, {own:.1e} over {other:.1e}", own / other, at_most=1)


def main():
    random = np.random.default_rng(0)
    rate = random.uniform(0.001, 0.03, SIZE)
    periods = random.integers(2, 361, SIZE).astype(float)
    payment, lump = -random.uniform(100, 5000, SIZE), -random.uniform(0, 10_000, SIZE)
    present = interest.present_value(rate, periods, payment, lump)
    compare(
        "Present value",
        interest.present_value,
        npf.pv,
        (rate, periods, payment, lump),
        lambda i, n, each, last: -balance(i, n, each, 0, last),
        target=1,
    )
    compare(
        "Future value",
        interest.future_value,
        npf.fv,
        (rate, periods, payment, lump),
        lambda i, n, each, first: -balance(i, n, each, first, 0) * (1 + i) ** n,
        target=1,
    )
    compare(
        "Payment",
        interest.level_payment,
        npf.pmt,
        (rate, periods, present, lump),
        lambda i, n, first, last: -balance(i, n, 0, first, last) / balance(i, n, 1, 0, 0),
        target=1,
    )
    # From its default guess of 10%, numpy-financial needs far more steps on long loans.
    for name, solve in [
        ("Rate", npf.rate),
        ("Rate, rival started at 3%", partial(npf.rate, guess=0.03)),
    ]:
        terms = (periods, payment, present, lump)
        compare(name, interest.solve_rate, solve, terms, true_rate, target=3, guesses=[rate])


if __name__ == "__main__":
    main()

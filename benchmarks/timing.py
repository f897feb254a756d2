"""Timing for the benchmarks. Rivals take turns, so a busy machine slows them alike."""

import time
from collections.abc import Callable


def best_times(
    rivals: dict[str, Callable[[], object]], *, calls: int = 1, rounds: int = 9
) -> dict[str, float]:
    """Each rival's best seconds per call."""
    best = dict.fromkeys(rivals, float("inf"))
    for _ in range(rounds):
        for name, rival in rivals.items():
            start = time.perf_counter()
            for _ in range(calls):
                rival()
            best[name] = min(best[name], (time.perf_counter() - start) / calls)
    return best


def report(
    name: str, ratio: float, *, at_most: float | None = None, at_least: float | None = None
) -> None:
    verdict = ""
    if at_most is not None:
        verdict = f"target ≤ {at_most:g}: {'met' if ratio <= at_most else 'MISSED'}"
    elif at_least is not None:
        verdict = f"target ≥ {at_least:g}: {'met' if ratio >= at_least else 'MISSED'}"
    print(f"{name:<64}{ratio:>9.2f}×  {verdict}")

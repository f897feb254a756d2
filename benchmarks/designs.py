"""A design over the API and as a live preview, beside bare requests; and growth with size."""

import json
import tracemalloc

from benchmarks import stack
from benchmarks.timing import best_times, report

FAMILIES = ["lun", "suojin_a", "suojin_b", "duiji"]


def api(family, seats, url="/api/v1/designs/"):
    terms = {
        "family": family,
        "seats": seats,
        "pot": "120000",
        "annual_rate": "0.06",
        "months_per_period": 1,
        "waiver": "3000",
    }
    return stack.request(url, json.dumps(terms).encode())


def preview(family, seats):
    query = f"family={family}&seats={seats}&pot=120000&rate=6&interval=1m&waiver=3000"
    return stack.request(f"/design/?{query}", HTTP_HX_TARGET="result")


def peak_memory(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    stack.start()
    bare = {api: api("lun", 30, "/bare/api/"), preview: stack.request("/bare/page/")}
    for route, target in [(api, 5), (preview, 15)]:
        times = best_times(
            {"bare": bare[route]} | {family: route(family, 30) for family in FAMILIES},
            calls=10,
            rounds=60,
        )
        print(f"bare request: {times['bare'] * 1e6:.0f} µs")
        for family in FAMILIES:
            report(
                f"{route.__name__}, 30 seats, {family} ÷ bare",
                times[family] / times["bare"],
                at_most=target,
            )
    for route in (api, preview):
        small, large = route("suojin_a", 30), route("suojin_a", 300)
        times = best_times({"small": small, "large": large})
        report(
            f"{route.__name__}, time, 300 ÷ 30 seats", times["large"] / times["small"], at_most=100
        )
        report(
            f"{route.__name__}, memory, 300 ÷ 30 seats",
            peak_memory(large) / peak_memory(small),
            at_most=100,
        )


if __name__ == "__main__":
    main()

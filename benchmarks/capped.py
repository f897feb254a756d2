"""What the fuzzers share: their options, the caps on time and memory, and the tally."""

import argparse
import os
import resource
import signal
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

MAX_SECONDS = 10
MAX_MEGABYTES = 1024


class _OutOfTimeError(BaseException):
    """Not an Exception, so that no reader can catch it."""


def parser(description: str, *, cases: int) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--cases", type=int, default=cases, help="for each kind of input")
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("--first", type=int, default=0)
    options.add_argument("--no-giants", action="store_true", help="leave out the largest inputs")
    return options


def set_up() -> None:
    """Start Django, then put this process under the caps."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="hui.config.settings",
            HUI_DATA_DIR=folder,
            OPENBLAS_NUM_THREADS="1",
        )
        import django

        django.setup()
    resource.setrlimit(resource.RLIMIT_AS, (MAX_MEGABYTES << 20, MAX_MEGABYTES << 20))
    signal.signal(signal.SIGPROF, _out_of_time)


class Tally:
    def __init__(self) -> None:
        self.outcomes: Counter[tuple[str, str]] = Counter()
        self.slowest = (0.0, "")
        self.failures = 0

    def run(self, kind: str, label: str, read: Callable[..., object], data: object) -> None:
        from django.core.exceptions import ValidationError

        start = time.process_time()
        signal.setitimer(signal.ITIMER_PROF, MAX_SECONDS)
        try:
            try:
                result = read(data)
                assert not isinstance(result, Decimal) or result.is_finite()
                outcome = "read"
            except ValidationError as refusal:
                message = refusal.messages[0]
                assert 0 < len(message.encode()) < 1_000
                assert "\0" not in message
                outcome = "refused"
        except (Exception, _OutOfTimeError):
            outcome, self.failures = "FAILED", self.failures + 1
            if self.failures <= 10:
                print(f"{kind}, {label}: {data!r:.300}\n{traceback.format_exc(-3)}")
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        self.outcomes[kind, outcome] += 1
        self.slowest = max(self.slowest, (time.process_time() - start, f"{kind}, {label}"))

    def report(self) -> None:
        for (kind, outcome), count in sorted(self.outcomes.items()):
            print(f"{kind:<30}{outcome:<10}{count:>8,}")
        print(f"Slowest: {self.slowest[0]:.2f} s ({self.slowest[1]}); the cap is {MAX_SECONDS} s.")
        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB.")
        print(f"{self.failures} of {self.outcomes.total():,} inputs failed.")


def _out_of_time(*_: object) -> None:
    raise _OutOfTimeError

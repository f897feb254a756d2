"""Run with `.venv/bin/python -m benchmarks.faults`. It fails if a payment is lost or doubled."""

import argparse
import sys

from benchmarks.faults import disk
from benchmarks.faults.run import run

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--database", choices=["postgres", "sqlite"], help="default: each")
parser.add_argument("--fault", choices=["kills", "disk"], help="default: each; disk needs Linux")
parser.add_argument("--payments", type=int, default=10_000)
parser.add_argument("--kills", type=int, default=50)
parser.add_argument("--fillings", type=int, default=10, help="times that the disk is filled")
parser.add_argument("--clients", type=int, default=8)
parser.add_argument("--seed", type=int, default=1935)
options = parser.parse_args()

if options.fault != "kills":
    disk.isolate()
held = [
    run(
        database,
        fault,
        payments=options.payments,
        faults=options.kills if fault == "kills" else options.fillings,
        clients=options.clients,
        seed=options.seed,
    )
    for fault in ([options.fault] if options.fault else ["kills", "disk"])
    for database in ([options.database] if options.database else ["postgres", "sqlite"])
]
sys.exit(0 if all(held) else "A guarantee did not hold.")

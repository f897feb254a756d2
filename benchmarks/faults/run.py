"""One run, on one database, under one kind of fault. Every server is the run's own."""

import contextlib
import http.client
import random
import tempfile
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

from benchmarks.faults import disk as disks
from benchmarks.faults.payers import Payers
from tests.harness.postgres import Postgres
from tests.harness.redis import Redis
from tests.harness.server import Installation, wait_until
from tests.operations.organizer import Organizer

_SHARES = 12


def run(database, fault, *, payments, faults, clients, seed):
    """Prints the figures, and gives whether every guarantee held."""
    started = time.monotonic()
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="hui-faults-")))
        disk = stack.enter_context(disks.small_disk()) if fault == "disk" else None
        hui, victims = _start(stack, database, folder, disk)
        organizer = Organizer(hui, victims["web"].port)
        associations = [organizer.start_association(_SHARES) for _ in range(4)]
        payers = Payers(organizer, associations, _SHARES, payments=payments, seed=seed)
        payers.start(clients)
        stack.callback(payers.stop)

        chance = random.Random(seed)
        turns = [list(victims)[turn % len(victims)] for turn in range(faults)]
        chance.shuffle(turns)
        done, sweeps = Counter(), []
        moments = pairwise([*_moments(chance, payments, faults), payments])
        for (moment, following), name in zip(moments, turns, strict=True):
            payers.wait_for(moment)
            if disk:
                payers.release(payments)
                done[_fill(disk, payers, victims.get("database"))] += 1
                continue
            if name == "worker" and len(sweeps) < 15:
                sweeps.append(_keep_worker_busy(organizer, f"sweep {moment}"))
            payers.release(following)
            time.sleep(chance.uniform(0, 0.05))
            victims[name].kill()
            victims[name].start()
            done[f"{name} killed"] += 1
        payers.wait_for(payments)

        wrong = payers.audit()
        wrong["unfinished sweeps"] = sum(not _swept_once(organizer, one) for one in sweeps)
        verified = hui.run("verify", check=False)
        print(f"{database}, {fault}: seed {seed}, {time.monotonic() - started:.0f} s")
        print(
            f"  {len(payers.acknowledged)} of {payments} payments acknowledged to {clients} clients"
        )
        for title, counts in [("faults", done), ("requests", payers.outcomes), ("wrong", wrong)]:
            print(f"  {title}: " + "; ".join(f"{what} {count}" for what, count in counts.items()))
        print(f"  hui verify: {(verified.stdout + verified.stderr).strip()}", flush=True)
        bitten = payers.outcomes["no reply"] + payers.outcomes["503"]
        if not bitten:
            print("  No request met a fault, so this run shows nothing.")
        return bool(bitten) and not verified.returncode and not any(wrong.values())


def _start(stack, database, folder, disk):
    variables = {"HUI_RATE_LIMIT": "1000000", "HUI_SWEEP_LEASE": "3", "HUI_WEB_PROCESSES": "2"}
    victims = {}
    if database == "postgres":
        victims["database"] = stack.enter_context(Postgres(disk=disk))
        variables["DATABASE_URL"] = victims["database"].create("hui")
        variables["CELERY_BROKER_URL"] = stack.enter_context(Redis(folder)).url
    elif disk:
        variables["HUI_DATA_DIR"] = str(disk / "data")
    hui = Installation(folder, **variables)
    victims["web"] = stack.enter_context(hui.serve("--no-worker"))
    victims["worker"] = stack.enter_context(hui.worker())
    return hui, victims


def _moments(chance, payments, faults):
    """A random moment in each equal stretch. The last stretch is left for recovery."""
    stretch = payments / (faults + 1)
    return [int(stretch * (turn + chance.uniform(0.2, 0.8))) for turn in range(faults)]


def _fill(disk, payers, postgres):
    """Keep the disk full until payments fail, as they do once the room in open files runs out."""
    before = payers.outcomes["503"]
    deadline = time.monotonic() + 10
    with disks.filled(disk) as top_up:
        while payers.outcomes["503"] < before + 20 and time.monotonic() < deadline:
            time.sleep(0.02)
            top_up()
    if postgres:
        # It shuts down when it cannot write its log; Compose or systemd would start it again.
        postgres.wait()
    return "disk filled" if payers.outcomes["503"] > before else "disk filled without effect"


def _keep_worker_busy(organizer, key):
    def start_sweep():
        with contextlib.suppress(OSError, http.client.HTTPException):
            reply = organizer.send("sweeps/", {"step": "0.00005"}, key=key)
            return reply.status == 201 and reply.json()["id"]

    return wait_until(start_sweep, what="a sweep to be accepted")


def _swept_once(organizer, number):
    sweep = organizer.finished_sweep(number)
    results = organizer.call(f"sweeps/{number}/results/")["count"]
    return sweep["status"] == "done" and results == sweep["rule_count"]

"""Clients that send each payment until it is acknowledged, and the audit of what was kept."""

import http.client
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

_PATIENCE_SECONDS = 180


class Payers:
    """Some of the payments are sent again after their reply, as if that had been lost."""

    def __init__(self, organizer, associations, size, *, payments, seed):
        self.organizer, self.associations = organizer, associations
        chance = random.Random(seed)
        self.plan = [
            (
                chance.choice(associations),
                {
                    "period": chance.randint(1, size),
                    "share": chance.randint(1, size),
                    "amount": str(chance.randint(1, 999)),
                    "memo": f"payment {number}",
                },
                2 if chance.random() < 0.1 else 1,
            )
            for number in range(payments)
        ]
        self.acknowledged = {}
        self.outcomes = Counter()
        self.stopping = False
        self._lock = threading.Lock()

    def start(self, clients):
        self._pool = ThreadPoolExecutor(clients)
        self._results = []

    def release(self, count):
        """Let the clients go on to this many payments, so that they cannot outrun the faults."""
        due = self.plan[len(self._results) : count]
        self._results += [self._pool.submit(self._pay, *payment) for payment in due]

    def wait_for(self, count):
        """Until about this many are acknowledged. A client's failure is raised here."""
        self.release(count)
        for result in self._results[:count]:
            result.result()

    def stop(self):
        self.stopping = True
        self._pool.shutdown(cancel_futures=True)

    def audit(self):
        """Compare the books with the replies, and the replies with what was sent."""
        kept = [
            (path, entry) for path in self.associations for entry in self.organizer.payments(path)
        ]
        times = Counter(entry["memo"] for _, entry in kept)
        sent = {body["memo"]: (path, body) for path, body, _ in self.plan}

        def faithful(path, entry):
            to, body = sent[entry["memo"]]
            as_sent = path == to and all(entry[name] == body[name] for name in body)
            return as_sent and [entry] == self.acknowledged[entry["memo"]]

        return {
            "lost": sum(memo not in times for memo in sent),
            "duplicated": sum(count - 1 for count in times.values()),
            "altered": sum(not faithful(*one) for one in kept),
            "unexpected replies": self.outcomes["unexpected"],
        }

    def _pay(self, path, body, times):
        memo = body["memo"]
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while times and not self.stopping:
            assert time.monotonic() < deadline, f"Hui never acknowledged {memo}."
            try:
                reply = self.organizer.send(f"{path}payments/", body, key=memo)
            except (OSError, http.client.HTTPException):
                outcome = "no reply"
            else:
                outcome = self._judge(reply, memo)
            with self._lock:
                self.outcomes[outcome] += 1
            if outcome in ("no reply", "503"):
                time.sleep(0.1)
            else:
                times -= 1

    def _judge(self, reply, memo):
        if reply.status == 503:
            return "503"
        first = memo not in self.acknowledged
        entries = reply.json()["entries"] if reply.status == 201 else None
        if not entries or self.acknowledged.setdefault(memo, entries) != entries:
            print(f"{memo}: {reply.status} {reply.body[:300]!r}")
            return "unexpected"
        if "Idempotent-Replayed" not in reply.headers:
            return "posted"
        return "posted, but the reply was lost" if first else "repeated on purpose"

"""Clients that each keep a connection, and send the next request when the last is answered."""

import asyncio
import json
import random
import time
from collections import Counter, defaultdict

_DESIGN = {"family": "suojin_b", "seats": 24, "pot": "240000", "period_rate": "0.005"}


def _message(path, headers=(), body=None):
    content = b"" if body is None else json.dumps(body).encode()
    lines = [
        f"{'GET' if body is None else 'POST'} {path} HTTP/1.1",
        "Host: 127.0.0.1",
        "Accept-Encoding: gzip",
        "Accept-Language: zh-TW",
        "Content-Type: application/json",
        f"Content-Length: {len(content)}",
        *headers,
    ]
    return "\r\n".join([*lines, "", ""]).encode() + content


def _api(who, path, body=None, *headers):
    token = f"Authorization: Bearer {who['token']}"
    return _message(f"/api/v1/associations/{who['id']}/{path}", [token, *headers], body)


def _payment(who, chance):
    body = {"period": 6, "share": chance.randint(1, 12), "amount": "100"}
    return _api(who, "payments/", body, f"Idempotency-Key: {chance.getrandbits(128):x}")


def _organizers_page(who, chance):
    return _message(who["page"], [f"Cookie: sessionid={who['session']}"])


# Each kind of request, with its share in per cent.
MIX = {
    "member's page": (40, lambda who, chance: _message(who["link"])),
    "organizer's page": (25, _organizers_page),
    "payment": (20, _payment),
    "period, by API": (5, lambda who, chance: _api(who, f"periods/{chance.randint(1, 6)}/")),
    "design, by API": (5, lambda who, chance: _message("/api/v1/designs/", body=_DESIGN)),
    "catalogue rule": (5, lambda who, chance: _message(f"/api/v1/rules/{chance.randint(1, 36)}/")),
}
BARE = {"bare view": (100, lambda who, chance: _message("/bare/page/"))}


def drive(port, mix, visitors, *, clients, seconds, watch=lambda: None):
    """Each kind's times in seconds, and the errors. `watch` is called about forty times."""
    times, errors = defaultdict(list), Counter()
    deadline = time.monotonic() + seconds
    kinds, weights = list(mix), [weight for weight, _ in mix.values()]

    async def client():
        chance = random.Random()
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while time.monotonic() < deadline:
            [kind] = chance.choices(kinds, weights)
            message = mix[kind][1](chance.choice(visitors), chance)
            started = time.perf_counter()
            try:
                writer.write(message)
                status = await asyncio.wait_for(_status(reader), 60)
            except (OSError, EOFError) as error:
                errors[kind, type(error).__name__] += 1
                break
            times[kind].append(time.perf_counter() - started)
            if status not in (200, 201):
                errors[kind, status] += 1
        writer.close()

    async def watcher():
        while time.monotonic() < deadline:
            await asyncio.to_thread(watch)
            await asyncio.sleep(seconds / 40)

    async def everyone():
        await asyncio.gather(watcher(), *(client() for _ in range(clients)))

    asyncio.run(everyone())
    return times, errors


async def _status(reader):
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    await reader.readexactly(int(head.partition(b"content-length:")[2].split()[0]))
    return int(head.split()[1])

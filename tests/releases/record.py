"""Record what this release stores and promises, for every later release to be held to.

    .venv/bin/python -m tests.releases.record

It rewrites tests/releases/VERSION/. Run it last thing before a release, and never afterwards.
The people, links and token in it are samples that belong to no real site.
"""

import contextlib
import gzip
import json
import shutil
import sqlite3
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.harness.server import Installation
from tests.operations.organizer import Organizer

HOST = {"Host": "localhost"}
# The parts of an association whose replies do not depend on today's date.
PARTS = ["", "members/", "shares/", "periods/", "entries/", "bids/", "events/", "schedule/"]


def enter_samples(hui, mei):
    """A drawn association, a bidding one in cents with mistakes mended, and a collapsed one."""
    hui.run("demo", "mei")
    [demo] = mei.call("associations/")

    bidding = mei.start_association(kind="discount", currency="USD", late_fee="2.50")
    bids = [{"member": 2, "amount": "800.25"}, {"member": 3, "amount": "500"}]
    mei.call(f"{bidding}periods/1/mark-all/", {})
    mei.call(f"{bidding}periods/1/payout/", {})
    mei.call(f"{bidding}periods/2/bidding/open/", {"bids": bids})
    payment = {"period": 2, "share": 3, "amount": "0.05", "memo": '=打錯了 "😅"\\'}
    [mistake] = mei.call(f"{bidding}payments/", payment, key="sample")["entries"]
    mei.call(f"{bidding}entries/{mistake['number']}/reversal/", {})
    mei.call(f"{bidding}advances/", {"period": 2, "share": 4})
    mei.call(f"{bidding}fees/", {"period": 2, "share": 4})

    collapsed = mei.start_association(start={"periods_done": 2}, step="lunar_months")
    mei.call(f"{collapsed}collapse/", {"reason": "會首搬家"})

    sweep = mei.call("sweeps/", {"rules": [1, 2], "step": "0.01"})["id"]
    mei.finished_sweep(sweep)
    associations = [f"associations/{demo['id']}/", bidding, collapsed]
    paths = [path + part for path in associations for part in PARTS]
    return {
        "token": mei.token,
        "associations": associations,
        "repeat": {"path": f"{bidding}payments/", "body": payment, "key": "sample"},
        "replies": {path: mei.call(path) for path in [*paths, f"sweeps/{sweep}/results/"]},
    }


def record(folder):
    def write(name, content):
        text = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
        (folder / name).write_bytes(gzip.compress(text, mtime=0))

    with tempfile.TemporaryDirectory() as work:
        hui = Installation(work)
        with hui.serve() as server:
            mei = Organizer(hui, server.port, headers=HOST)
            facts = enter_samples(hui, mei)
            exports = {path: mei.call(f"{path}export/json/") for path in facts["associations"]}
            schema = server.fetch("/api/v1/schema/?format=json").json()
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        write("expected.json.gz", facts)
        write("exports.json.gz", exports)
        (folder / "openapi.json").write_text(json.dumps(schema, ensure_ascii=False) + "\n", "utf-8")
        hui.run("backup", folder / "backup.jsonl.gz")
        whole = Path(work, "whole.sqlite3")
        with contextlib.closing(sqlite3.connect(hui.data / "hui.sqlite3")) as database:
            database.execute("VACUUM INTO ?", [str(whole)])
        (folder / "hui.sqlite3.gz").write_bytes(gzip.compress(whole.read_bytes(), mtime=0))


if __name__ == "__main__":
    record(Path(__file__).resolve().parent / version("hui"))

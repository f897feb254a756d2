"""A PostgreSQL of a test's own, which it may kill."""

import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg
import pytest

from tests.harness.server import Process, free_port, wait_until


def _program(name):
    places = [os.environ["PATH"], *map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin")))]
    found = shutil.which(name, path=os.pathsep.join(places))
    return found or pytest.skip(f"Install {name} and put it on the PATH.")


class Postgres(Process):
    """`disk` is a folder for its data. Its log stays off that disk."""

    def __init__(self, *settings, disk=None):
        initdb, postgres = _program("initdb"), _program("postgres")
        self.folder = Path(tempfile.mkdtemp(prefix="hui-postgres-"))
        self.data = Path(disk or self.folder, "postgres")
        self.data.mkdir()
        self.port = free_port()
        # PostgreSQL refuses to run as root.
        owner = {"user": "nobody"} if os.name == "posix" and os.geteuid() == 0 else {}
        if owner:
            shutil.chown(self.folder, **owner)
            shutil.chown(self.data, **owner)
        set_up = [initdb, self.data, "-U", "hui", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
        set_up += ["--wal-segsize=1"] if disk else []
        subprocess.run(set_up, check=True, capture_output=True, cwd=self.folder, **owner)
        settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", *settings]
        command = [postgres, "-D", self.data, "-p", str(self.port)]
        command += [f"--{setting}" for setting in settings]
        super().__init__(command, self.folder / "log", cwd=self.folder, **owner)

    def start(self):
        super().start()
        self.wait()

    def url(self, name="postgres"):
        return f"postgres://hui@127.0.0.1:{self.port}/{name}"

    def create(self, name):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def wait(self):
        """Starts it again whenever it gives up, as after a kill or on a full disk."""

        def answers():
            if self.popen.poll() is not None:
                Process.start(self)
            with contextlib.suppress(psycopg.OperationalError), psycopg.connect(self.url()):
                return True

        wait_until(answers, what=f"PostgreSQL, whose log is {self.log}")

    def __exit__(self, *_):
        # Unlike SIGKILL, this lets it give back its shared memory.
        if self.popen.poll() is None:
            self.popen.send_signal(signal.SIGQUIT)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.popen.wait(10)
        self.kill()
        shutil.rmtree(self.folder)

"""A PostgreSQL and a Redis of a test's own, which it may kill."""

import contextlib
import os
import shutil
import socket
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
    """`launcher` is a command to start the server through."""

    def __init__(self, *settings, launcher=()):
        initdb, postgres = _program("initdb"), _program("postgres")
        self.folder = Path(tempfile.mkdtemp(prefix="hui-postgres-"))
        self.data = self.folder / "data"
        self.port = free_port()
        # PostgreSQL refuses to run as root.
        owner = {"user": "nobody"} if os.name == "posix" and os.geteuid() == 0 else {}
        if owner:
            shutil.chown(self.folder, **owner)
        set_up = [initdb, self.data, "-U", "hui", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run(set_up, check=True, capture_output=True, cwd=self.folder, **owner)
        settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", *settings]
        command = [*launcher, postgres, "-D", self.data, "-p", str(self.port)]
        command += [f"--{setting}" for setting in settings]
        super().__init__(command, self.folder / "log", cwd=self.folder, **owner)
        self.wait()

    def url(self, name="postgres"):
        return f"postgres://hui@127.0.0.1:{self.port}/{name}"

    def create(self, name):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def wait(self):
        def answers():
            assert self.popen.poll() is None, self.output()
            with contextlib.suppress(psycopg.OperationalError), psycopg.connect(self.url()):
                return True

        wait_until(answers, what="PostgreSQL")

    def __exit__(self, *_):
        # Unlike SIGKILL, this lets it give back its shared memory.
        if self.popen.poll() is None:
            self.popen.send_signal(3)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.popen.wait(10)
        self.kill()
        shutil.rmtree(self.folder)


class Redis(Process):
    def __init__(self, folder):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = [_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port)]
        super().__init__([*command, "--save", ""], Path(folder, "redis.log"), cwd=folder)
        self.wait()

    def wait(self):
        def answers():
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return True

        wait_until(answers, what="Redis")

"""`hui serve` as real processes."""

import os
import signal
import socket
import sqlite3
import time

import pytest

from hui.operations import archive
from tests.harness.server import Installation, kill, running, wait_until

pytestmark = pytest.mark.standalone


@pytest.fixture(scope="module")
def hui(tmp_path_factory):
    return Installation(
        tmp_path_factory.mktemp("serve"), HUI_RATE_LIMIT="10", HUI_WEB_PROCESSES="2"
    )


def workers(server):
    return [
        one for one in running(server.family()) if one.cmdline()[1:] == ["-Pm", "hui", "worker"]
    ]


def test_it_serves_a_network_refuses_a_busy_port_and_stops_on_ctrl_c(hui):
    with hui.serve("--host", "0.0.0.0") as server:
        wait_until(lambda: f"Hui is ready at {server.url}/" in server.output())
        assert server.fetch("/static/css/hui.css").status == 200
        assert server.fetch("/", headers={"Host": f"192.168.1.20:{server.port}"}).status == 200
        with socket.create_connection(("127.0.0.1", server.port), 30) as phone:
            phone.sendall(b"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\namount=")
            time.sleep(0.3)
            phone.shutdown(socket.SHUT_WR)
            # A view would have answered 403, for want of a CSRF token.
            assert phone.recv(12) in (b"HTTP/1.1 400", b"")
        statuses = [server.fetch("/api/v1/designs/", {}).status for _ in range(30)]
        assert statuses == [400] * 10 + [429] * 20

        second = hui.run("serve", "--port", server.port, check=False)
        assert second.returncode == 1
        assert f"Port {server.port} is already in use" in second.stderr

        family = server.family()
        wait_until(lambda: workers(server))
        os.killpg(server.popen.pid, signal.SIGINT)
        assert server.popen.wait(30) == 0
        assert not running(family)
        assert "Traceback" not in server.output()


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_dead_children_are_replaced_and_none_outlives_the_parent(hui, ending):
    with hui.serve() as server:
        assert server.fetch("/", headers={"Host": "other.example.org"}).status == 400
        web = [one for one in server.family()[1:] if "serve" in one.cmdline()]
        kill([web[0], *wait_until(lambda: workers(server))])
        wait_until(lambda: workers(server) and server.healthy())
        family = server.family()
        try:
            server.popen.send_signal(ending)
            wait_until(lambda: not running(family), 20, "every process to end")
        finally:
            kill(family)


def test_an_upgrade_is_backed_up_first_and_happens_once(tmp_path):
    hui = Installation(tmp_path)
    hui.run("migrate", "auth", "0011")
    with hui.serve("--no-worker", wait=False) as one, hui.serve("--no-worker") as other:
        one.wait()
        assert (one.output() + other.output()).count("Backed up to") == 1
    [backup] = (hui.data / "backups").iterdir()
    assert archive.check(backup)["migrations"][-1] == [
        "contenttypes",
        "0002_remove_content_type_name",
    ]

    with sqlite3.connect(hui.data / "hui.sqlite3") as database:
        database.execute(
            "INSERT INTO django_migrations VALUES (999, 'accounts', '0099_x', '2030-01-01')"
        )
    assert "later release" in hui.run("serve", "--port", 0, check=False, timeout=60).stderr

"""Containers' health checks: `python -m hui.operations.probe PORT`, or `worker` for the port."""

import http.client
import socket
import sys


def _web_problem(port: int) -> str | None:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=8)
    try:
        connection.request("GET", "/healthz")
        status = connection.getresponse().status
    except (OSError, http.client.HTTPException) as error:
        return f"Hui does not answer: {error}"
    return None if status == 200 else f"/healthz answered {status}."


def _worker_problem() -> str | None:
    from hui.config.celery import app

    # `celery inspect ping` would be content with a worker in any other container.
    here = app.control.inspect(pattern=f"*@{socket.gethostname()}", limit=1, timeout=5)
    return None if here.ping() else "No worker on this host answers."


if __name__ == "__main__":
    sys.exit(_worker_problem() if sys.argv[1] == "worker" else _web_problem(int(sys.argv[1])))

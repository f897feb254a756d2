"""A container's health check: `python -m hui.operations.probe PORT`. The image has no curl."""

import http.client
import sys

if __name__ == "__main__":
    connection = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]), timeout=8)
    try:
        connection.request("GET", "/healthz")
        status = connection.getresponse().status
    except (OSError, http.client.HTTPException) as error:
        sys.exit(f"Hui does not answer: {error}")
    sys.exit(0 if status == 200 else f"/healthz answered {status}.")

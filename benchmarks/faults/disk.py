"""A small filesystem that only this run can see, and which it can fill."""

import contextlib
import errno
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_INSIDE = "HUI_FAULTS_OWN_MOUNTS"


def isolation():
    """The start of a command that runs with mounts of its own. Linux only."""
    as_self = [] if os.geteuid() == 0 else ["--map-current-user", "--keep-caps"]
    return ["unshare", *as_self, "--mount"]


def isolate():
    if not os.environ.get(_INSIDE):
        os.environ[_INSIDE] = "1"
        os.execvp("unshare", [*isolation(), *sys.orig_argv])


@contextlib.contextmanager
def small_disk(megabytes=256):
    assert os.environ.get(_INSIDE)
    with tempfile.TemporaryDirectory(prefix="hui-disk-") as folder:
        subprocess.run(
            ["mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "hui", folder], check=True
        )
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextlib.contextmanager
def filled(disk):
    """Gives a function that takes whatever room has been freed since."""
    assert disk.is_mount()
    with tempfile.TemporaryFile(dir=disk, buffering=0) as ballast:

        def top_up():
            try:
                while ballast.write(bytes(1 << 20)):
                    pass
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise

        top_up()
        yield top_up

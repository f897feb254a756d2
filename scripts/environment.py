"""Prepare the checkout's virtual environment, with nothing but the standard library."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(lock_name: str) -> None:
    """Install `requirements/<lock_name>.lock` and Hui itself, unless that is already done."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what meets an old Python
        sys.exit(f"Hui needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not (VENV / "created").exists() or not PYTHON.exists():
        _call("make a virtual environment", sys.executable, "-m", "venv", "--clear", VENV)
        (VENV / "created").touch()
    lock = ROOT / "requirements" / f"{lock_name}.lock"
    _install_once(lock_name, lock, "--requirement", lock)
    _install_once("hui", ROOT / "pyproject.toml", "--editable", ROOT)
    _call("compile the translations", PYTHON, ROOT / "scripts" / "catalogues.py")


def become(*arguments: str) -> None:
    """Replace this process with the environment's Python, so that signals reach it directly."""
    command = [str(PYTHON), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def _install_once(name: str, source: Path, *arguments: object) -> None:
    stamp = VENV / f"installed-{name}"
    digest = hashlib.sha256(source.read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {source.name} into .venv; only the first run does this.", flush=True)
    pip = ["-m", "pip", "install", "--quiet", "--no-deps", "--disable-pip-version-check"]
    _call(f"install {source.name}", PYTHON, *pip, *arguments)
    stamp.write_text(digest)


def _call(purpose: str, *command: object) -> None:
    if subprocess.call([str(part) for part in command]):
        sys.exit(f"Could not {purpose}; the cause is above.")


if __name__ == "__main__":
    prepare(sys.argv[1])

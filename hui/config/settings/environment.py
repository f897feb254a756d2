"""The environment variables and the data folder that the other settings draw on."""

import os
from pathlib import Path
from typing import Any

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured


class _Env(environ.Env):  # type: ignore[misc]
    """Takes a blank variable as unset, and refuses what the library would guess at."""

    def get_value(
        self, var: str, cast: Any = None, default: Any = environ.Env.NOTSET, **options: Any
    ) -> Any:
        text = os.environ.get(var, "").strip()
        if not text:
            if default is self.NOTSET:
                raise ImproperlyConfigured(f"Set {var}.")
            return default
        if cast is bool:
            if text.lower() not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
                raise ImproperlyConfigured(f"{var} is {text!r}. Set it to true or false.")
        elif cast is int and not (text.isascii() and text.isdigit()):
            raise ImproperlyConfigured(f"{var} is {text!r}. Set it to a whole number, 0 or more.")
        return self.parse_value(text, cast)


def listed(name: str) -> list[str]:
    return str(env.str(name, "")).replace(",", " ").split()


env = _Env()

DATA_DIR = Path(env.str("HUI_DATA_DIR", "") or platformdirs.user_data_dir("hui", appauthor=False))
DATA_DIR = DATA_DIR.expanduser().absolute()
try:
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not os.access(DATA_DIR, os.W_OK | os.X_OK):
        raise PermissionError(0, "Permission denied")
except OSError as error:
    raise ImproperlyConfigured(
        f"Cannot keep data in {DATA_DIR} ({error.strerror}). "
        "Set HUI_DATA_DIR to a folder that this user can write to."
    ) from None

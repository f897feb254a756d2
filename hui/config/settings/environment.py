"""The environment variables and the data folder that the other settings draw on."""

from pathlib import Path

import environ
import platformdirs

env = environ.Env()

DATA_DIR = Path(env.str("HUI_DATA_DIR", "") or platformdirs.user_data_dir("hui", appauthor=False))
DATA_DIR = DATA_DIR.expanduser().absolute()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

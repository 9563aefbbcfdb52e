import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.live.messages import parse_records, to_message

VALUES = st.sampled_from(
    [None, " a ", "", 3, True, "x" * 201, {"x": 1, "y": 2}, {"y": 1, "x": None}]
)

GOOD = {"id": 7, "group": "A", "time": "2024-03-04T05:06:07Z", "features": {"x": 1, "y": 2.5}}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(GOOD),
        json.dumps(GOOD, indent=2),
        json.dumps([GOOD]),
        json.dumps({"records": [GOOD]}),
        "\ufeff" + json.dumps(GOOD) + "\r\n\r\n",
        '{"id": "7", "group": "A", "time": 1709528767000, "x": true, "y": 2.5, "z": null}',
    ],
)
def test_every_form_gives_the_same_message(text):
    (message,) = parse_records(text.encode()).messages
    assert (message.id, message.group, message.time) == ("7", "A", "2024-03-04T05:06:07+00:00")
    assert dict(zip(message.names, message.values, strict=True)) == {"x": 1, "y": 2.5}


@pytest.mark.parametrize(
    ("line", "name", "cause"),
    [
        ('{"id": "b", "x": "12"}', "b", "'x' is '12', not a number"),
        ('{"id": "b", "x": [1]}', "b", "not a number"),
        ('{"id": "b"}', "b", "no features"),
        ('{"id": "b", "x": 1, "time": "noon"}', "b", "ISO 8601"),
        ('{"id": "b", "x": 1, "final": "no"}', "b", "true or false"),
        ('{"id": "b", "x": 1, "features": {"y": 1}}', "b", "'x' belongs inside"),
        ('{"x": 1}', "line 2", "needs an `id`"),
        ('{"id": {}, "x": 1}', "line 2", "`id` must be"),
        ('{"id": "b", "x": NaN}', "line 2", "not JSON"),
        ("3", "line 2", "JSON object"),
    ],
)
def test_a_bad_line_is_refused_by_name_and_the_rest_go_on(line, name, cause):
    batch = parse_records(f'{{"id": "a", "x": 1}}\n{line}\n{{"id": "c", "x": 1}}'.encode())
    assert [message.id for message in batch.messages] == ["a", "c"]
    (refusal,) = batch.refusals
    assert refusal.record == name
    assert cause in refusal.error


@pytest.mark.parametrize("body", [b"", b'[\n{"id": 1, "x": 1}\n', b"\xff\x00"])
def test_a_broken_body_gives_no_record(body):
    batch = parse_records(body)
    assert (len(batch.messages), len(batch.refusals)) == (0, 1)


@given(st.lists(st.dictionaries(st.sampled_from([*GOOD, "final"]), VALUES), min_size=1, max_size=3))
def test_the_shortcut_for_batches_agrees_with_reading_each_alone(changes):
    items = [GOOD | change for change in changes]
    together = parse_records(json.dumps(items).encode()).messages
    alone = []
    for item in items:
        with suppress(ValueError):
            alone.append(to_message(item))
    assert repr(together) == repr(alone)

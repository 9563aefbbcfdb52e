"""Puts messages together into records, and tells news from repeats and contradictions."""

from dataclasses import dataclass, field

import numpy as np

from ingest.live.messages import LARGEST_VALUE, Message, Refusal
from workspace.streams.records import Record, Schema


@dataclass
class Receipt:
    """What became of a batch's messages."""

    accepted: int = 0
    repeated: int = 0
    refused: list[Refusal] = field(default_factory=list)


def screen(
    messages: list[Message], schema: Schema, receipt: Receipt
) -> tuple[list[Message], list[str]]:
    """The messages that can be stored, and the features that are new among them."""
    everything = np.concatenate([np.zeros(1), *(message.values for message in messages)])
    suspect = np.nanmax(np.abs(everything)) > LARGEST_VALUE
    sound: list[Message] = []
    new: dict[str, None] = {}
    names: tuple[str, ...] = ()
    for message in messages:
        try:
            if suspect and (huge := np.abs(message.values) > LARGEST_VALUE).any():
                name = message.names[huge.argmax()]
                raise ValueError(f"The feature {name[:60]!r} is beyond ±{LARGEST_VALUE:g}.")
            if message.names is not names:
                new.update(dict.fromkeys(schema.unknown(message.names, len(new))))
                names = message.names
            sound.append(message)
        except ValueError as error:
            receipt.refused.append(Refusal(message.id, str(error)))
    return sound, list(new)


def merge(record: Record, message: Message, schema: Schema) -> bool:
    """Add the message to the record, and say whether it had news.

    A value may be corrected while the record is unfinished. Afterwards that raises ValueError.
    """
    columns = schema.columns_of(message.names)[0]
    columns = np.arange(schema.size) if columns is None else columns
    values = schema.widened(record.values).copy()
    news = ~np.isnan(message.values) & (values[columns] != message.values)
    contradicts = news & ~np.isnan(values[columns])
    if record.sequence and contradicts.any():
        name = message.names[contradicts.argmax()]
        raise ValueError(f"It is finished already, with another value of {name[:60]!r}.")
    values[columns[news]] = message.values[news]
    closes = message.final and not record.final
    record.values, record.final = values, record.final or message.final
    record.group, record.time = record.group or message.group, record.time or message.time
    return bool(news.any()) or closes


def is_whole(record: Record, schema: Schema) -> bool:
    return not np.isnan(schema.rows([record])).any()

"""Files to a Dataset, one step after another."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from ingest.assemble import assemble
from ingest.clean import clean
from ingest.dataset import Dataset
from ingest.decode import decode
from ingest.errors import NotATableError, NoTimeError, ReadError
from ingest.layout import find_tables
from ingest.merge import merge
from ingest.notes import Notes, listing
from ingest.options import Limits, ReadOptions, Source, as_source
from ingest.reshape import Block, reshape
from ingest.timeline import place

_SHARE_OF_READING = 0.8


def read(
    paths: Sequence[Path | Source],
    options: ReadOptions | None = None,
    *,
    limits: Limits | None = None,
    progress: Callable[[float, str], object] | None = None,
) -> Dataset:
    """Read sensor logs and merge them. Where files overlap, the later in `paths` wins.

    `progress` is called with the fraction done and a few words on the current step.

    Raises:
        AmbiguousError: an option must say which of several readings is meant.
        NoTimeError: a file is a table without dates.
        ReadError: any other refusal.
    """
    if not paths:
        raise ReadError("Give at least one file.")
    options = options or ReadOptions()
    limits = limits or Limits.from_environment()
    report = progress or (lambda fraction, words: None)
    sources = [as_source(path) for path in paths]
    name = listing([source.name for source in sources])
    notes = Notes()
    blocks: list[Block] = []
    for index, source in enumerate(sources):
        report(_SHARE_OF_READING * index / len(sources), f"Reading {source.name}")
        blocks += _read_blocks(source, options, limits, notes)
        pa.default_memory_pool().release_unused()
    report(_SHARE_OF_READING, "Putting the readings in time")
    tracks, zone = place(blocks, options, notes)
    tracks = merge(tracks, notes)
    if not tracks:
        raise ReadError(f"{name}: found dates but no column of readings.")
    limits.check_table(name, 0, len(tracks))
    report(0.9, "Cleaning the readings")
    sensors, left_out = clean(tracks, options, notes)
    dataset = assemble(name, sensors, zone, options.step, limits, notes)
    report(1.0, "Done")
    return replace(dataset, notes=notes.sentences(), left_out=left_out)


def _read_blocks(source: Source, options: ReadOptions, limits: Limits, notes: Notes) -> list[Block]:
    blocks: list[Block] = []
    refusals: list[ReadError] = []
    for document in decode(source, options.encoding, limits, notes):
        try:
            for table in find_tables(document, limits, notes):
                blocks += reshape(table, options.decimal, limits, notes)
        except (NoTimeError, NotATableError) as error:
            if not document.optional:
                raise
            refusals.append(error)
            notes.add("Skipped {names}, which hold no log.", document.name)
    if not blocks:
        refusals.sort(key=lambda error: not isinstance(error, NoTimeError))
        raise refusals[0] if refusals else NotATableError(f"{source.name}: it holds no table.")
    return blocks

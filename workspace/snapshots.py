"""A Dataset as an immutable Parquet file, named by the hash of its bytes."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ingest import Dataset, Kind, Sensor
from workspace import folders
from workspace.errors import WorkspaceError

_METADATA_KEY = b"offbeat"


def save(dataset: Dataset, directory: Path) -> Path:
    # Columns go by position, so that no sensor's name can collide or need escaping.
    columns: dict[str, Any] = {
        "instant": dataset.instants.view(np.int64),
        "clock": dataset.clock.view(np.int64),
    }
    for index, values in enumerate(dataset.values.T):
        columns[f"value_{index}"] = values
        if dataset.filled is not None and dataset.filled[:, index].any():
            columns[f"filled_{index}"] = dataset.filled[:, index]
    described = {
        "sensors": [asdict(sensor) for sensor in dataset.sensors],
        "left_out": [asdict(sensor) for sensor in dataset.left_out],
        "step_seconds": dataset.step_seconds,
        "timezone": dataset.timezone,
        "notes": dataset.notes,
    }
    table = pa.table(columns, metadata={_METADATA_KEY: json.dumps(described)})
    with folders.draft_in(directory) as draft:
        pq.write_table(table, draft, compression="zstd", write_page_checksum=True)
        with draft.open("rb") as file:
            target = directory / f"{hashlib.file_digest(file, 'sha256').hexdigest()}.parquet"
        folders.publish(draft, target)
    return target


def load(path: Path) -> Dataset:
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            return _dataset_in(file)
    except (OSError, pa.ArrowException, KeyError, ValueError) as error:
        raise WorkspaceError(f"The stored table {path} is missing or damaged.") from error


def _dataset_in(file: pq.ParquetFile) -> Dataset:
    described = json.loads(file.schema_arrow.metadata[_METADATA_KEY])
    shape = (file.metadata.num_rows, len(described["sensors"]))
    values, filled = np.empty(shape, order="F"), np.zeros(shape, dtype=bool, order="F")
    times = {}
    for name in file.schema_arrow.names:
        column = file.read([name], use_threads=False)[0].to_numpy()
        role, _, index = name.partition("_")
        if index:
            (values if role == "value" else filled)[:, int(index)] = column
        else:
            times[role] = column.astype("datetime64[s]")
    return Dataset(
        instants=times["instant"],
        clock=times["clock"],
        values=values,
        sensors=_sensors(described["sensors"]),
        step_seconds=described["step_seconds"],
        timezone=described["timezone"],
        notes=tuple(described["notes"]),
        filled=filled if filled.any() else None,
        left_out=_sensors(described["left_out"]),
    )


def _sensors(described: list[dict[str, Any]]) -> tuple[Sensor, ...]:
    return tuple(Sensor(**{**fields, "kind": Kind(fields["kind"])}) for fields in described)

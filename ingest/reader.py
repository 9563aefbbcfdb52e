"""Read a wide CSV file into a Dataset."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ingest.dataset import Dataset, Sensor
from ingest.errors import NoTimeError, ReadError
from ingest.naming import infer_groups, infer_kind
from ingest.options import ReadOptions, Source
from ingest.units import split_unit


def read(paths: Sequence[Path | Source], options: ReadOptions | None = None) -> Dataset:
    """Read sensor logs whose first column is the time."""
    sources = [item if isinstance(item, Source) else Source(item, item.name) for item in paths]
    table = pd.concat([_read_one(source) for source in sources]).sort_index()
    step = max(1, round(table.index.unique().diff().median().total_seconds()))
    table = table.groupby(table.index.round(f"{step}s")).mean().dropna(how="all")
    headers = [split_unit(header) for header in table.columns]
    groups = infer_groups([name for name, _ in headers])
    sensors = tuple(
        Sensor(name, unit, infer_kind(name, unit), group, name)
        for (name, unit), group in zip(headers, groups, strict=True)
    )
    clock = table.index.to_numpy("datetime64[s]")
    return Dataset(clock, clock, table.to_numpy(np.float64), sensors, step)


def _read_one(source: Source) -> pd.DataFrame:
    try:
        table = pd.read_csv(source.path, index_col=0)
    except (OSError, ValueError) as error:
        raise ReadError(f"{source.name}: {' '.join(str(error).split())}") from None
    for order in ("ISO8601", "%d-%m-%Y %H:%M", "%m/%d/%Y %H:%M", "%d.%m.%Y %H:%M"):
        stamps = pd.to_datetime(table.index.astype(str), format=order, errors="coerce")
        if stamps.notna().all() and stamps.nunique() > 1:
            table.index = stamps.tz_localize(None)
            return table.apply(pd.to_numeric, errors="coerce")
    raise NoTimeError(f"{source.name}: the first column does not hold dates and times.")

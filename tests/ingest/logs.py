"""Small simulated logs for the reader's tests."""

import numpy as np
import pandas as pd

from ingest import ReadOptions, read

TIMES = pd.date_range("2024-01-15", periods=96, freq="h")
VALUES = np.round(20 + 5 * np.sin(np.arange(96) / 3.8) + np.arange(96) % 7 / 10, 2)


def write(folder, content, name="log.csv"):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(folder, content, **options):
    return read([write(folder, content)], ReadOptions(**options))


def lines(header, row, times=TIMES, values=VALUES):
    """A file from a header and a function or template of the time t and the value v."""
    spell = row if callable(row) else lambda t, v: row.format(t=t, v=v, c=str(v).replace(".", ","))
    body = [spell(t, v) for t, v in zip(times, values, strict=True)]
    return "\n".join([header, *body] if header else body) + "\n"


def series(header, values, step="h", start="2024-01-15"):
    times = pd.date_range(start, periods=len(values), freq=step)
    return lines(f"time,{header}", "{t},{v}", times, values)


def column(dataset, name=None):
    index = 0 if name is None else dataset.names.index(name)
    return pd.Series(dataset.values[:, index], pd.DatetimeIndex(dataset.clock))


def assert_log(dataset, name=None, times=TIMES, values=VALUES):
    np.testing.assert_array_equal(dataset.clock, times.to_numpy("datetime64[s]"))
    np.testing.assert_allclose(column(dataset, name), values)


def noted(dataset, words):
    return any(words in note for note in dataset.notes)

"""Batched HTTP intake, with five viewers polling, against bare SQLite inserts of the batches."""

import http.client
import sqlite3
import tempfile
import threading
import time
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from benchmarks.measure import report
from scripts.serving import serving

_FEATURES, _RECORDS, _VIEWERS = 50, 100_000, 5
Batches = list[list[dict[str, Any]]]


def run() -> None:
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(_RECORDS, 5)) @ rng.normal(size=(5, _FEATURES))
    rows = (rows + rng.normal(size=rows.shape)).round(4).tolist()
    names = [f"sensor {at}" for at in range(_FEATURES)]
    records = [
        {"id": f"unit {at}", "features": dict(zip(names, row, strict=True))}
        for at, row in enumerate(rows)
    ]
    for size in (100, 500, 1_000):
        batches = [records[start : start + size] for start in range(0, _RECORDS, size)]
        times = []
        for _ in range(3):
            with tempfile.TemporaryDirectory() as folder:
                times.append((_bare(batches, Path(folder)), _served(batches, Path(folder))))
        bare, served = np.min(times, axis=0)
        report(f"Batches of {size}: rate over that of bare inserts", bare / served, at_least=0.25)


def _bare(batches: Batches, folder: Path) -> float:
    """A row a record and a column a feature, from objects in memory, as durable as ours."""
    columns = ", ".join(f"f{at} REAL" for at in range(_FEATURES))
    with closing(sqlite3.connect(folder / "bare.sqlite")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = FULL")
        database.execute(f"CREATE TABLE records (id TEXT UNIQUE, {columns})")
        start = time.perf_counter()
        for batch in batches:
            with database:
                database.executemany(
                    f"INSERT INTO records VALUES (?{', ?' * _FEATURES})",
                    [(record["id"], *record["features"].values()) for record in batch],
                )
        return time.perf_counter() - start


def _served(batches: Batches, folder: Path) -> float:
    bodies, done = list(map(orjson.dumps, batches)), threading.Event()
    with serving(folder / "workspace") as server:
        host = server.url.removeprefix("http://")

        def ask(link: http.client.HTTPConnection, route: str, body: bytes | None = None) -> Any:
            link.request("POST" if body else "GET", f"/api/streams/bench/{route}", body)
            return orjson.loads(link.getresponse().read())

        def view() -> None:
            link, cursor = http.client.HTTPConnection(host), ""
            while not done.is_set():
                cursor = ask(link, f"changes?since={cursor}")["cursor"]
                done.wait(1)

        link = http.client.HTTPConnection(host)
        ask(link, "records", orjson.dumps({**batches[0][0], "id": "first"}))
        time.sleep(8)  # The server is still loading its job runner.
        viewers = [threading.Thread(target=view) for _ in range(_VIEWERS)]
        for viewer in viewers:
            viewer.start()
        start = time.perf_counter()
        accepted = sum(ask(link, "records", body)["accepted"] for body in bodies)
        seconds = time.perf_counter() - start
        done.set()
        for viewer in viewers:
            viewer.join()
    assert accepted == _RECORDS
    return seconds

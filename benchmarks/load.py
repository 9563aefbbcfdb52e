"""Twenty viewers and two uploaders at once, on loopback: `python -m benchmarks load`."""

import hashlib
import itertools
import random
import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.measure import report
from scripts.browsing import Client, Reply
from scripts.serving import serving

_VIEWERS, _UPLOADERS, _SECONDS = 20, 2, 120
_THINKING_SECONDS = 2
_DEMO = {"data": "demo-building"}
_RADII = {**_DEMO, "items": "days", "metric": "euclidean", "scale": "standard", "label": ""}
_RADII |= {"days": "", "algorithm": "descent", "solver": "assignment", "seed": "0"}
_BEHAVIOR = {**_DEMO, "kernel": "linear", "period": "day", "step": ""}
_NETWORK = {
    "data": "demo-grid",
    "distance": "euclidean",
    "clusters": "12",
    "representative": "mean",
}
_FINDINGS = {"findings-sensitivity.value": "3", "findings-ready.data": _DEMO, "theme.data": "light"}
_VIEWS: dict[str, tuple[dict[str, Any], str]] = {
    "Findings": (_FINDINGS, "findings-lists"),
    "Findings' headline": (_FINDINGS, "findings-headline"),
    "Behavior": ({"behavior-ready.data": _BEHAVIOR, "query.data": {}}, "behavior-body"),
    "Network": ({"network-ready.data": _NETWORK, "query.data": {}}, "network-body"),
    "Radii": (
        {"radii-ready.data": _RADII, "radii-request.data": _RADII, "query.data": {}},
        "radii-body",
    ),
}


def run() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server:
        client = Client(server.url)
        for gate, request in (("behavior", _BEHAVIOR), ("network", _NETWORK), ("radii", _RADII)):
            client.job(gate, request)
        expected = {name: _content(client.callback(*view)) for name, view in _VIEWS.items()}
        times: dict[str, list[float]] = {"health": [], "view": [], "upload": []}
        end = time.monotonic() + _SECONDS

        def timed(kind: str, work: Callable[[], bool]) -> bool:
            start = time.perf_counter()
            try:
                return work()
            except (OSError, KeyError, ValueError):
                return False
            finally:
                times[kind].append(time.perf_counter() - start)

        def view(seed: int) -> int:
            rng, wrong = random.Random(seed), 0
            while time.monotonic() < end:
                time.sleep(rng.uniform(0, 2 * _THINKING_SECONDS))
                name = rng.choice(list(_VIEWS))
                wrong += not timed("health", lambda: client.get("/healthz").status == 200)
                wrong += not timed("view", partial(_shows, client, name, expected[name]))
            return wrong

        def upload(seed: int) -> int:
            turns = itertools.takewhile(lambda _: time.monotonic() < end, itertools.count())
            return sum(not timed("upload", partial(_uploads, client, seed, n)) for n in turns)

        with ThreadPoolExecutor(_VIEWERS + _UPLOADERS) as pool:
            wrong = sum(
                itertools.chain(
                    pool.map(view, range(_VIEWERS)), pool.map(upload, range(_UPLOADERS))
                )
            )
    health, views = (np.quantile(times[kind], 0.95) for kind in ("health", "view"))
    counts = f"{len(times['view'])} views and {len(times['upload'])} uploads"
    report(f"Errors and wrong results in {counts}", wrong, at_most=0)
    report("/healthz: 95th percentile, ms", 1_000 * health)
    report("Cached views: 95th percentile, ms", 1_000 * views)
    report("Cached views over /healthz, ×", views / health)


def _content(reply: Reply) -> str:
    """Without the random ids of marks that have not been made yet."""
    if reply.status != 200 or not reply.json["response"]:
        raise ValueError(f"No view came: {reply.status} {reply.body[:200]!r}")
    return re.sub(r'"key":"[0-9a-f]+"', "", reply.body.decode())


def _shows(client: Client, name: str, expected: str) -> bool:
    return _content(client.callback(*_VIEWS[name])) == expected


def _uploads(client: Client, seed: int, turn: int) -> bool:
    """A new log of about 7 MB is sent, read by a job, and previewed with its own sensors."""
    sensors = 20 + seed
    values = np.random.default_rng([seed, turn]).normal(size=(50_000, sensors)).round(3)
    table = pd.DataFrame(values, pd.date_range("2024-01-01", periods=len(values), freq="5min"))
    body = table.add_prefix("Sensor ").to_csv(index_label="time").encode()
    stored = client.send("POST", "/api/uploads?name=log.csv", body).json
    draft = {**_DEMO, "recipe": {"files": [stored], "options": {}}, "title": "log"}
    client.job("data", draft)
    shown = client.callback({"data-ready.data": draft, "query.data": {}}, "data-body").body.decode()
    return stored["digest"] == hashlib.sha256(body).hexdigest() and f"{sensors} sensors" in shown

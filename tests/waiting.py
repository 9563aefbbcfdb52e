"""Waiting for another thread or process, and talking to a server."""

import json
import time
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return found


def call(url, content=None, headers=None):
    """GET, or POST of JSON. Returns the status and the JSON reply."""
    body = content if isinstance(content, bytes | None) else json.dumps(content).encode()
    try:
        with urlopen(Request(url, body, headers or {}), timeout=60) as reply:
            return reply.status, json.load(reply)
    except HTTPError as error:
        return error.code, json.load(error)

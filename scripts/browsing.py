"""Calls a server as its pages do, for the load script and the tests."""

import http.client
import json
import secrets
import time
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import urlencode, urlsplit


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


@dataclass
class Client:
    """It keeps cookies, and follows no redirect."""

    url: str
    headers: dict[str, str] = field(default_factory=dict)

    def send(self, method: str, path: str, body: bytes | None = None, **headers: str) -> Reply:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        link = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=120)
        try:
            link.request(method, urlsplit(self.url).path + path, body, self.headers | named)
            answer = link.getresponse()
            reply = Reply(answer.status, answer.headers, answer.read())
        finally:
            link.close()
        if cookie := reply.headers.get("Set-Cookie"):
            self.headers["Cookie"] = cookie.partition(";")[0]
        return reply

    def get(self, path: str, **headers: str) -> Reply:
        return self.send("GET", path, None, **headers)

    def callback(self, given: dict[str, Any], writing: str = "", query: str = "") -> Reply:
        """Run the callback that reads the first of `given` (`id.property`: value) and has
        `writing` among its outputs. What is not given is None.
        """
        trigger = next(iter(given))
        wanted = next(
            one
            for one in self._callbacks
            if writing in one["output"] and trigger in map(_name, one["inputs"])
        )

        def filled(parts: list[dict[str, str]]) -> list[dict[str, Any]]:
            return [{**part, "value": given.get(_name(part))} for part in parts]

        names = [] if wanted.get("no_output") else wanted["output"].strip(".").split("...")
        outputs = [dict(zip(("id", "property"), one.rsplit(".", 1), strict=True)) for one in names]
        for output in outputs:
            output["id"] = json.loads(output["id"]) if output["id"][0] == "{" else output["id"]
        body = {
            "output": wanted["output"],
            "outputs": outputs if wanted["output"].startswith("..") or not outputs else outputs[0],
            "inputs": filled(wanted["inputs"]),
            "state": filled(wanted["state"]),
            "changedPropIds": [trigger],
        }
        path, text = f"/_dash-update-component{query}", json.dumps(body).encode()
        return self.send("POST", path, text, Content_Type="application/json")

    def job(self, gate: str, request: dict[str, Any]) -> None:
        """Run a page's background job to its end. Raises ValueError with what it reports."""
        given = {f"{gate}-job.data": {"settings": request, "attempt": secrets.token_hex()}}
        handles = self.callback(given, f"{gate}-outcome").json
        query = "?" + urlencode({name: handles[name] for name in ("cacheKey", "job")})
        while "response" not in (answer := self.callback(given, f"{gate}-outcome", query).json):
            time.sleep(0.2)
        if error := answer["response"][f"{gate}-outcome"]["data"].get("error"):
            raise ValueError(error)

    @cached_property
    def _callbacks(self) -> list[dict[str, Any]]:
        listed = self.get("/_dash-dependencies").json
        return [one for one in listed if not one["clientside_function"]]


def _name(part: dict[str, str]) -> str:
    return f"{part['id']}.{part['property']}"

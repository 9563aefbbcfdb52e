import re
import subprocess
import sys

import pytest

from scripts.browsing import Client
from scripts.serving import serving
from web.hosting import stored_token
from workspace import site

TOKEN, VIEW = "full-secret", "view-secret"
RECORD = b'{"id": 1, "x": 2}'


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    tokens = {"OFFBEAT_TOKEN": TOKEN, "OFFBEAT_VIEW_TOKEN": VIEW}
    with serving(tmp_path_factory.mktemp("guarded"), environment=tokens) as served:
        yield served


def bearing(server, token):
    return Client(server.url, {"Authorization": f"Bearer {token}"})


def in_app(program):
    return subprocess.check_output([sys.executable, "-c", f"import app\n{program}"], text=True)


def test_every_route_but_the_health_check_needs_the_token(server):
    rules = in_app("for r in app.server.url_map.iter_rules(): print(*r.methods, r.rule, sep='|')")
    walked = 0
    for *methods, rule in (line.split("|") for line in [*rules.splitlines(), "GET|/no/such"]):
        path = re.sub(r"<[^>]*>", lambda part: "csv" if "any" in part[0] else "1", rule)
        for method in methods:
            for client in (Client(server.url), bearing(server, "full-secreT")):
                assert client.send(method, path).status == (200 if rule == "/healthz" else 401), (
                    rule
                )
            if method not in ("GET", "HEAD", "OPTIONS") and rule != "/_dash-update-component":
                assert bearing(server, VIEW).send(method, path).status == 403, rule
            walked += 1
    assert walked > 50


def test_a_link_trades_its_token_for_a_cookie(server):
    client = Client(server.url)
    assert b'name="token"' in client.get("/?token=wrong", Accept="text/html").body
    reply = client.get(f"/stream?kiosk&token={TOKEN}&play=a&play=b")
    assert (reply.status, reply.headers["Location"]) == (303, "/stream?kiosk=&play=a&play=b")
    cookie = reply.headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=Lax" in cookie
    assert TOKEN not in cookie
    assert client.send("POST", "/api/streams/a/records", RECORD).json["accepted"] == 1
    for foreign in ({"Origin": "http://other.example"}, {"Sec_Fetch_Site": "same-site"}):
        assert client.send("POST", "/api/streams/a/records", RECORD, **foreign).status == 403
    assert client.get("/", Host="other.example").status == 421
    assert (
        "Secure" in client.get(f"/?token={TOKEN}", X_Forwarded_Proto="https").headers["Set-Cookie"]
    )
    assert not client.get(f"//other.example/?token={TOKEN}").headers["Location"].startswith("//")


def test_the_view_token_changes_nothing_through_a_callback(server, monkeypatch):
    monkeypatch.setenv("OFFBEAT_WORKSPACE", str(server.workspace))
    fields = {f"findings-{name}.value": "" for name in ("holidays", "reference", "currency")}
    pricing = {"findings-apply.n_clicks": 1, **fields, "findings-price.value": "0.5"}
    pricing["findings-request.data"] = {"data": "demo-building"}
    pausing = {"stream-pause.n_clicks": 1, "stream-name.data": "assembly-line"}
    for token, price, state in ((VIEW, None, "running"), (TOKEN, 0.5, "paused")):
        client = bearing(server, token)
        for change in (pricing, pausing):
            assert (b"can only view" in client.callback(change).body) == (token == VIEW)
        assert site.stored("demo-building").price == price
        assert client.get("/api/streams/assembly-line").json["state"] == state


def test_bodies_are_limited_and_replies_carry_the_headers(server):
    client = bearing(server, TOKEN)
    big = bytes(17_000_000)
    for path in ("/_dash-update-component", "/api/streams/a/records"):
        reply = client.send("POST", path, big, Content_Type="application/json")
        assert (reply.status, "over 16,000,000" in reply.json["error"]) == (413, True)
    assert client.send("POST", "/api/uploads", big).status == 201
    for reply in (client.get("/"), Client(server.url).get("/")):
        scripts = reply.headers["Content-Security-Policy"].partition("script-src")[2]
        assert "'self'" in scripts
        assert "unsafe" not in scripts
        assert reply.headers["X-Content-Type-Options"] == "nosniff"


def test_beyond_loopback_a_token_is_made_and_kept_or_nobody_gets_in():
    """Nothing listens: the server's start is replaced by a look at its settings."""
    program = """if True:
        import cli, os, web.server
        def show(*_):
            print(os.environ["OFFBEAT_TOKEN"], flush=True)
            os._exit(0)
        web.server.listen = show
        cli.run(["--host", "0.0.0.0"])"""
    made = subprocess.check_output([sys.executable, "-c", program], text=True).strip()
    assert len(made) >= 24
    assert stored_token() == made
    asked = (
        "print(app.server.test_client().get('/', environ_base={'REMOTE_ADDR': '192.0.2.1'}).status)"
    )
    assert in_app(asked).startswith("403")

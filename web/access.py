"""Who gets in, and what they may change. These checks come before every route."""

import hmac
import ipaddress
import os
import socket
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

import flask

from web.hosting import derived, hosting
from web.server import is_loopback
from workspace import callers, visitors
from workspace.callers import Caller

VISITOR_COOKIE = "offbeat-visitor"
_VIEWER = Caller("This link can only view. To change something, sign in with the full token.")
_DEMO_REFUSAL = "This is a public demo, and what it shares cannot be changed."
_YEAR_SECONDS = 365 * 86_400
_READING = ("GET", "HEAD", "OPTIONS")
_CALLBACKS, _UPLOADS = "/_dash-update-component", "/api/uploads"
_SIGN_IN = """<!DOCTYPE html><html lang="en"><title>Sign in · Offbeat</title>
<link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<main style="max-width: 26em; margin: 22vh auto; font: 16px/1.5 system-ui"><h1>Offbeat</h1>
<p>This server needs a token. It was printed when the server started.</p><form><label>Token
<input name="token" type="password" required autofocus></label> <button>Sign in</button></form>
</main></html>"""


def guard(server: flask.Flask) -> None:
    """Put the checks before every other hook, Dash's included."""
    server.before_request_funcs.setdefault(None, [])[:0] = [_refuse_other_sites, _identify]


def set_cookie(response: flask.Response, name: str, value: str, seconds: int) -> None:
    path, secure = f"{hosting().prefix}/", flask.request.is_secure
    response.set_cookie(
        name, value, seconds, path=path, secure=secure, httponly=True, samesite="Lax"
    )


def _refuse_other_sites() -> tuple[dict[str, str], int] | None:
    request = flask.request
    if not _is_ours(request.host):
        return {"error": "This host name is not allowed. Add it to OFFBEAT_ALLOWED_HOSTS."}, 421
    origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
    foreign = origin is not None and origin.partition("://")[2] != request.host
    if request.method not in _READING and (foreign or site in ("cross-site", "same-site")):
        return {"error": "A page on another site may not write here."}, 403
    return None


def _identify() -> Any:
    request, settings = flask.request, hosting()
    callers.current.set(_VIEWER)
    if request.path == "/healthz":
        return None
    caller: Caller | None = callers.OWNER
    if settings.token:
        roles = {settings.token: callers.OWNER, settings.view_token: _VIEWER}
        offered = request.args.get("token", "")
        if request.method == "GET" and (known := [one for one in roles if _same(one, offered)]):
            return _remember(known[0])
        caller = next((role for token, role in roles.items() if _presented(token)), None)
    elif not settings.demo and not is_loopback(request.remote_addr or "localhost"):
        return {"error": "Beyond this machine a token is needed. Set OFFBEAT_TOKEN."}, 403
    if caller is None:
        wants_page = "text/html" in request.headers.get("Accept", "")
        refusal = _SIGN_IN if wants_page else {"error": "This needs a valid token."}
        return refusal, 401, {"WWW-Authenticate": "Bearer"}
    if settings.demo:
        caller = Caller(_DEMO_REFUSAL, visitors.name_for(request.cookies.get(VISITOR_COOKIE, "")))
    callers.current.set(caller)
    # Callbacks are posts even when they only draw. Those that store are refused where they do.
    allowed = (_CALLBACKS, _UPLOADS) if settings.demo else (_CALLBACKS,)
    if caller.refusal and request.method not in _READING and request.path not in allowed:
        return {"error": caller.refusal}, 403
    return None


def _cookie_name(token: str) -> str:
    """One for each token, since servers on one host share their cookies."""
    return f"offbeat-{derived(token, 'name')[:8]}"


def _presented(token: str) -> bool:
    scheme, _, given = flask.request.headers.get("Authorization", "").partition(" ")
    cookie = flask.request.cookies.get(_cookie_name(token), "")
    as_bearer = scheme.lower() == "bearer" and _same(token, given.strip())
    return as_bearer or _same(derived(token, "cookie"), cookie)


def _same(secret: str, given: str) -> bool:
    return hmac.compare_digest(secret.encode(), given.encode(errors="replace"))


def _remember(token: str) -> flask.Response:
    """Trade the token in the address for a cookie, so that it is not left in view."""
    request = flask.request
    rest = urlencode([pair for pair in request.args.items(multi=True) if pair[0] != "token"])
    address = f"{hosting().prefix}/{quote(request.path.lstrip('/'))}{rest and '?'}{rest}"
    response = flask.Response(status=303, headers={"Location": address})
    set_cookie(response, _cookie_name(token), derived(token, "cookie"), _YEAR_SECONDS)
    return response


def _is_ours(host: str) -> bool:
    """Only a name can be pointed at this machine by a stranger, so any address passes."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return False
    try:
        ipaddress.ip_address(name)
    except ValueError:
        allowed = os.environ.get("OFFBEAT_ALLOWED_HOSTS", "").lower().replace(",", " ").split()
        return name in ("localhost", socket.gethostname().lower(), *allowed)
    return True

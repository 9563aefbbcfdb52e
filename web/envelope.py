"""What surrounds every request and reply: the URL prefix, the body limit and security headers."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import flask
from werkzeug.exceptions import RequestEntityTooLarge

from web.hosting import Hosting
from workspace.errors import REFUSALS

_MOST_BODY_BYTES, _MOST_DEMO_BODY_BYTES = 16_000_000, 4_000_000


def wrap(
    server: flask.Flask, settings: Hosting, script_hashes: Callable[[], Sequence[str]]
) -> None:
    """`script_hashes` is asked for each page, since Dash adds scripts as it starts."""
    server.config["MAX_CONTENT_LENGTH"] = (
        _MOST_DEMO_BODY_BYTES if settings.demo else _MOST_BODY_BYTES
    )
    policy = (
        "default-src 'self'",
        "style-src 'self' 'unsafe-inline'",  # Plotly and Dash's controls add their own styles.
        "img-src 'self' data: blob:",
        "font-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    )
    headers = {
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "DENY",
    }

    @server.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        hashes = script_hashes() if response.mimetype == "text/html" else ()
        scripts = " ".join(["script-src 'self'", *hashes])
        response.headers.update(
            headers | {"Content-Security-Policy": "; ".join([*policy, scripts])}
        )
        if not flask.request.is_secure:  # Browsers log an error for it over plain HTTP.
            del response.headers["Cross-Origin-Opener-Policy"]
        response.headers.setdefault("Cache-Control", "no-store")
        return response

    server.register_error_handler(RequestEntityTooLarge, _too_large)
    for refusal in REFUSALS:
        server.register_error_handler(refusal, lambda error: ({"error": str(error)}, 409))
    inner = server.wsgi_app

    def without_prefix(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        """It works whether or not the proxy strips the prefix."""
        path = environ.get("PATH_INFO", "")
        if settings.prefix and f"{path}/".startswith(f"{settings.prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(settings.prefix) or "/"
        return inner(environ, start_response)

    server.wsgi_app = without_prefix  # type: ignore[method-assign]


def _too_large(_error: Exception) -> tuple[dict[str, str], int]:
    return {"error": f"The request is over {flask.request.max_content_length:,} bytes."}, 413

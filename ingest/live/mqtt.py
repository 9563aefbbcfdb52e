"""Subscribes to a topic on an MQTT broker."""

from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlsplit

from ingest.errors import ReadError
from ingest.live.messages import Batch, parse_records

_PORTS = {"mqtt": 1883, "mqtts": 8883}
_KEEP_ALIVE_SECONDS = 20
_MOST_AT_ONCE = 500


def check_broker(url: str) -> None:
    try:
        import paho.mqtt  # noqa: F401
    except ImportError:
        raise ReadError("MQTT needs the extra: install Offbeat with [mqtt].") from None
    try:
        parts = urlsplit(url)
        sound = parts.scheme in _PORTS and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound:
        raise ReadError("Give the broker as mqtt://HOST:PORT or mqtts://USER:PASSWORD@HOST.")


def subscribe(
    url: str, topic: str, session: str, store: Callable[[Batch], None], going: Callable[[], bool]
) -> None:
    """Pass batches to `store` while `going()`, and raise ReadError if the connection ends.

    The broker keeps the `session`, and sends again whatever was not stored. An empty batch says
    that the subscription stands.
    """
    check_broker(url)
    from paho.mqtt.client import Client
    from paho.mqtt.enums import CallbackAPIVersion

    arrived: list[Any] = []
    client = Client(CallbackAPIVersion.VERSION2, session, clean_session=False, manual_ack=True)

    def connected(_client: Any, _data: Any, _flags: Any, reason: Any, _properties: Any) -> None:
        if reason.is_failure:
            raise ReadError(f"the broker refused the connection ({reason}).")
        client.subscribe(topic, qos=1)

    def subscribed(_client: Any, _data: Any, _id: Any, reasons: Any, _properties: Any) -> None:
        if reasons[0].is_failure:
            raise ReadError(f"the broker refused the topic {topic}.")
        store(Batch())

    client.on_connect, client.on_subscribe = connected, subscribed
    client.on_message = lambda _client, _data, message: arrived.append(message)
    try:
        _connect(client, url)
        while going():
            before = len(arrived)
            if client.loop(0 if arrived else 0.25):
                raise ReadError("the connection to the broker was lost.")
            if arrived and len(arrived) in (before, _MOST_AT_ONCE):
                store(_joined([parse_records(message.payload) for message in arrived]))
                for message in arrived:
                    client.ack(message.mid, message.qos)
                arrived.clear()
    except ReadError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise ReadError(f"the broker cannot be reached ({reason}).") from error
    finally:
        client.disconnect()


def _connect(client: Any, url: str) -> None:
    parts = urlsplit(url)
    if parts.username:
        client.username_pw_set(unquote(parts.username), unquote(parts.password or ""))
    if parts.scheme == "mqtts":
        client.tls_set()
    client.connect(parts.hostname, parts.port or _PORTS[parts.scheme], _KEEP_ALIVE_SECONDS)


def _joined(batches: list[Batch]) -> Batch:
    return Batch(
        [message for batch in batches for message in batch.messages],
        [refusal for batch in batches for refusal in batch.refusals],
    )

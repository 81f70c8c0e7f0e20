"""Posting news. The URL is a secret (a Slack URL is its own password), so no message ever holds it."""

import html
import threading
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

from netsensor.errors import InputError, NetsensorError
from netsensor.files.secrets import Secret

TIMEOUT_SECONDS = 10.0
LONGEST_TEXT = 4000  # Slack splits a longer text into several messages, and cuts it at 40,000 characters
_NOT_NOW = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_EARLY, HTTPStatus.TOO_MANY_REQUESTS)


class DeliveryError(NetsensorError):
    """A post was not accepted. `status` is 0 where there was no answer."""

    def __init__(self, problem: str, status: int = 0) -> None:
        super().__init__(problem)
        self.status = status

    @property
    def is_lasting(self) -> bool:
        return self.status // 100 == 4 and self.status not in _NOT_NOW


def webhook_url(reference: str) -> str:
    url = Secret(reference).reveal().strip()
    try:
        valid = urlsplit(url).scheme in ("http", "https") and bool(urlsplit(url).hostname)
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            "--webhook is not an http or https URL", remedy="Give the URL, env:NAME or file:PATH."
        )
    return url


def post(url: str, message: dict[str, Any], form: str) -> None:
    body = _for_slack(message) if form == "slack" else message
    outcome: list[DeliveryError | None] = [DeliveryError(f"no answer within {TIMEOUT_SECONDS:g} s")]
    # requests times each read, not the whole answer, so the wait is bounded from outside.
    sender = threading.Thread(target=lambda: outcome.append(_send(url, body)), daemon=True)
    sender.start()
    sender.join(TIMEOUT_SECONDS)
    if error := outcome[-1]:
        raise error


def _send(url: str, body: dict[str, Any]) -> DeliveryError | None:
    import requests

    try:
        with requests.post(
            url, json=body, timeout=TIMEOUT_SECONDS, allow_redirects=False, stream=True
        ) as answer:
            status = answer.status_code
            return None if status // 100 == 2 else DeliveryError(f"HTTP status {status}", status)
    except (OSError, ValueError) as error:
        return DeliveryError(type(error).__name__)


def _for_slack(message: dict[str, Any]) -> dict[str, Any]:
    text = html.escape(message["text"], quote=False)
    if len(text) > LONGEST_TEXT:
        text = text[: LONGEST_TEXT - 1]
        whole, mark, rest = text.rpartition("&")
        text = f"{whole if mark and ';' not in rest else text}…"
    return {"text": text, "mrkdwn": False}

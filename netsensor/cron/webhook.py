"""Posting news. The URL is a secret (a Slack URL is its own password), so no message ever holds it."""

import html
import threading
from typing import Any
from urllib.parse import urlsplit

from netsensor.errors import InputError, NetsensorError
from netsensor.files.secrets import Secret

TIMEOUT_SECONDS = 10.0


class DeliveryError(NetsensorError):
    """A post was not accepted."""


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
    outcome = [f"no answer within {TIMEOUT_SECONDS:g} s"]
    # requests times each read, not the whole answer, so the wait is bounded from outside.
    sender = threading.Thread(target=lambda: outcome.append(_send(url, body)), daemon=True)
    sender.start()
    sender.join(TIMEOUT_SECONDS)
    if outcome[-1]:
        raise DeliveryError(outcome[-1])


def _send(url: str, body: dict[str, Any]) -> str:
    """What went wrong, or nothing."""
    import requests

    try:
        with requests.post(
            url, json=body, timeout=TIMEOUT_SECONDS, allow_redirects=False, stream=True
        ) as answer:
            return "" if answer.status_code // 100 == 2 else f"HTTP status {answer.status_code}"
    except (OSError, ValueError) as error:
        return type(error).__name__


def _for_slack(message: dict[str, Any]) -> dict[str, Any]:
    return {"text": html.escape(message["text"], quote=False), "mrkdwn": False}

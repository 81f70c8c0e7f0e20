"""Requests to NetBox. Every URL is built from the configured one, so the token reaches no other host."""

import re
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import responses
from typing import Any, TypeVar

import requests
from pydantic import TypeAdapter, ValidationError
from pynetbox.core.query import ContentError, Request, RequestError
from requests.adapters import HTTPAdapter
from urllib3 import BaseHTTPResponse, Retry

from netsensor.plugins import CollectorError, InputError
from netsensor_collectors.netbox.options import NetboxOptions
from netsensor_collectors.netbox.shapes import Item, Segment

ItemT = TypeVar("ItemT", bound=Item)
_PAGE = 1000
_IDS_A_REQUEST = 100  # keeps the request line under gunicorn's 4,094 bytes
_TRACES_AT_ONCE = 4
_MOST_ITEMS = 2_000_000
_LONGEST_PAUSE = 60.0
_TRACE = TypeAdapter(list[Segment])
_CAUSES = {
    400: "a value under `filter` that NetBox does not know; it takes slugs, such as site: ams-1",
    401: "a wrong or expired token",
    403: "a wrong or expired token, or one that may not view devices, interfaces, cables and circuits",
    404: "a wrong `url`",
    429: "a rate limit; raise `retries`, or try later",
}


class RefusedError(CollectorError):
    """NetBox answered with an HTTP error."""

    def __init__(self, endpoint: str, status: int) -> None:
        cause = _CAUSES.get(status, "a fault in NetBox or its proxy; see their logs")
        super().__init__(f"{endpoint}: HTTP {status} {responses.get(status, '')}", likely_cause=cause)
        self.status = status


class _Retry(Retry):
    def get_retry_after(self, response: BaseHTTPResponse) -> float | None:
        return min(super().get_retry_after(response) or 0, _LONGEST_PAUSE)


class _Session(requests.Session):
    def __init__(self, options: NetboxOptions) -> None:
        super().__init__()
        self._timeout = options.timeout.total_seconds()
        self._authority = str(options.ca_file) if options.ca_file else None
        self.auth = lambda request: request  # or ~/.netrc would replace the token
        self.trust_env = options.url.lower().startswith("https")  # a proxy can read plain HTTP
        statuses = (429, 500, 502, 503, 504)
        retry = _Retry(
            options.retries, other=0, status_forcelist=statuses, backoff_factor=0.5, raise_on_status=False
        )
        for scheme in ("http://", "https://"):
            self.mount(scheme, HTTPAdapter(max_retries=retry))

    def get(self, url: str | bytes, **arguments: Any) -> requests.Response:
        response = super().get(
            url, **arguments, timeout=self._timeout, verify=self._authority, allow_redirects=False
        )
        if response.is_redirect:
            cause = "a login page, or a `url` that should start with https:// or name another host"
            raise CollectorError("NetBox answered with a redirect, which is not followed", likely_cause=cause)
        return response


class Client:
    def __init__(self, url: str, token: str | None, session: requests.Session) -> None:
        self._url, self._token, self._session = url, token, session

    def all(self, shape: type[ItemT], endpoint: str, filters: Mapping[str, Any]) -> dict[int, ItemT]:
        """Pages are asked for by offset: behind a proxy, `next` can name another host."""
        items: dict[int, ItemT] = {}
        # NetBox's own order leaves ties, which can put an entry on two pages and another on none.
        filters = {**filters, "ordering": "id", "fields": ",".join(shape.model_fields)}
        with _explained(endpoint):
            while True:
                request = self._request(endpoint, filters=filters, limit=_PAGE, offset=len(items))
                page = {item.id: item for item in map(shape.model_validate, request.get())}
                is_news = bool(page) and items.keys().isdisjoint(page)
                items |= page
                if len(items) == request.count and (is_news or not items):
                    return items
                if not is_news or not len(items) < request.count <= _MOST_ITEMS:
                    problem = f"{endpoint} gave {len(items):,} of its {request.count:,} entries"
                    raise CollectorError(problem, likely_cause="a change in NetBox during the run; try again")

    def among(
        self, shape: type[ItemT], endpoint: str, key: str, ids: Collection[int], **filters: str
    ) -> dict[int, ItemT]:
        ordered, items = sorted(ids), dict[int, ItemT]()
        for start in range(0, len(ordered), _IDS_A_REQUEST):
            items |= self.all(shape, endpoint, {key: ordered[start : start + _IDS_A_REQUEST], **filters})
        return items

    def sample(
        self, shape: type[ItemT], endpoint: str, filters: Mapping[str, Any]
    ) -> tuple[int, list[ItemT]]:
        """How many entries fit, and the first."""
        with _explained(endpoint):
            filters = {**filters, "fields": ",".join(shape.model_fields)}
            request = self._request(endpoint, filters=filters, limit=1, offset=0)
            first = [shape.model_validate(item) for item in request.get()]
            return request.count, first

    def traces(self, interfaces: Collection[int]) -> dict[int, list[Segment]]:
        """All that the path from each interface passes. NetBox takes one a request."""
        with ThreadPoolExecutor(_TRACES_AT_ONCE) as pool:
            return dict(zip(interfaces, pool.map(self._trace, interfaces), strict=True))

    def _trace(self, interface: int) -> list[Segment]:
        endpoint = f"dcim/interfaces/{interface}/trace"
        with _explained(endpoint):
            return _TRACE.validate_python(list(self._request(endpoint).get()))

    def _request(self, endpoint: str, **arguments: Any) -> Any:
        return Request(f"{self._url}/api/{endpoint}/", self._session, token=self._token, **arguments)


@contextmanager
def connect(options: NetboxOptions) -> Iterator[Client]:
    token = None
    if options.token:
        token = re.sub(r"^(?:Token|Bearer) +", "", options.token.reveal().strip())
        if not re.fullmatch(r"[!-~]+", token):
            raise InputError("the NetBox token has spaces or unusual characters", remedy="Copy it again.")
    with _Session(options) as session:
        yield Client(options.url, token, session)


@contextmanager
def _explained(endpoint: str) -> Iterator[None]:
    """What the server wrote is never repeated: an error page can echo the token."""
    try:
        yield
    except RequestError as error:
        raise RefusedError(endpoint, error.req.status_code) from None
    except requests.exceptions.SSLError:
        cause = "a private authority, whose certificate belongs in `ca_file`, or a wrong host name"
        raise CollectorError("the TLS handshake or certificate check failed", likely_cause=cause) from None
    except requests.RequestException:
        cause = "a wrong `url`, a firewall, or a server slower than `timeout`"
        raise CollectorError(f"{endpoint}: no complete answer", likely_cause=cause) from None
    except (ContentError, ValidationError, AttributeError, KeyError, TypeError):
        cause = "a `url` that is not NetBox's, a login page, or a NetBox older than 3.3"
        raise CollectorError(f"{endpoint}: the answer is not in NetBox's form", likely_cause=cause) from None

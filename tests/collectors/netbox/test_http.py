import shutil
import ssl
import subprocess
import threading
from functools import partial

import pytest

from netsensor.errors import InputError
from netsensor.plugins import CollectorError
from tests.collectors.netbox.real.tokens import token_of
from tests.collectors.netbox.server import serving


@pytest.fixture
def other_host():
    with serving() as server:
        yield server


@pytest.fixture
def fetch(fetch):
    return partial(fetch, "alike-names")


def test_small_pages_lose_nothing(netbox, fetch):
    netbox.page_size = 2
    assert len(fetch().topology.links) == 8
    assert ["14"] in [query.get("offset") for _, query in netbox.requests]


def test_paging_never_follows_next_to_another_host(netbox, fetch, other_host):
    pages = [{"count": 2, "next": other_host.url, "results": [{"id": key}]} for key in (-1, -2)]
    netbox.interfere = lambda path, query: "cables" in path and (200, {}, pages.pop(0))
    assert len(fetch().topology.links) == 8
    assert (pages, other_host.requests) == ([], [])


def test_a_redirect_is_not_followed(netbox, fetch, other_host):
    netbox.interfere = lambda path, query: (302, {"Location": other_host.url + path}, "")
    with pytest.raises(CollectorError, match="redirect"):
        fetch()
    assert other_host.requests == []


def test_plain_http_goes_through_no_proxy(fetch, other_host, monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", other_host.url)
    assert len(fetch().topology.links) == 8
    assert other_host.requests == []


def test_many_devices_are_asked_for_in_parts(netbox, fetch, monkeypatch):
    monkeypatch.setattr("netsensor_collectors.netbox.client._IDS_A_REQUEST", 1)
    assert len(fetch().topology.links) == 8
    assert [len(query["device_id"]) for _, query in netbox.requests if "device_id" in query] == [1, 1]


@pytest.mark.parametrize("token", [token_of("basic"), token_of("reader"), f"Bearer {token_of('reader')}\n"])
def test_both_token_forms(netbox, fetch, token):
    assert len(fetch(token=token, url=f"{netbox.url}/api/").topology.links) == 8


def test_a_refused_token_is_not_shown_or_tried_again(netbox, fetch):
    netbox.interfere = lambda path, query: (403, {}, {"detail": "Invalid token: Qz7"})
    with pytest.raises(CollectorError, match="403") as caught:
        fetch(token="Qz7")
    assert "token" in caught.value.likely_cause
    assert ("Qz7" in str(caught.value), len(netbox.requests)) == (False, 1)
    with pytest.raises(InputError, match="unusual characters"):
        fetch(token="Qz7\nx")


@pytest.mark.parametrize("status", [429, 500, 502, 503, 504])
def test_a_passing_failure_is_retried_and_a_lasting_one_reported(netbox, fetch, status):
    answers = iter([None, (status, {"Retry-After": 0}, "")])
    netbox.interfere = lambda path, query: next(answers, None)
    assert len(fetch().topology.links) == 8
    netbox.interfere = lambda path, query: "interfaces" in path and (status, {}, "<html>")
    with pytest.raises(CollectorError, match=f"dcim/interfaces: HTTP {status}"):
        fetch()


@pytest.mark.parametrize("repeat", [0, 2])
def test_an_empty_or_repeated_page_is_not_taken_for_the_end(netbox, fetch, repeat):
    pages = [{"count": 7, "results": [{"id": 1}, {"id": 2}][:size]} for size in (2, repeat)]
    netbox.interfere = lambda path, query: "cables" in path and (200, {}, pages.pop(0))
    with pytest.raises(CollectorError, match="gave 2 of its 7 entries"):
        fetch()


@pytest.mark.parametrize(
    "body", ["<html>Log in", {"detail": "?"}, {"results": []}, {"count": 1, "results": [{}]}, 5]
)
def test_an_answer_that_is_not_netboxs(netbox, fetch, body):
    netbox.interfere = lambda path, query: (200, {}, body)
    with pytest.raises(CollectorError, match="not in NetBox's form"):
        fetch()


def test_a_server_that_hangs(netbox, fetch):
    released = threading.Event()
    netbox.interfere = lambda path, query: released.wait() and None
    try:
        with pytest.raises(CollectorError, match="no complete answer"):
            fetch(timeout="0.1", retries=0)
    finally:
        released.set()


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_the_certificate_is_checked(fetch, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "ca.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *files], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with serving(tls) as server:
        with pytest.raises(CollectorError, match="certificate"):
            fetch(url=server.url)
        assert server.requests == []
        assert len(fetch(url=server.url, ca_file=certificate).topology.links) == 8

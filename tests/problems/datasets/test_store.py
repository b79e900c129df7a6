import hashlib
import socket

import pytest

from kaczbench.problems.datasets import store
from kaczbench.solvers import InputError
from tests.helpers.files import BODY, left_behind

SHA256 = hashlib.sha256(BODY).hexdigest()


def test_a_verified_file_lands_in_the_cache(site, tmp_path):
    assert site.store.download("a/b.gz", f"{site.url}/whole", SHA256).read_bytes() == BODY
    assert left_behind(tmp_path) == [site.store.find("a/b.gz")] == [tmp_path / "cache/a/b.gz"]


@pytest.mark.parametrize(
    ("path", "checksum", "cause"),
    [
        ("absent", SHA256, "HTTP 404"),
        ("cut", SHA256, "was cut"),
        ("cut", None, "was cut"),
        ("whole", "0" * 64, "wrong checksum"),
    ],
)
def test_a_failed_download_leaves_nothing_and_says_what_to_do(site, tmp_path, path, checksum, cause):
    with pytest.raises(InputError, match=f"{cause}.*{site.url}/{path}.*save it as .*data/a/b.gz"):
        site.store.download("a/b.gz", f"{site.url}/{path}", checksum)
    assert left_behind(tmp_path) == []


def test_a_passing_fault_is_outlasted(site):
    site.faults += [503, "hang up", 429]
    assert site.store.download("a", f"{site.url}/whole", SHA256).read_bytes() == BODY


@pytest.mark.parametrize("sent", [b"", b"2", b"2\r\n0", b"2\r\n01", b"2\r\n01\r\n"])
def test_a_chunked_download_may_be_cut_anywhere(site, sent):
    site.faults += [sent] * 7
    with pytest.raises(InputError, match="was cut"):
        site.store.download("a", f"{site.url}/whole")
    assert site.store.download("a", f"{site.url}/whole").read_bytes() == BODY


@pytest.mark.parametrize(("status", "tries"), [(503, 4), (403, 1)])
def test_a_lasting_fault_is_named(site, status, tries):
    site.faults += [status] * 9
    with pytest.raises(InputError, match=f"HTTP {status}"):
        site.store.download("a", f"{site.url}/whole", SHA256)
    assert len(site.requests) == tries


def test_faults_below_http_are_told_apart(site, monkeypatch):
    with pytest.raises(InputError, match="TLS failed"):
        site.store.download("a", site.url.replace("http", "https"))
    with pytest.raises(InputError, match="No scheme"):
        site.store.download("a", "mirror/a")
    monkeypatch.setattr(store, "READ_SECONDS", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no answer in time"):
            site.store.download("a", url)
    with pytest.raises(InputError, match="refused"):
        site.store.download("a", url)


def test_offline_makes_no_request(site, monkeypatch):
    monkeypatch.setenv("KACZBENCH_OFFLINE", "1")
    with pytest.raises(InputError, match="KACZBENCH_OFFLINE"):
        site.store.download("a", f"{site.url}/whole", SHA256)
    assert site.requests == []


def test_the_command_names_the_missing_file(site, cli):
    result = cli(
        f"solver=grabp_a problem=netlib/share2b data.folders=[mine,cache] data.urls.netlib={site.url}", expect=2
    )
    assert result.err.count("\n") == 1
    assert "mine/netlib/share2b.mps.gz" in result.err

"""Downloads, against a server on loopback."""

import hashlib
import io
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from kaczbench.problems.datasets import suitesparse
from kaczbench.problems.datasets.shelf import Shelf
from kaczbench.solvers import InputError

BODY = b"0123456789" * 1000
SHA256 = hashlib.sha256(BODY).hexdigest()


@pytest.fixture
def site(monkeypatch, tmp_path):
    files, requests = {"/whole": BODY, "/cut": BODY}, []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            body = files.get(self.path, b"<html>not found</html>")
            self.send_response(200 if self.path in files else 404)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:100] if self.path == "/cut" else body)

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.delenv("KACZBENCH_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    url = f"http://127.0.0.1:{server.server_port}"
    shelf = Shelf([str(tmp_path / "data"), str(tmp_path / "cache")], {"suitesparse": url, "netlib": url})
    yield SimpleNamespace(url=url, files=files, requests=requests, shelf=shelf)
    server.shutdown()
    server.server_close()


def collection_file(A):
    buffer = io.BytesIO()
    scipy.io.savemat(buffer, {"Problem": {"A": sp.csc_matrix(A), "name": "test"}})
    return buffer.getvalue()


def left_behind(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_a_verified_file_lands_in_the_cache(site, tmp_path):
    assert site.shelf.download("a/b.gz", f"{site.url}/whole", SHA256).read_bytes() == BODY
    assert left_behind(tmp_path) == [site.shelf.find("a/b.gz")] == [tmp_path / "cache/a/b.gz"]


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
        site.shelf.download("a/b.gz", f"{site.url}/{path}", checksum)
    assert left_behind(tmp_path) == []


def test_offline_makes_no_request(site, monkeypatch):
    monkeypatch.setenv("KACZBENCH_OFFLINE", "1")
    with pytest.raises(InputError, match="KACZBENCH_OFFLINE"):
        site.shelf.download("a", f"{site.url}/whole", SHA256)
    assert site.requests == []


def test_a_matrix_is_downloaded_once(site):
    A = np.arange(450).reshape(50, 9) % 2
    site.files["/Pajek/divorce.mat"] = collection_file(A)
    for _ in range(2):
        assert np.array_equal(suitesparse.load(site.shelf, "divorce").content.toarray(), A)
    assert site.requests == ["/Pajek/divorce.mat"]


@pytest.mark.parametrize(
    "body", [b"<html>busy</html>", collection_file(np.ones((50, 9)))], ids=["a page", "another matrix"]
)
def test_what_is_not_the_matrix_is_not_kept(site, tmp_path, body):
    site.files["/Pajek/divorce.mat"] = body
    with pytest.raises(InputError, match="is not that file"):
        suitesparse.load(site.shelf, "divorce")
    assert left_behind(tmp_path) == []


def test_the_online_catalogue_is_matched_exactly(site, monkeypatch):
    hits = [SimpleNamespace(name=name, group="G", rows=3, cols=3, nnz=3) for name in ("eye30", "eye3")]
    monkeypatch.setitem(sys.modules, "ssgetpy", SimpleNamespace(search=lambda **_: hits))
    site.files["/G/eye3.mat"] = collection_file(np.eye(3))
    assert suitesparse.load(site.shelf, "eye3").content.nnz == 3
    with pytest.raises(InputError, match="unknown SuiteSparse matrix 'eye'; did you mean 'eye3'"):
        suitesparse.load(site.shelf, "eye")


def test_the_command_names_the_missing_file(site, cli):
    result = cli(
        f"solver=grabp_a problem=netlib/share2b data.folders=[mine,cache] data.urls.netlib={site.url}", expect=2
    )
    assert result.err.count("\n") == 1
    assert "mine/netlib/share2b.mps.gz" in result.err

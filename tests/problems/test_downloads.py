"""Downloads, against a server on loopback."""

import hashlib
import io
import socket
import sqlite3
import sys
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np
import pytest
import requests
import scipy.io
import scipy.sparse as sp

from kaczbench.problems.datasets import netlib, store, suitesparse
from kaczbench.problems.datasets.store import DataStore
from kaczbench.solvers import InputError

BODY = b"0123456789" * 1000
SHA256 = hashlib.sha256(BODY).hexdigest()


@pytest.fixture
def site(monkeypatch, tmp_path):
    files, asked, faults = {"/whole": BODY, "/cut": BODY}, [], []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if faults:
                fault = faults.pop(0)
                if isinstance(fault, bytes):
                    return self.wfile.write(b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n" + fault)
                return None if fault == "hang up" else self.send_error(fault)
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
    monkeypatch.setattr(store, "PAUSES", (0, 0, 0))
    url = f"http://127.0.0.1:{server.server_port}"
    folders = DataStore([str(tmp_path / "data"), str(tmp_path / "cache")], {"suitesparse": url, "netlib": url})
    yield SimpleNamespace(url=url, files=files, requests=asked, faults=faults, store=folders)
    server.shutdown()
    server.server_close()


@pytest.fixture
def online_index(monkeypatch, tmp_path):
    """The real ssgetpy, over a database so fresh that it does not go to the network."""
    for variable in ("HOME", "APPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    folder = tmp_path / ("ssgetpy" if sys.platform == "win32" else ".ssgetpy")
    folder.mkdir()
    with sqlite3.connect(folder / "index.db") as db:
        db.execute("CREATE TABLE update_table AS SELECT datetime('now') AS update_date")
        db.execute("CREATE TABLE MATRICES (id, matrixgroup, name, rows, cols, nnz, dtype, a, b, c, d, kind)")
        rows = [("G", "eye30", 30), ("G", "eye3", 3), ("G", "twin", 2), ("H", "twin", 4)]
        db.executemany("INSERT INTO MATRICES VALUES (1, ?1, ?2, ?3, ?3, ?3, 'real', 0, 0, 1, 1, '')", rows)
    db.close()
    monkeypatch.setattr("requests.Session.send", loopback_only(requests.Session.send))
    yield
    for name in [name for name in sys.modules if name.startswith("ssgetpy")]:
        del sys.modules[name]


def loopback_only(send):
    def guarded(session, request, **options):
        assert request.url.startswith("http://127.0.0.1:")
        return send(session, request, **options)

    return guarded


def collection_file(A, **fields):
    buffer = io.BytesIO()
    scipy.io.savemat(buffer, {"Problem": {"A": sp.csc_matrix(A), "name": "test", **fields}})
    return buffer.getvalue()


def left_behind(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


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


def test_a_matrix_is_downloaded_once(site):
    A = np.arange(450).reshape(50, 9) % 2
    site.files["/Pajek/divorce.mat"] = collection_file(A)
    for _ in range(2):
        assert np.array_equal(suitesparse.load(site.store, "divorce").content.toarray(), A)
    assert site.requests == ["/Pajek/divorce.mat"]


@pytest.mark.parametrize(
    "body", [b"<html>busy</html>", collection_file(np.ones((50, 9)))], ids=["a page", "another matrix"]
)
def test_what_is_not_the_matrix_is_not_kept(site, tmp_path, body):
    site.files["/Pajek/divorce.mat"] = body
    with pytest.raises(InputError, match="is not that file"):
        suitesparse.load(site.store, "divorce")
    assert left_behind(tmp_path) == []


def test_a_matrix_that_cannot_be_used_is_not_blamed_on_the_download(site):
    site.files["/Pajek/divorce.mat"] = collection_file(1j * np.ones((50, 9)))
    with pytest.raises(InputError, match=r"^suitesparse/Pajek/divorce: .* is complex"):
        suitesparse.load(site.store, "divorce")


def test_a_second_matrix_in_the_file_is_no_obstacle(site):
    A = np.arange(450).reshape(50, 9) % 2
    site.files["/Pajek/divorce.mat"] = collection_file(A, aux={"A": np.eye(2)})
    assert np.array_equal(suitesparse.load(site.store, "divorce").content.toarray(), A)


def test_the_collection_s_own_b_is_named_and_never_in_the_way(tmp_path):
    (folder := tmp_path / "suitesparse").mkdir()
    for name, fields in {"none": {}, "one": {"b": np.ones(3)}, "odd": {"b": 1j * np.ones((5, 2))}}.items():
        (folder / f"{name}.mat").write_bytes(collection_file(np.eye(3), **fields))
        assert len(suitesparse.load(DataStore([str(tmp_path)]), name).notes) == len(fields)


def test_the_collection_s_archive_is_found(tmp_path):
    for name, A in (("eye", sp.eye(3)), ("eye_b", np.ones((3, 1)))):
        scipy.io.mmwrite(tmp_path / f"{name}.mtx", A)
    (tmp_path / "suitesparse/G").mkdir(parents=True)
    with tarfile.open(tmp_path / "suitesparse/G/eye.tar.gz", "w:gz") as archive:
        for file in tmp_path.glob("*.mtx"):
            archive.add(file, f"eye/{file.name}")
    stored = suitesparse.load(DataStore([str(tmp_path)]), "G/eye")
    assert stored.content.nnz == 3
    assert "own b is not used" in stored.notes[0]


def test_the_online_index_is_matched_exactly_at_every_look_up(site, online_index):
    site.files |= {"/G/eye3.mat": collection_file(np.eye(3)), "/H/twin.mat": collection_file(np.eye(4))}
    assert suitesparse.load(site.store, "eye3").content.nnz == 3
    with pytest.raises(InputError, match="unknown SuiteSparse matrix 'eye'; did you mean 'eye3'"):
        suitesparse.load(site.store, "eye")
    with pytest.raises(InputError, match="G/twin .2 x 2. or suitesparse/H/twin"):
        suitesparse.load(site.store, "twin")
    assert suitesparse.load(site.store, "H/twin").content.nnz == 4


def test_a_mirror_serves_a_full_name_without_the_index(site, monkeypatch):
    monkeypatch.setitem(sys.modules, "ssgetpy.db", None)
    site.files["/G/eye3.mat"] = collection_file(np.eye(3))
    with pytest.raises(InputError, match="index is out of reach"):
        suitesparse.load(site.store, "eye3")
    assert suitesparse.load(site.store, "G/eye3").content.nnz == 3


def save(folder, relative, A):
    (path := folder / "suitesparse" / relative).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(collection_file(A))


def with_nonzeros(n, count):
    return (np.arange(n * n) < count).reshape(n, n).astype(float)


def test_the_group_is_honoured(site, tmp_path):
    save(tmp_path / "data", "Newman/football.mat", with_nonzeros(115, 1226))
    site.files["/Pajek/football.mat"] = collection_file(with_nonzeros(35, 118))
    with pytest.raises(InputError, match="Newman/football .115 x 115. or suitesparse/Pajek/football .35 x 35."):
        suitesparse.load(site.store, "football")
    for _ in range(2):
        assert suitesparse.load(site.store, "Pajek/football").content.shape == (35, 35)
        assert suitesparse.load(site.store, "Newman/football").content.shape == (115, 115)
    assert site.requests == ["/Pajek/football.mat"]


def test_files_are_found_by_group_and_exact_name_without_an_index(tmp_path):
    shelf = DataStore([str(tmp_path)])
    for relative, n in [("G/twin.mat", 2), ("H/twin.mat", 3), ("loose.mat", 4), ("ash219.mat", 5)]:
        save(tmp_path, relative, np.eye(n))
    for member, n in [("G/twin", 2), ("H/twin", 3), ("loose", 4), ("G/loose", 4)]:
        assert suitesparse.load(shelf, member).content.nnz == n
    for member, message in [
        ("twin", "choose suitesparse/G/twin or suitesparse/H/twin"),
        ("K/twin", "out of reach: KACZBENCH_OFFLINE.*suitesparse/K/twin.mat"),
        ("Pajek/ash219", "did you mean 'HB/ash219'"),
        ("ash219", "the collection lists .219, 85, 438."),
        ("loo*", "unknown SuiteSparse matrix"),
        ("G/H/twin", "GROUP/NAME"),
        ("cage10", "get it from .*vanHeukelum/cage10.mat"),
    ]:
        with pytest.raises(InputError, match=message):
            suitesparse.load(shelf, member)


def test_a_pattern_names_no_linear_program(shelf):
    with pytest.raises(InputError, match="unknown Netlib LP"):
        netlib.load(shelf, "share*")


def test_the_command_names_the_missing_file(site, cli):
    result = cli(
        f"solver=grabp_a problem=netlib/share2b data.folders=[mine,cache] data.urls.netlib={site.url}", expect=2
    )
    assert result.err.count("\n") == 1
    assert "mine/netlib/share2b.mps.gz" in result.err

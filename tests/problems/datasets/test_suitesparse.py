import io
import sqlite3
import sys
import tarfile

import numpy as np
import pytest
import requests
import scipy.io
import scipy.sparse as sp

from kaczbench.problems.datasets import suitesparse
from kaczbench.problems.datasets.store import DataStore
from kaczbench.solvers import InputError
from tests.helpers.files import left_behind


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


def save(folder, relative, A):
    (path := folder / "suitesparse" / relative).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(collection_file(A))


def with_nonzeros(n, count):
    return (np.arange(n * n) < count).reshape(n, n).astype(float)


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
    data_store = DataStore([str(tmp_path)])
    for relative, n in [("G/twin.mat", 2), ("H/twin.mat", 3), ("loose.mat", 4), ("ash219.mat", 5)]:
        save(tmp_path, relative, np.eye(n))
    for member, n in [("G/twin", 2), ("H/twin", 3), ("loose", 4), ("G/loose", 4)]:
        assert suitesparse.load(data_store, member).content.nnz == n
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
            suitesparse.load(data_store, member)


def test_every_matrix_at_hand_is_known_by_name_and_loads(data_store, data):
    known = {entry.full_name: entry for entry in suitesparse.KNOWN}
    assert {entry.name for entry in suitesparse.KNOWN} > set(suitesparse.USED_BY_THE_PAPERS)
    at_hand = [name for name in known if data_store.find(f"suitesparse/{name}.*")]
    assert len(at_hand) >= 16
    for name in at_hand:
        assert suitesparse.load(data_store, name).content.shape == known[name][2:4]

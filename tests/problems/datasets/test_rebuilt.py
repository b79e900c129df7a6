import pytest

from kaczbench.problems.datasets import rebuilt, suitesparse
from kaczbench.problems.datasets.store import DataStore
from kaczbench.problems.linalg.spectrum import floor_of_squared_norm


@pytest.mark.parametrize(("name", "norm2"), [("ch7-8-b1", 49), ("ch6-6-b5", 6), ("bibd_81_3", 237)])
def test_rebuilt_matrices(name, norm2, tmp_path):
    stored = suitesparse.load(DataStore([str(tmp_path)], {"suitesparse": ""}), name)
    assert (*stored.content.shape, stored.content.nnz) == next(e[2:] for e in suitesparse.KNOWN if e.name == name)
    assert floor_of_squared_norm(stored.content) == norm2
    assert "rebuilt" in stored.notes[0]


@pytest.mark.parametrize("side", [3, 8])
def test_a_rebuilt_chessboard_is_the_collection_s_entry_for_entry(side, data_store, data):
    theirs = suitesparse.load(data_store, f"ch{side}-{side}-b1").content
    assert (rebuilt.chessboard(side, side, 1) != theirs).nnz == 0


def test_a_rebuilt_design_is_the_collection_s_entry_for_entry(data_store, data):
    assert (rebuilt.pairs_in_blocks(16, 8) != suitesparse.load(data_store, "bibd_16_8").content).nnz == 0

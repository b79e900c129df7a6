import pytest
import scipy.sparse as sp

from kaczbench.problems.readers import read


@pytest.fixture
def reading(tmp_path):
    def save_and_read(text, name="A.txt", **options):
        (path := tmp_path / name).write_text(text)
        notes = []
        matrix, b = read(path, notes=notes, **options)
        return sp.csr_array(matrix).toarray().tolist(), None if b is None else b.tolist(), "; ".join(notes)

    return save_and_read

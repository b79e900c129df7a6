import pytest

from kaczbench.problems.readers import read
from kaczbench.problems.support.errors import InputError


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("A.txt", b"<!DOCTYPE html>\n<p>404", "web page"),
        ("A.csv.zst", b"\x28\xb5\x2f\xfd\0\0", "Zstandard"),
        ("A.7z", b"7z\xbc\xaf\x27\x1c", "7-Zip"),
    ],
)
def test_what_is_not_read_is_named(tmp_path, name, content, cause):
    (path := tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read(path)

"""Find the matrix and its right-hand side among the members of a zip or tar archive."""

import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from ..support.errors import InputError, unknown
from .limits import check_expansion
from .source import listed
from .text.decoding import COMPRESSED, opened

ARCHIVE = re.compile(r"\.(?:zip|tgz|tbz2?|txz|tar(?:\.gz|\.bz2|\.xz)?)$", re.IGNORECASE)
CLUTTER = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)")  # what desktops add to an archive
PROSE = re.compile(r"(?:^|/)(?:readme|licen[cs]e|copying)[^/]*$|\.(?:md|pdf|html?|png|jpg|m|py)$", re.IGNORECASE)
ZIP_METHODS = {9: "Deflate64", 93: "Zstandard", 95: "XZ", 98: "PPMd"}  # the commoner of those that are not read


def locate(path: Path) -> tuple[Path, str | None]:
    """The file on disk, and the member of it that a path such as data.zip/A.csv names."""
    if path.is_dir():
        raise InputError("is a directory; name a file in it")
    if path.exists():
        return path, None
    for parent in path.parents:
        if Archive.recognises(parent) and parent.is_file():
            return parent, path.relative_to(parent).as_posix()
    raise InputError(f"no such file in {path.absolute().parent}; check the path")


class Archive:
    def __init__(self, file: Path) -> None:
        self.file, self.is_zip = file, file.suffix.lower() == ".zip"
        with opened(file, "an archive") as stream:
            if self.is_zip:
                names = [entry.filename for entry in zipfile.ZipFile(stream).infolist() if not entry.is_dir()]
            else:
                names, expanded = [], 0
                with tarfile.open(fileobj=stream) as tar:
                    for entry in tar:  # A member with holes is larger than the bytes that hold it.
                        check_expansion(expanded := expanded + entry.size, file.stat().st_size)
                        names += [entry.name] * entry.isfile()
        self.members = [name for name in names if not CLUTTER.search(name)]

    @staticmethod
    def recognises(file: Path) -> bool:
        return ARCHIVE.search(file.name) is not None

    def choose(self, asked: str | None, vector: bool) -> str:
        """The member that was asked for, or else the only one that can be meant."""
        if asked is None:
            names = self._likely_vectors() if vector else self._likely_matrices()
        elif asked in self.members:
            names = [asked]
        elif not (names := [name for name in self.members if name.endswith(f"/{asked}")]):
            raise unknown("member", asked, self.members)
        if not self.members:
            raise InputError("holds no files; save or download it again")
        if len(names) != 1:
            names = names or self.members
            raise InputError(f"holds {listed(names)}; choose one with a path such as {self.file}/{names[0]}")
        return names[0]

    def right_hand_side_of(self, matrix: str) -> str | None:
        """NAME_b as in the SuiteSparse collection, NAME_rhs1 as on Matrix Market, or the b beside an A."""
        stem, folder = _stem(matrix), PurePosixPath(matrix).parent
        stems = [f"{stem}_b", f"{stem}_rhs", f"{stem}_rhs1", *(["b"] if stem == "a" else [])]
        names = [name for name in self._data() if _stem(name) in stems and PurePosixPath(name).parent == folder]
        return names[0] if len(names) == 1 else None

    @contextmanager
    def extracted(self, member: str) -> Iterator[Path]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, Path(member).name)
            with opened(self.file, "an archive") as stream, file.open("wb") as copy:
                archive: Any = zipfile.ZipFile(stream) if self.is_zip else tarfile.TarFile.open(fileobj=stream)
                with archive:
                    if self.is_zip:
                        check_zipped([archive.getinfo(member)])
                    shutil.copyfileobj(archive.open(member) if self.is_zip else archive.extractfile(member), copy)
            yield file

    def _data(self) -> list[str]:
        return [name for name in self.members if not PROSE.search(name)]

    def _likely_matrices(self) -> list[str]:
        """The member named as the archive or its folder, or A, or else all that are no right-hand side."""
        data, title = self._data(), ARCHIVE.sub("", self.file.name).lower()
        named = [name for name in data if _stem(name) in (title, PurePosixPath(name).parent.name.lower(), "a")]
        return named or [name for name in data if name not in self._likely_vectors()] or data

    def _likely_vectors(self) -> list[str]:
        data = self._data()
        return [name for name in data if re.fullmatch(r"(?:.*_)?(?:b|rhs1?)", _stem(name))] or data


def check_zipped(members: list[zipfile.ZipInfo]) -> None:
    """Refuse members that cannot be unpacked, or that would be too large."""
    for member in members:
        if member.flag_bits & 1:
            raise InputError(f"{member.filename} is encrypted; unpack it first")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            method = ZIP_METHODS.get(member.compress_type, f"method {member.compress_type}")
            raise InputError(f"{member.filename} is packed with {method}, which is not supported; unpack it first")
    check_expansion(sum(member.file_size for member in members), sum(member.compress_size for member in members))


def _stem(member: str) -> str:
    return PurePosixPath(COMPRESSED.sub("", member)).stem.lower()

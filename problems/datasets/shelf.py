"""Where data files are looked for, and how a missing one is downloaded."""

import logging
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import platformdirs

from ..support.errors import InputError
from .transfer import cause, fetch

URLS = {
    "netlib": "https://raw.githubusercontent.com/coin-or-tools/Data-Netlib/f1cc423067407d55d579c9c35fb01edf860dbc24",
    "suitesparse": "https://sparse.tamu.edu/mat",
    "credit": "https://archive.ics.uci.edu/static/public/350/default+of+credit+card+clients.zip",
}


def default_folders() -> list[str]:
    beside_checkout = f"{Path(__file__).parents[2]}/../shared/data"
    cache = f"{platformdirs.user_cache_dir('kaczbench')}/data"
    return [os.environ.get("KACZBENCH_DATA", "data"), beside_checkout, cache]


def offline() -> bool:
    return os.environ.get("KACZBENCH_OFFLINE", "").lower() not in ("", "0", "false")


class MissingData(InputError):
    """A file that is in no folder and cannot be downloaded."""


class WrongFile(InputError):
    """A file that is not the one that was asked for."""


@dataclass(frozen=True)
class Shelf:
    folders: Sequence[str] = field(default_factory=default_folders)  # searched in order; downloads go to the last
    urls: Mapping[str, str] = field(default_factory=URLS.copy)  # by collection

    def find(self, *patterns: str) -> Path | None:
        return next(iter(self.find_all(*patterns)), None)

    def find_all(self, *patterns: str) -> list[Path]:
        folders = [Path(folder).expanduser() for folder in self.folders]
        return [path for folder in folders for pattern in patterns for path in sorted(folder.glob(pattern))]

    def place(self, relative: str) -> Path:
        """Where to save a file by hand."""
        return Path(self.folders[0]).expanduser().absolute() / relative

    def download(
        self, relative: str, url: str, sha256: str | None = None, verify: Callable[[Path], object] | None = None
    ) -> Path:
        """Fetch a file into the last folder. It appears there only whole, and only if it passes its checks.

        `verify` raises `WrongFile` to blame the download. Any other `InputError` is the file's own fault.
        """
        import pooch

        def missing(reason: str) -> MissingData:
            advice = f"get it from {url} and save it as {self.place(relative)}"
            return MissingData(f"{relative} is needed but {reason}; {advice}")

        def downloader(url: str, partial: str, _: Any) -> None:
            fetch(url, partial)
            if verify:
                verify(Path(partial))

        if offline():
            raise missing("is in no data folder, and KACZBENCH_OFFLINE forbids downloads")
        target = Path(self.folders[-1]).expanduser() / relative
        pooch.get_logger().setLevel(logging.WARNING)
        try:
            return Path(pooch.retrieve(url, sha256, target.name, target.parent, downloader=downloader))  # pyright: ignore
        except OSError as error:
            raise missing(f"the download failed ({cause(error)})") from None
        except WrongFile as error:
            raise missing(f"the download is not that file ({error})") from None
        except InputError:
            raise
        except ValueError:
            raise missing("the download has the wrong checksum") from None

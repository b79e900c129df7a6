"""Where data files are looked for, and how a missing one is downloaded."""

import logging
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import platformdirs

from ..errors import InputError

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


@dataclass(frozen=True)
class Shelf:
    folders: Sequence[str] = field(default_factory=default_folders)  # searched in order; downloads go to the last
    urls: Mapping[str, str] = field(default_factory=URLS.copy)  # by collection

    def find(self, *patterns: str) -> Path | None:
        for folder in self.folders:
            for pattern in patterns:
                if matches := sorted(Path(folder).expanduser().glob(pattern)):
                    return matches[0]
        return None

    def download(
        self, relative: str, url: str, sha256: str | None = None, verify: Callable[[Path], object] | None = None
    ) -> Path:
        """Fetch a file into the last folder. It appears there only whole, and only if it passes its checks."""
        import pooch

        def missing(reason: str) -> MissingData:
            place = Path(self.folders[0]).expanduser().absolute() / relative
            return MissingData(f"{relative} is needed but {reason}; get it from {url} and save it as {place}")

        def fetch(url: str, partial: str, _: Any) -> None:
            pooch.HTTPDownloader(timeout=(4, 30))(url, partial, None)
            if verify:
                verify(Path(partial))

        if offline():
            raise missing("is in no data folder, and KACZBENCH_OFFLINE forbids downloads")
        target = Path(self.folders[-1]).expanduser() / relative
        pooch.get_logger().setLevel(logging.WARNING)
        try:
            return Path(pooch.retrieve(url, sha256, target.name, target.parent, downloader=fetch))  # pyright: ignore
        except InputError as error:
            raise missing(f"the download is not that file ({error})") from None
        except ValueError:
            raise missing("the download has the wrong checksum") from None
        except OSError as error:  # which includes every error of `requests`
            raise missing(f"the download failed ({_cause(error)})") from None


def _cause(error: OSError) -> str:
    if (response := getattr(error, "response", None)) is not None:
        return f"HTTP {response.status_code}"
    if type(error).__name__ == "ChunkedEncodingError":
        return "the connection was cut"
    return error.strerror or "no connection"

"""Where data files are looked for, and how a missing one is downloaded."""

import logging
import os
import socket
import ssl
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from http.client import IncompleteRead
from pathlib import Path
from typing import Any

import platformdirs

from ..support.errors import InputError

URLS = {
    "netlib": "https://raw.githubusercontent.com/coin-or-tools/Data-Netlib/f1cc423067407d55d579c9c35fb01edf860dbc24",
    "suitesparse": "https://sparse.tamu.edu/mat",
    "credit": "https://archive.ics.uci.edu/static/public/350/default+of+credit+card+clients.zip",
}
PAUSES = (1, 3, 9)  # seconds before each further try
CONNECT_SECONDS, READ_SECONDS = 4, 30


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
class DataStore:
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


def fetch(url: str, path: str) -> None:
    """Tried again while the fault may pass. Every failure is an `OSError`, as those of `requests` are."""
    import pooch

    for pause in (*PAUSES, None):
        try:
            pooch.HTTPDownloader(timeout=(CONNECT_SECONDS, READ_SECONDS))(url, path, None)
            return
        except OSError as error:
            if pause is None or not _may_pass(error):
                raise
            time.sleep(pause)


def _may_pass(error: OSError) -> bool:
    """A server that is busy or slow, or a line that broke. A machine without a network should not wait."""
    from requests import ConnectTimeout

    if status := _status(error):
        return status in (408, 429) or status >= 500
    return not isinstance(error, ConnectTimeout) and any(
        _is_cut(e) or isinstance(e, TimeoutError) for e in _chain(error)
    )


def _is_cut(error: BaseException) -> bool:
    from requests.exceptions import ChunkedEncodingError  # the only sign of a cut between two chunks

    resets = (ConnectionResetError, ConnectionAbortedError, ssl.SSLEOFError)
    return isinstance(error, (IncompleteRead, ChunkedEncodingError, *resets))


def cause(error: BaseException) -> str:
    from requests.exceptions import ProxyError

    if status := _status(error):
        return f"HTTP {status}"
    through = " through the proxy" if isinstance(error, ProxyError) else ""
    for link in _chain(error):
        if isinstance(link, ssl.SSLCertVerificationError):
            return f"TLS failed{through}: {link.verify_message}; REQUESTS_CA_BUNDLE names the certificates to trust"
        if isinstance(link, ssl.SSLError):
            return f"TLS failed{through}: {link.reason or link}"
        if _is_cut(link):
            return f"the connection{through} was cut"
        if isinstance(link, TimeoutError):
            return f"no answer{through} in time"
        if isinstance(link, socket.gaierror):
            return f"no connection{through}: the host's name cannot be resolved"
        if isinstance(link, OSError) and isinstance(link.errno, int):
            return f"{link.strerror}{through}"
    return " ".join(str(error).split())[:200] or type(error).__name__


def _status(error: BaseException) -> int | None:
    from requests import HTTPError

    return error.response.status_code if isinstance(error, HTTPError) and error.response is not None else None


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """An error and those behind it: `requests` wraps the one that tells in two or three others."""
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__

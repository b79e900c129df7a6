"""One file over HTTP: tried again while the fault may pass, and with the cause named when it does not."""

import socket
import ssl
import time
from collections.abc import Iterator
from http.client import IncompleteRead

PAUSES = (1, 3, 9)  # seconds before each further try
CONNECT_SECONDS, READ_SECONDS = 4, 30
CUT = (IncompleteRead, ConnectionResetError, ConnectionAbortedError, ssl.SSLEOFError)


def fetch(url: str, path: str) -> None:
    """Every failure is an `OSError`, as those of `requests` are."""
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
    return not isinstance(error, ConnectTimeout) and any(isinstance(e, (*CUT, TimeoutError)) for e in _chain(error))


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
        if isinstance(link, CUT):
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

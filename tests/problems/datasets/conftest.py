import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from kaczbench.problems.datasets import store
from kaczbench.problems.datasets.store import DataStore
from tests.helpers.files import BODY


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

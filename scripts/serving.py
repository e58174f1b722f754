"""A running `enrich serve`, for the benchmarks."""

import http.client
import json
import os
import secrets
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from measuring import ENRICH

KEY = secrets.token_hex()


class Client:
    """One connection, kept open as a browser keeps it."""

    def __init__(self, port: int) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)

    def call(self, route: str, body: object = None, method: str = "POST") -> Any:
        method, content = ("GET", None) if body is None else (method, json.dumps(body).encode())
        self.connection.request(
            method, f"/api/{route}", content, {"Authorization": f"Bearer {KEY}"}
        )
        response = self.connection.getresponse()
        answer = json.loads(response.read())
        if response.status != 200:
            raise RuntimeError(f"{route}: {response.status} {answer}")
        return answer

    def decide(self, proposition: str, accept: bool) -> None:
        verdict = "accept" if accept else "reject"
        self.call(f"propositions/{proposition}/decision", {"verdict": verdict})


@contextmanager
def serving(database: Path) -> Iterator[int]:
    """Serves on a free loopback port, and gives that port."""
    command = [str(ENRICH), "serve", "--db", str(database), "--listen", "127.0.0.1:0"]
    environment = {**os.environ, "ENRICH_KEY": KEY}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield urlsplit(server.stdout.readline().split()[1]).port or 0
        finally:
            server.terminate()

#!/usr/bin/env python3
"""Install a wheel in a new environment outside the checkout, and run `demo` and `open` from it.

usage: scripts/check_wheel.py WHEEL
"""

import json
import os
import re
import secrets
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
from pathlib import Path
from typing import Any

KEY = secrets.token_hex()
SECONDS_FOR_A_RUN = 120


def install(wheel: Path, environment: Path) -> Path:
    """Gives the program that the wheel has installed."""
    venv.create(environment, with_pip=True)
    programs = environment / ("Scripts" if sys.platform == "win32" else "bin")
    pip = [str(programs / "python"), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--no-index", str(wheel)], check=True)
    return programs / "enrich"


def check_demo(program: Path, folder: Path) -> None:
    subprocess.run([program, "demo"], cwd=folder, check=True)
    if not (folder / "enrich-demo/report.html").is_file():
        sys.exit("error: the demo wrote no report")


def fetch(url: str, body: bytes | None = None) -> bytes:
    headers = {"Content-Type": "application/json", "Authorization": f"Bearer {KEY}"}
    request = urllib.request.Request(url, body, headers)
    # A proxy could not reach this machine's own address.
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(request, timeout=30) as response:
        return bytes(response.read())


def run_in_the_project(url: str) -> int:
    """Does what the buttons "Try the demo" and "Run" do, and gives the number of cards."""
    if b"<title>enrich</title>" not in fetch(url):
        sys.exit("error: `enrich open` does not serve its page")
    fetch(f"{url}/api/project/demo", b"{}")
    fetch(f"{url}/api/project/job", b"{}")
    deadline = time.monotonic() + SECONDS_FOR_A_RUN
    while time.monotonic() < deadline:
        cards: Any = json.loads(fetch(f"{url}/api/cards"))
        if cards["total"]:
            return int(cards["total"])
        time.sleep(0.2)
    sys.exit(f"error: the run made no card: {fetch(f'{url}/api/project/job').decode()}")


def check_open(program: Path, folder: Path) -> None:
    command = [str(program), "open", "project", "--no-browser", "--listen", "127.0.0.1:0"]
    environment = {**os.environ, "ENRICH_KEY": KEY}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            for line in server.stdout or []:
                if address := re.search(r"http://[0-9.:]+", line):
                    print(f"`enrich open` offers {run_in_the_project(address[0])} cards")
                    return
            sys.exit("error: `enrich open` ended without giving an address")
        finally:
            server.terminate()


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    wheel = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        program = install(wheel, Path(name, "environment"))
        check_demo(program, Path(name))
        check_open(program, Path(name))
    print(f"{wheel.name} works")


if __name__ == "__main__":
    main()

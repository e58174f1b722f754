"""The memory and the time that a page takes in headless Chromium, on Linux."""

import http.client
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from measuring import Missing, need_programs

ARGUMENTS = ["--headless", "--disable-gpu", "--disable-background-networking"]
# The report unpacks its details after the first paint.
SETTLING_SECONDS = 5


def need_browser() -> None:
    need_programs("chromedriver")
    if sys.platform != "linux":
        raise Missing("a browser is measured on Linux only")


def renderer_megabytes(driver: int) -> list[float]:
    """The peak memory and the present private memory of the largest renderer under a driver."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            is_ours = os.getsid(int(process.name)) == driver
            if is_ours and b"--type=renderer" in (process / "cmdline").read_bytes():
                status = (process / "status").read_text()
                sizes = dict(re.findall(r"(\w+):\s+(\d+) kB", status))
                found.append([int(sizes[key]) * 1024 / 1e6 for key in ("VmHWM", "RssAnon")])
        except (FileNotFoundError, ProcessLookupError):
            continue
    return max(found)


@contextmanager
def browser() -> Iterator[tuple[Callable[[str, object], Any], int]]:
    """Gives a function that posts a WebDriver command, and the process id of the driver."""
    command = ["chromedriver", "--port=0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as driver:
        assert driver.stdout is not None
        announced = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
        connection = http.client.HTTPConnection("127.0.0.1", int(next(filter(None, announced))[1]))

        def call(method: str, route: str, body: object) -> Any:
            connection.request(method, route, json.dumps(body))
            return json.loads(connection.getresponse().read())["value"]

        # Chromium will not start as root otherwise.
        arguments = ARGUMENTS + ["--no-sandbox"] * (os.geteuid() == 0)
        wanted = {"alwaysMatch": {"goog:chromeOptions": {"args": arguments}}}
        session = "/session/" + call("POST", "/session", {"capabilities": wanted})["sessionId"]
        try:
            yield (lambda route, body: call("POST", session + route, body)), driver.pid
        finally:
            call("DELETE", session, {})
            driver.terminate()


def page_megabytes(url: str) -> list[float]:
    """The peak and the private memory of the page's process, and its JavaScript heap."""
    with browser() as (post, driver):
        post("/url", {"url": url})
        time.sleep(SETTLING_SECONDS)
        request = {"cmd": "Runtime.getHeapUsage", "params": {}}
        heap = post("/goog/cdp/execute", request)["usedSize"]
        return [*renderer_megabytes(driver), heap / 1e6]


def seconds_until(url: str, selector: str) -> float:
    """From asking a new browser for a page until the frame after it has such an element."""
    wait = """const [selector, done] = arguments;
        const look = () => requestAnimationFrame(
            document.querySelector(selector) ? () => done(performance.now()) : look);
        look();"""
    with browser() as (post, _):
        post("/url", {"url": url})
        return float(post("/execute/async", {"script": wait, "args": [selector]})) / 1000

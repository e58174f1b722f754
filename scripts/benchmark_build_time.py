#!/usr/bin/env python3
"""Time the README's two commands from nothing, and one edit, beside the last release."""

import re
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import RELEASE, ROOT, need_release
from reporting import Report, run_benchmark, table

STEPS = ["The demo", "The tests", "Both", "An edit, and one test"]


def seconds(command: str, clone: Path) -> float:
    start = time.perf_counter()
    subprocess.run(command.split(), cwd=clone, check=True)
    return time.perf_counter() - start


def time_commit(commit: str) -> list[float]:
    """The time of each of the steps."""
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "clone")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        seconds(f"git checkout --quiet {commit}", clone)
        seconds("cargo fetch --quiet", clone)
        readme = (clone / "README.md").read_text(encoding="utf-8")
        commands = re.findall(r"^    (cargo [^#\n]*)", readme, re.MULTILINE)[:2]
        demo, tests = (seconds(command, clone) for command in commands)
        source = clone / "enrich/cli/backup.rs"
        if b"Copied" not in source.read_bytes():
            raise ValueError(f"{source} no longer has the message that this benchmark edits")
        source.write_bytes(source.read_bytes().replace(b"Copied", b"Saved"))
        return [demo, tests, demo + tests, seconds("cargo test a_backup_while_serving", clone)]


def times() -> str:
    need_release()
    rows = [
        [step, f"{peer:.0f} s", f"{now:.0f} s", f"{now / peer:.2f}"]
        for step, peer, now in zip(STEPS, time_commit(RELEASE), time_commit("HEAD"), strict=True)
    ]
    return table(["Step", RELEASE, "Now", "Ratio"], rows)


def main(report: Report, _scratch: Path) -> None:
    report.update("times", times)


if __name__ == "__main__":
    run_benchmark("build-time.md", main, needs_binary=False)

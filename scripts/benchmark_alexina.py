#!/usr/bin/env python3
"""Compile the Lefff, compare it with the original compiler's output, and update reports/alexina.md.

usage: scripts/benchmark_alexina.py        (about a minute; needs 3 GB of disk)
"""

import gzip
import runpy
import shutil
import tempfile
from pathlib import Path

from measuring import ENRICH, LEFFF, SHARED, Measured, build, fill, measure, table

ORIGINAL_SECONDS = 160


def compiled(source: Path, out: Path) -> Measured:
    runs = [measure(ENRICH, "compile", source, "--out", out) for _ in range(3)]
    return sorted(runs, key=lambda run: run.seconds)[1]


def differences(references: list[Path], out: Path) -> list[str]:
    """The lines of the references, those that `out` lacks, and those that it adds."""
    comparable = runpy.run_path(str(SHARED / "bin/compare-lefff"))["comparable"]
    counts = []
    for packed in references:
        expected = comparable(gzip.decompress(packed.read_bytes()).decode("latin-1"))
        found = comparable((out / packed.stem).read_bytes().decode())
        counts.append((len(expected), len(expected - found), len(found - expected)))
    return [f"{sum(column):,}" for column in zip(*counts, strict=True)]


def write_tenfold(bigger: Path) -> None:
    bigger.mkdir()
    for path in (LEFFF / "src").iterdir():
        copies = [f"{n}-{path.name}" for n in range(10)] if path.suffix in (".ilex", ".mf") else []
        for name in copies or [path.name]:
            shutil.copyfile(path, bigger / name)


def main(scratch: Path) -> None:
    out = scratch / "lefff"
    write_tenfold(scratch / "tenfold")
    once, tenfold = compiled(LEFFF / "src", out), compiled(scratch / "tenfold", scratch / "ten")
    extra = LEFFF / "extra/dicovalence_100625.ilex"
    measure(ENRICH, "compile", extra, "--descriptions", LEFFF / "src", "--out", out)
    lists = [path for path in LEFFF.glob("compiled/*.lex.gz") if path.stem != "uw.lex"]
    agreement = [
        ["Lefff", *differences(lists, out)],
        ["Dicovalence", *differences([extra.with_suffix(".lex.gz")], out)],
    ]
    speed = [
        [name, f"{run.seconds:.2f} s, {ratio}", f"{1000 * run.gigabytes:.0f} MB", required]
        for name, run, ratio, required in [
            ("Lefff", once, f"{ORIGINAL_SECONDS / once.seconds:.0f} times faster", "2 s, 300 MB"),
            ("Tenfold", tenfold, f"{tenfold.seconds / once.seconds:.1f} times", "about 10 times"),
        ]
    ]
    fill(
        "alexina.md",
        agreement=table(["", "Lines", "Missing", "Extra"], agreement),
        speed=table(["", "Time", "Peak memory", "Required"], speed),
    )


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

#!/usr/bin/env python3
"""Compile the Lefff, compare it with the original compiler's output, and update reports/alexina.md."""

import shutil
from pathlib import Path

from compare_lefff import compare, references_in
from measuring import ENRICH, FRENCH_CORPUS, LEFFF, Measured, measure, need, read_json, read_rows
from reporting import Report, run_benchmark, table

SOURCES = LEFFF / "src"
# The original compiler took this long on another machine.
ORIGINAL_SECONDS = 160


def agreement(scratch: Path) -> str:
    dicovalence = LEFFF / "extra/dicovalence_100625.ilex"
    need(SOURCES, LEFFF / "compiled", dicovalence, dicovalence.with_suffix(".lex.gz"))
    out = scratch / "compared"
    measure(ENRICH, "compile", SOURCES, "--out", out)
    measure(ENRICH, "compile", dicovalence, "--descriptions", SOURCES, "--out", out)
    references = {
        "Lefff": references_in(LEFFF / "compiled"),
        "Dicovalence": [dicovalence.with_suffix(".lex.gz")],
    }
    rows = [
        [name, *(f"{lines:,}" for lines in compare(out, files).values())]
        for name, files in references.items()
    ]
    return table(["", "Lines", "Missing", "Extra"], rows)


def compiled(source: Path, out: Path) -> Measured:
    runs = [measure(ENRICH, "compile", source, "--out", out) for _ in range(3)]
    return sorted(runs, key=lambda run: run.seconds)[1]


def write_tenfold(bigger: Path, lists: set[str]) -> None:
    """Ten copies of each of the lists. The makefile is left out, since it names none of them."""
    bigger.mkdir()
    for path in SOURCES.iterdir():
        if path.suffix in (".ilex", ".mf"):
            if path.stem in lists:
                for copy in range(10):
                    shutil.copyfile(path, bigger / f"{copy}-{path.name}")
        elif not path.name.startswith("Makefile"):
            shutil.copyfile(path, bigger / path.name)


def speed(scratch: Path) -> str:
    need(SOURCES)
    once = compiled(SOURCES, scratch / "once")
    write_tenfold(scratch / "tenfold", {path.stem for path in scratch.glob("once/*.lex")})
    tenfold = compiled(scratch / "tenfold", scratch / "ten")
    rows = [
        [name, f"{run.seconds:.2f} s", ratio, f"{1000 * run.gigabytes:.0f} MB"]
        for name, run, ratio in [
            (
                "Lefff",
                once,
                f"{ORIGINAL_SECONDS / once.seconds:.0f} times faster than the original",
            ),
            ("Tenfold", tenfold, f"{tenfold.seconds / once.seconds:.1f} times the Lefff's time"),
        ]
    ]
    return table(["", "Time", "Ratio", "Peak memory"], rows)


def main_job(scratch: Path) -> str:
    need(SOURCES, FRENCH_CORPUS)
    out = scratch / "run"
    run = measure(ENRICH, "run", "--lexicon", SOURCES, "--corpus", FRENCH_CORPUS, "--out", out)
    counts = read_json(out / "run.json")["counts"]
    sizes = [counts["lexemes"], counts["words"], len(read_rows(out / "propositions.tsv"))]
    row = [
        *(f"{size:,}" for size in sizes),
        f"{run.processor_seconds:.0f} s",
        f"{run.gigabytes:.1f} GB",
    ]
    return table(["Lexemes", "Words", "Propositions", "Processor time", "Peak memory"], [row])


def main(report: Report, scratch: Path) -> None:
    for step in (agreement, speed, main_job):
        report.update(step.__name__, step, scratch)


if __name__ == "__main__":
    run_benchmark("alexina.md", main)

#!/usr/bin/env python3
"""Convert the LADL tables, compare them with other resources, and update reports/tables.md."""

import json
import shutil
from pathlib import Path
from typing import Any

from measuring import DATA, ENRICH, LEFFF, SEQUOIA_PARTS, measure, need, read_json, read_rows, share
from reporting import Report, run_benchmark, table

TABLES = DATA / "fra/tables"


def conversion(out: Path) -> str:
    need(TABLES)
    runs = [measure(ENRICH, "tables", TABLES, "--out", out) for _ in range(3)]
    run = sorted(runs, key=lambda measured: measured.seconds)[1]
    frames = [json.loads(line) for line in (out / "full.jsonl").read_text("utf-8").splitlines()]
    rows = {(frame["table"], frame["id"]) for frame in frames}
    typed = {
        (frame["table"], frame["id"])
        for frame in frames
        if frame["frame"] == "base" and "default" not in frame["a0"]
    }
    varied = {
        (frame["table"], frame["id"])
        for frame in frames
        if frame["frame"] != "base" and "default" not in frame["lf"]
    }
    skipped = len(read_rows(out / "skipped.tsv"))
    total = len(rows) + skipped
    lines = [len((out / name).read_bytes().splitlines()) for name in ("nlp.jsonl", "synlex.ilex")]
    figures = [
        ["Rows that yield frames", f"{len(rows):,} of {total:,}; {skipped} skipped"],
        ["With a coded construction besides the base", share(len(varied), total)],
        ["With the default subject alone", share(len(rows - typed), total)],
        ["Frames: full, NLP, factorised", f"{len(frames):,}; {lines[0]:,}; {lines[1]:,}"],
        ["Time, peak memory", f"{run.seconds:.2f} s, {1000 * run.gigabytes:.0f} MB"],
    ]
    return table(["Measure", "Figure"], figures)


def compared(out: Path, against: list[str]) -> Any:
    measure(ENRICH, "evaluate", "valency", "--lexicon", out / "synlex.ilex", *against, "--out", out)
    return read_json(out / "valency.json")


def agreement(out: Path, dicovalence: Path) -> str:
    entries = LEFFF / "extra/dicovalence_100625.ilex"
    need(TABLES, LEFFF / "src", entries)
    dicovalence.mkdir()
    for path in (entries, LEFFF / "src/morpho.fr", LEFFF / "src/constructions"):
        shutil.copy(path, dicovalence)
    figures = compared(out, [f"--reference={dicovalence}", f"--reference={LEFFF / 'src'}"])
    rows = []
    for name, counts in zip(["Dicovalence", "Lefff"], figures["references"], strict=True):
        for side, lexicon in enumerate(["tables", "all transitive"]):
            precision = share(counts["confirmed"][side], counts["own"][side])
            recall = share(counts["found"][side], counts["theirs"])
            alike = share(counts["same_transitivity"][side], counts["verbs"])
            rows.append([f"{name}: {lexicon}", f"{counts['verbs']:,}", precision, recall, alike])
    return table(["", "Shared verbs", "Precision", "Recall", "Same transitivity"], rows)


def licensing(out: Path) -> str:
    need(TABLES, *SEQUOIA_PARTS)
    figures = compared(out, [f"--treebank={path}" for path in SEQUOIA_PARTS])
    rows = []
    for part, counts in zip(["train", "dev", "test"], figures["treebanks"], strict=True):
        verbs = counts["occurrences"]
        rows.append(
            [part, f"{verbs:,}", *(share(licensed, verbs) for licensed in counts["licensed"])]
        )
    return table(["Part", "Active verbs", "Licensed", "All transitive"], rows)


def main(report: Report, scratch: Path) -> None:
    synlex = scratch / "synlex"
    report.update("conversion", conversion, synlex)
    report.update("agreement", agreement, synlex, scratch / "dicovalence")
    report.update("licensing", licensing, synlex)


if __name__ == "__main__":
    run_benchmark("tables.md", main)

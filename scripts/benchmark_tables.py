#!/usr/bin/env python3
"""Convert the LADL tables, compare them with other resources, and update reports/tables.md.

usage: scripts/benchmark_tables.py        (under a minute)
"""

import json
import shutil
import tempfile
from pathlib import Path

from measuring import (
    ENRICH,
    LEFFF,
    SEQUOIA,
    SHARED,
    build,
    fill,
    measure,
    read_json,
    read_rows,
    share,
    table,
)


def conversion(out: Path) -> str:
    runs = [measure(ENRICH, "tables", SHARED / "data/fra/tables", "--out", out) for _ in range(3)]
    run = sorted(runs, key=lambda own: own.seconds)[1]
    frames = [json.loads(line) for line in (out / "full.jsonl").read_text("utf-8").splitlines()]
    rows = {(frame["table"], frame["id"]) for frame in frames}
    typed = {
        (own["table"], own["id"])
        for own in frames
        if own["frame"] == "base" and "default" not in own["a0"]
    }
    varied = {
        (own["table"], own["id"])
        for own in frames
        if own["frame"] != "base" and "default" not in own["lf"]
    }
    skipped = len(read_rows(out / "skipped.tsv"))
    total = len(rows) + skipped
    lines = [len((out / name).read_bytes().splitlines()) for name in ("nlp.jsonl", "synlex.ilex")]
    figures = [
        ["Rows that yield frames", f"{len(rows):,} of {total:,}; {skipped} skipped", "90%"],
        ["With a coded construction besides the base", share(len(varied), total), ""],
        ["With the default subject alone", share(len(rows - typed), total), ""],
        ["Frames: full, NLP, factorised", f"{len(frames):,}; {lines[0]:,}; {lines[1]:,}", ""],
        ["Time, peak memory", f"{run.seconds:.2f} s, {1000 * run.gigabytes:.0f} MB", "3 s, 500 MB"],
    ]
    return table(["", "Measured", "Required"], figures)


def comparisons(out: Path, dicovalence: Path) -> dict[str, str]:
    dicovalence.mkdir()
    for path in [
        *LEFFF.glob("extra/dicovalence*.ilex"),
        LEFFF / "src/morpho.fr",
        LEFFF / "src/constructions",
    ]:
        shutil.copy(path, dicovalence)
    parts = ["train", "dev", "test"]
    against = [f"--reference={dicovalence}", f"--reference={LEFFF / 'src'}"]
    against += [f"--treebank={SEQUOIA}/sequoia-{part}.conllu.gz" for part in parts]
    measure(ENRICH, "evaluate", "valency", "--lexicon", out / "synlex.ilex", *against, "--out", out)
    figures, agreement = read_json(out / "valency.json"), []
    for name, own in zip(["Dicovalence", "Lefff"], figures["references"], strict=True):
        for side, lexicon in enumerate(["tables", "all transitive"]):
            precision = share(own["confirmed"][side], own["own"][side])
            recall = share(own["found"][side], own["theirs"])
            agreement.append(
                [
                    f"{name}: {lexicon}",
                    f"{own['verbs']:,}",
                    precision,
                    recall,
                    share(own["same_transitivity"][side], own["verbs"]),
                ]
            )
    licensing = [
        [part, f"{own['occurrences']:,}", *(share(n, own["occurrences"]) for n in own["licensed"])]
        for part, own in zip(parts, figures["treebanks"], strict=True)
    ]
    return {
        "agreement": table(
            ["", "Shared verbs", "Precision", "Recall", "Same transitivity"], agreement
        ),
        "licensing": table(["Part", "Active verbs", "Licensed", "All transitive"], licensing),
    }


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        synlex = Path(folder) / "synlex"
        fill(
            "tables.md",
            conversion=conversion(synlex),
            **comparisons(synlex, Path(folder) / "dicovalence"),
        )

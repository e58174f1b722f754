#!/usr/bin/env python3
"""Induce FreeLing's classes, build Old French and Spanish, and update reports/builds.md.

usage: scripts/benchmark_builds.py        (about a minute)
"""

import gzip
import tempfile
from pathlib import Path
from typing import Any

from measuring import (
    ENRICH,
    OLD_FRENCH,
    ROOT,
    SHARED,
    build,
    fill,
    measure,
    read_json,
    share,
    table,
)

# Table 4 of Guibon and Sagot.
OFRLEX = {
    "ADJ": 7878,
    "ADP": 286,
    "ADV": 1843,
    "CCONJ": 37,
    "DET": 156,
    "INTJ": 203,
    "NOUN": 44063,
    "PRON": 476,
    "PROPN": 1944,
    "PUNCT": 19,
    "SCONJ": 52,
    "VERB": 16784,
}


def induction(scratch: Path) -> str:
    source = SHARED / "data/spa/freeling.txt.gz"
    induced = measure(ENRICH, "induce", source, "--out", scratch / "es")
    compiled = measure(ENRICH, "compile", scratch / "es", "--out", scratch / "lex")
    listed = {tuple(line.split()) for line in gzip.decompress(source.read_bytes()).splitlines()}
    files = (path.read_bytes().splitlines() for path in scratch.glob("lex/*.lex"))
    rows = (line.split(b"\t") for lines in files for line in lines)
    found = {(row[0], row[4].rpartition(b"_____")[0], row[6]) for row in rows}
    return table(
        ["Measure", "Figure"],
        [
            ["Classes", induced.output.partition(";")[0]],
            [
                "Triples; missing; extra",
                f"{len(listed):,}; {len(listed - found)}; {len(found - listed)}",
            ],
            ["Both steps (required: 5 s)", f"{induced.seconds + compiled.seconds:.1f} s"],
        ],
    )


def sources(figures: Any) -> str:
    columns = ["entries", "new", "fused", "unaligned", "ghosts", "expanded_frames"]
    covered = {row["lexicon"]: row for row in figures["coverage"]}

    def unknown(name: str) -> list[str]:
        return [
            f"{covered[name][unit] - covered[name]['known_' + unit]:,}"
            for unit in ("types", "tokens")
        ]

    account = figures["account"]
    rows = [
        [own["name"], *(f"{own[key]:,}" for key in columns), *unknown(own["name"])]
        for own in account["sources"]
    ]
    lexemes = sum(part["lexemes"] for part in account["parts_of_speech"].values())
    frames = (
        f"{account['frames']['united']:,}; with automatic ones {account['frames']['completed']:,}"
    )
    header = ["Source", "Entries", "New", "Fused", "Unaligned", "Ghosts", "Expanded frames"]
    merged = ["Merged", f"{lexemes:,}", "", "", "", "", frames, *unknown("merged")]
    return table([*header, "Unknown types", "Unknown tokens"], [*rows, merged])


def parts_of_speech(account: Any) -> str:
    rows = [
        (upos, [own["lexemes"], own["spellings"], own["inflections"], OFRLEX.get(upos, 0)])
        for upos, own in account["parts_of_speech"].items()
    ]
    rows.append(
        (
            "All",
            [sum(numbers[column] for _, numbers in rows) for column in range(3)]
            + [sum(OFRLEX.values())],
        )
    )
    header = ["UPOS", "Lexemes", "Distinct spellings", "Forms and tags", "Lexemes of OFrLex"]
    doubtful = (
        account["propositions"]["merge-spelling"] + account["parts_of_speech"]["X"]["spellings"]
    )
    floor = f"Without every X and every near spelling that is left for review: {rows[-1][1][1] - doubtful:,}."
    return (
        table(header, ([name, *(f"{n:,}" for n in numbers)] for name, numbers in rows))
        + f"\n\n{floor}"
    )


def steps(account: Any) -> str:
    rows = (
        [
            own["step"],
            f"{own['verbs']:,}",
            f"{own['checked']:,}",
            *(share(own[key], own["checked"]) for key in ("exact", "overlapping", "transitive")),
        ]
        for own in account["steps"]
    )
    return table(
        [
            "Step",
            "Verbs given frames",
            "Marked verbs",
            "Same labels",
            "One in common",
            "“Transitive” is exact",
        ],
        rows,
    )


def usefulness(built: Path, scratch: Path) -> str:
    lexicons = ["--lexicon", str(OLD_FRENCH / "lexicon.tsv"), str(built)]
    train, test = (OLD_FRENCH / f"tagging/{name}.conllu" for name in ("train", "test"))
    measure(ENRICH, "evaluate", "coverage", *lexicons, "--corpus", test, "--out", scratch)
    measure(
        ENRICH, "evaluate", "tagger", *lexicons, "--train", train, "--test", test, "--out", scratch
    )
    covered = read_json(scratch / "coverage.json")["lexicons"]
    tagged = read_json(scratch / "tagger.json")["conditions"]
    shares = [
        ["", ""],
        *(
            [share(row[f"known_{unit}"], row[unit]) for unit in ("types", "tokens")]
            for row in covered
        ),
    ]
    rows = zip(["None", "`fro/lexicon.tsv`", "Built here"], shares, tagged, strict=False)
    return table(
        ["Lexicon", "Types known", "Tokens known", "Tagger", "On unknown words"],
        (
            [name, *known, f"{own['accuracy']:.2f}", f"{own['unknown_accuracy']:.2f}"]
            for name, known, own in rows
        ),
    )


def main(scratch: Path) -> None:
    runs = {
        name: measure(ENRICH, "merge", ROOT / f"corpora/{name}.toml", "--out", scratch / name)
        for name in ("old-french", "spanish")
    }
    old_french, spanish = (read_json(scratch / name / "merge.json") for name in runs)
    costs = (
        [name, f"{run.seconds:.1f} s", f"{run.gigabytes:.2f} GB"] for name, run in runs.items()
    )
    fill(
        "builds.md",
        induction=induction(scratch),
        costs=table(["Build (required: 30 s, 1 GB)", "Time", "Peak memory"], costs),
        old_french=sources(old_french),
        parts=parts_of_speech(old_french["account"]),
        usefulness=usefulness(scratch / "old-french", scratch),
        steps=steps(old_french["account"]),
        spanish=sources(spanish),
    )


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

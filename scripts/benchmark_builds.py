#!/usr/bin/env python3
"""Induce FreeLing's classes, build Old French and Spanish, and update reports/builds.md."""

import gzip
import json
import re
import tomllib
from functools import cache, partial
from pathlib import Path
from typing import Any

from measuring import (
    DATA,
    ENRICH,
    LEFFF,
    OLD_FRENCH,
    ROOT,
    Measured,
    measure,
    need,
    read_json,
    share,
)
from reporting import Report, Rows, run_benchmark, table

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
    source = DATA / "spa/freeling.txt.gz"
    need(source)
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
            ["Both steps", f"{induced.seconds + compiled.seconds:.1f} s"],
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
        [source["name"], *(f"{source[key]:,}" for key in columns), *unknown(source["name"])]
        for source in account["sources"]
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
        (upos, [part["lexemes"], part["spellings"], part["inflections"], OFRLEX.get(upos, 0)])
        for upos, part in account["parts_of_speech"].items()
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
            step["step"],
            f"{step['verbs']:,}",
            f"{step['checked']:,}",
            *(share(step[key], step["checked"]) for key in ("exact", "overlapping", "transitive")),
        ]
        for step in account["steps"]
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


def usefulness(scratch: Path) -> str:
    built = scratch / "old-french"
    lexicons = ["--lexicon", str(OLD_FRENCH / "lexicon.tsv"), str(built)]
    train, test = (OLD_FRENCH / f"tagging/{name}.conllu" for name in ("train", "test"))
    need(OLD_FRENCH / "lexicon.tsv", train, test)
    merged("old-french", scratch)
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
            [name, *known, f"{condition['accuracy']:.2f}", f"{condition['unknown_accuracy']:.2f}"]
            for name, known, condition in rows
        ),
    )


@cache
def merged(name: str, scratch: Path) -> Measured:
    """Builds a project of corpora/ into `scratch / name`, once, from the benchmarks' data folder."""
    text = (ROOT / f"corpora/{name}.toml").read_text(encoding="utf-8")
    settings = tomllib.loads(text)["merge"]
    required = [source["path"] for source in settings["source"] if not source.get("optional")]
    need(*(DATA / path for path in [settings["corpus"], *required]))
    # The copy stands in another folder, so its paths must not be relative to the project's.
    text = re.sub(
        r"(?m)^data = .*", lambda _: f"data = [{json.dumps(str(DATA), ensure_ascii=False)}]", text
    )
    project = scratch / f"{name}.toml"
    project.write_text(text.replace('"../models/', f'"{ROOT.as_posix()}/models/'), encoding="utf-8")
    return measure(ENRICH, "merge", project, "--out", scratch / name)


def costs(report: Report, scratch: Path) -> str:
    def row(name: str) -> Rows:
        run = merged(name, scratch)
        return [[name, f"{run.seconds:.1f} s", f"{run.gigabytes:.2f} GB"]]

    rows = report.rows("costs", {name: partial(row, name) for name in ("old-french", "spanish")})
    return table(["Build", "Time", "Peak memory"], rows)


def main(report: Report, scratch: Path) -> None:
    def figures(name: str) -> Any:
        merged(name, scratch)
        return read_json(scratch / name / "merge.json")

    def valency_steps() -> str:
        need(LEFFF / "src")
        return steps(figures("old-french")["account"])

    report.update("costs", costs, report, scratch)
    report.update("induction", induction, scratch)
    report.update("old_french", lambda: sources(figures("old-french")))
    report.update("parts", lambda: parts_of_speech(figures("old-french")["account"]))
    report.update("usefulness", usefulness, scratch)
    report.update("steps", valency_steps)
    report.update("spanish", lambda: sources(figures("spanish")))


if __name__ == "__main__":
    run_benchmark("builds.md", main)

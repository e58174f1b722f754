#!/usr/bin/env python3
"""Measure the text that a review explains, and update reports/review.md."""

import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from measuring import (
    ENRICH,
    OLD_FRENCH,
    SEQUOIA,
    SHARED,
    Row,
    build,
    fill,
    measure,
    read_json,
    read_rows,
    table,
)

REVIEW = OLD_FRENCH / "review"
STOPS = [250, 1000, 4000]
TREEBANKS = {
    "Gothic": SHARED / "data/treebanks/got-train.conllu.gz",
    "Low Saxon": SHARED / "data/treebanks/nds-train.conllu.gz",
    "French": SEQUOIA / "sequoia-train.conllu.gz",
}


def scored(out: Path) -> str:
    scorer = SHARED / "bin/score-review"
    score = json.loads(measure(sys.executable, scorer, REVIEW, out / "propositions.tsv").output)
    rows = [
        [name, *(f"{score[f'{key}@{stop}']:.{digits}f}" for stop in STOPS)]
        for name, key, digits in [
            ("Cards, by priority", "gain", 2),
            ("A queue that knows the answers", "limit", 2),
            ("Share of that", "share", 3),
        ]
    ]
    return table(["Decisions", *(f"{stop:,}" for stop in STOPS)], rows)


def homographs(out: Path) -> str:
    gold = {
        (row["form"], row["lemma"], row["upos"]): int(row["tokens"])
        for row in read_rows(REVIEW / "gold.tsv")
    }
    cards: dict[str, list[Row]] = defaultdict(list)
    for row in read_rows(out / "propositions.tsv"):
        if row["source"] == "homograph":
            cards[row["target"]].append(row)
    gains = [
        sum(gold.get((row["target"], row["lemma"], row["upos"]), 0) for row in card)
        for card in sorted(cards.values(), key=lambda card: -float(card[0]["priority"]))
    ]
    rows = [
        [
            f"{len(first):,}",
            sum(gain > 0 for gain in first),
            f"{100 * sum(first) / sum(gold.values()):.2f}",
        ]
        for first in (gains[:100], gains[:250], gains)
    ]
    return table(["Cards", "With a right lexeme", "Points"], rows)


def curves(scratch: Path) -> str:
    rows = []
    for language, corpus in {**TREEBANKS, "Old French": OLD_FRENCH / "corpus/gold"}.items():
        measure(ENRICH, "evaluate", "review", "--corpus", corpus, "--out", scratch / language)
        figures = read_json(scratch / language / "review.json")
        for curve in figures["curves"]:
            points = [f"{100 * gained / figures['words']:.2f}" for gained in curve["gained"]]
            rows.append([language, curve["queue"], *points])
    return table(["Corpus", "Queue", *(f"{stop:,}" for stop in figures["stops"])], rows)


def main() -> None:
    build()
    with tempfile.TemporaryDirectory() as name:
        out = Path(name, "run")
        inputs: list[str | Path] = ["--lexicon", REVIEW / "lexicon.tsv"]
        measure(ENRICH, "run", *inputs, "--corpus", REVIEW / "corpus", "--out", out)
        fill("review.md", scored=scored(out), homographs=homographs(out))
        fill("review.md", curves=curves(Path(name)))


if __name__ == "__main__":
    main()

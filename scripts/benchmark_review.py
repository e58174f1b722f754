#!/usr/bin/env python3
"""Measure the text that a review explains, and update reports/review.md."""

from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

from measuring import (
    ENRICH,
    OLD_FRENCH,
    SEQUOIA,
    Row,
    evaluated,
    measure,
    need,
    read_json,
    read_rows,
    treebank,
)
from reporting import Report, Rows, run_benchmark, table

REVIEW = OLD_FRENCH / "review"
CORPORA = {
    "Gothic": treebank("got", "train"),
    "Low Saxon": treebank("nds", "train"),
    "French": SEQUOIA / "sequoia-train.conllu.gz",
    "Old French": OLD_FRENCH / "corpus/gold",
}
# `enrich evaluate review` reads its curves after these numbers of decisions.
STOPS = [250, 500, 1000, 2000, 4000]


def points(curve: dict[str, Any], words: int) -> list[object]:
    """The name of a curve, and its gains in points of the running text."""
    return [curve["queue"], *(f"{100 * gained / words:.2f}" for gained in curve["gained"])]


def scored(out: Path) -> str:
    against: list[str | Path] = ["--lexicon", REVIEW / "lexicon.tsv", "--gold", REVIEW / "gold.tsv"]
    figures = evaluated("propositions", out / "propositions.tsv", *against, "--kind=form")
    cards, best = figures["curves"]
    shares = [gain / most for gain, most in zip(cards["gained"], best["gained"], strict=True)]
    rows = [points(curve, figures["words"]) for curve in (cards, best)]
    header = ["Decisions", *(f"{stop:,}" for stop in figures["stops"])]
    return table(header, [*rows, ["Share of that", *shares]])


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


def benchmark(out: Path) -> dict[str, str]:
    need(REVIEW / "lexicon.tsv", REVIEW / "corpus", REVIEW / "gold.tsv")
    inputs: list[str | Path] = ["--lexicon", REVIEW / "lexicon.tsv", "--corpus", REVIEW / "corpus"]
    measure(ENRICH, "run", *inputs, "--out", out)
    return {"scored": scored(out), "homographs": homographs(out)}


def curves(report: Report, scratch: Path) -> str:
    def simulated(language: str) -> Rows:
        need(CORPORA[language])
        out = scratch / language
        measure(ENRICH, "evaluate", "review", "--corpus", CORPORA[language], "--out", out)
        figures = read_json(out / "review.json")
        assert figures["stops"] == STOPS
        return [[language, *points(curve, figures["words"])] for curve in figures["curves"]]

    rows = report.rows("curves", {language: partial(simulated, language) for language in CORPORA})
    return table(["Corpus", "Queue", *(f"{stop:,}" for stop in STOPS)], rows)


def main(report: Report, scratch: Path) -> None:
    report.update_together(["scored", "homographs"], benchmark, scratch / "run")
    report.update("curves", curves, report, scratch)


if __name__ == "__main__":
    run_benchmark("review.md", main)

#!/usr/bin/env python3
"""Time the reading of a corpus beside the last release, count known words, and update reports/reading.md."""

import gzip
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measuring import (
    DATA,
    ENRICH,
    OLD_FRENCH,
    RELEASE,
    build_release,
    measure,
    need,
    read_json,
    share,
)
from reporting import Report, Rows, run_benchmark, table

EDITIONS = DATA / "editions"
ROUNDS = 9


def coverage(binary: Path, lexicon: Path, corpus: Path, out: Path) -> tuple[float, str]:
    """The time that it takes, and the words that it finds."""
    flags: list[str | Path] = ["--lexicon", lexicon, "--corpus", corpus, "--out", out]
    seconds = measure(binary, "evaluate", "coverage", *flags).seconds
    figures = read_json(out / "coverage.json")["lexicons"][0]
    known = share(figures["known_tokens"], figures["tokens"])
    return seconds, f"{known} of {figures['tokens']:,}"


def times(scratch: Path) -> str:
    need(OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus/raw")
    binaries, rows = [build_release(), ENRICH], []
    for name, corpus in [("All", "corpus"), ("Plain text alone", "corpus/raw")]:
        inputs = (OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / corpus, scratch)
        rounds = [[coverage(binary, *inputs)[0] for binary in binaries] for _ in range(ROUNDS)]
        peer, now = map(statistics.median, zip(*rounds, strict=True))
        rows.append([name, f"{peer:.2f} s", f"{now:.2f} s", f"{now / peer:.2f}"])
    return table(["Corpus", RELEASE, "Now", "Ratio"], rows)


def write_kiche(scratch: Path) -> None:
    """The treebank's own sentences as text, and the words of its first half as a lexicon."""
    need(EDITIONS / "kiche.conllu.gz")
    lines = gzip.decompress((EDITIONS / "kiche.conllu.gz").read_bytes()).decode().split("\n")
    text = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    (scratch / "kiche.txt").write_text("\n".join(text), encoding="utf-8")
    for name, part in [("all", lines), ("half", lines[: len(lines) // 2])]:
        rows = (line.split("\t") for line in part if line[:1].isdigit())
        forms = sorted({row[1] for row in rows if row[3] != "PUNCT"})
        lexicon = "".join(f"{form}\tX\n" for form in forms)
        (scratch / f"{name}.tsv").write_text("lemma\tupos\n" + lexicon, encoding="utf-8")


def known_words(report: Report, scratch: Path) -> str:
    def compared(text: str, words: str, lexicon: Path, corpus: Path) -> Rows:
        need(lexicon, corpus)
        binaries = [build_release(), ENRICH]
        return [
            [text, words, *(coverage(binary, lexicon, corpus, scratch)[1] for binary in binaries)]
        ]

    def kiche(text: str) -> Rows:
        write_kiche(scratch)
        return [
            *compared(text, "All its words", scratch / "all.tsv", scratch / "kiche.txt"),
            *compared(text, "Those of its first half", scratch / "half.tsv", scratch / "kiche.txt"),
        ]

    def edition(words: str, source: str, corpus: str, text: str) -> Rows:
        need(EDITIONS / source)
        measure(ENRICH, "convert", EDITIONS / source, "--out", scratch / "edition.tsv")
        return compared(text, words, scratch / "edition.tsv", EDITIONS / corpus)

    def old_french(corpus: Path, text: str) -> Rows:
        return compared(text, "Old French", OLD_FRENCH / "lexicon.tsv", corpus)

    fierabras = partial(edition, "That table's words", "fierabras.tsv")
    texts: dict[str, Callable[[str], Rows]] = {
        "K'iche' text": kiche,
        "*Fierabras*, table": partial(fierabras, "fierabras.tsv"),
        "*Fierabras*, TEI": partial(fierabras, "fierabras.tei.xml"),
        "Menota": partial(edition, "Its normalised words", "menota.xml", "menota.xml"),
        "A page in ALTO": partial(old_french, EDITIONS / "cremma.alto.xml"),
        "Old French, plain text": partial(old_french, OLD_FRENCH / "corpus/raw"),
    }
    rows = report.rows("known", {text: partial(case, text) for text, case in texts.items()})
    return table(["Text", "Lexicon", RELEASE, "Now"], rows)


def main(report: Report, scratch: Path) -> None:
    report.update("times", times, scratch)
    report.update("known", known_words, report, scratch)


if __name__ == "__main__":
    run_benchmark("reading.md", main)

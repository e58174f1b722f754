#!/usr/bin/env python3
"""Time the main job beside its peer, score it, and update reports/main-job.md.

usage: scripts/benchmark_main_job.py        (pip install gensim scikit-learn; needs 9 GB)
"""

import json
import re
import sys
import tempfile
from pathlib import Path

from measuring import (
    ENRICH,
    OLD_FRENCH,
    SHARED,
    HiddenLinks,
    Measured,
    build,
    fill,
    measure,
    read_json,
    read_rows,
    table,
)

BENCHMARK = OLD_FRENCH / "variants"
LEXICON = BENCHMARK / "lexicon.tsv"
CORPUS = OLD_FRENCH / "corpus"


def scores(propositions: Path, kind: str) -> dict[str, float]:
    scorer = SHARED / "bin/score-variants"
    printed = measure(sys.executable, scorer, BENCHMARK, propositions, kind).output
    return dict(json.loads(printed))


def run(lexicon: Path, corpus: Path, out: Path, *flags: str) -> Measured:
    return measure(ENRICH, "run", "--lexicon", lexicon, "--corpus", corpus, "--out", out, *flags)


def write_tenfold(folder: Path) -> None:
    """Ten copies of the lexicon and the corpus, each in its own cipher, so that no word repeats."""
    alphabet = "abcdefghijklmnopqrstuvwxyz"
    (folder / "corpus").mkdir(parents=True)
    lexicon = ["lemma\tupos\tvariant_of\tforms"]
    for copy in range(10):
        shifted = alphabet[copy:] + alphabet[:copy]
        cipher = str.maketrans(alphabet + alphabet.upper(), shifted + shifted.upper())
        for row in read_rows(LEXICON):
            lemma, mains, forms = (
                row[key].translate(cipher) for key in ("lemma", "variant_of", "forms")
            )
            lexicon.append("\t".join([lemma, row["upos"], mains, forms]))
        for path in CORPUS.glob("*/*"):
            lines = path.read_text(encoding="utf-8-sig").splitlines()
            cells = (line.partition("\t") for line in lines if not re.match(r"#|form\t", line))
            text = "\n".join(word.translate(cipher) + tab + rest for word, tab, rest in cells)
            header = "form\tlemma\tPOS\tmorph\n" if path.parent.name == "gold" else ""
            if path.suffix == ".txt":
                text = text.replace("\t", " ")
            (folder / "corpus" / f"{copy}-{path.name}").write_text(header + text, encoding="utf-8")
    (folder / "lexicon.tsv").write_text("\n".join(lexicon), encoding="utf-8")


def calibration_error(propositions: Path) -> float:
    """Of the variants, in ten bins, counting as right the pairs within a hidden group."""
    hidden = HiddenLinks()
    rows = [row for row in read_rows(propositions) if row["kind"] == "variant"]
    gaps = [0.0] * 10
    for row in rows:
        confidence = float(row["confidence"])
        gaps[min(9, int(10 * confidence))] += confidence - hidden.is_right(row)
    return sum(map(abs, gaps)) / len(rows)


def main(scratch: Path) -> None:
    build()
    peer = measure(sys.executable, SHARED / "bin/peer-baseline", LEXICON, CORPUS, scratch / "peer")
    ours = run(LEXICON, CORPUS, scratch / "ours", "--kinds", "pseudo-synonym")
    whole = run(LEXICON, CORPUS, scratch / "whole")
    write_tenfold(scratch)
    big = run(
        scratch / "lexicon.tsv", scratch / "corpus", scratch / "big", "--kinds", "pseudo-synonym"
    )

    peer_train = json.loads(peer.output)["seconds"]["train"]
    our_train = read_json(scratch / "ours/run.json")["seconds"]["train"]
    files = [scratch / name / "propositions.tsv" for name in ("peer", "ours")]
    covered = [f"{len(read_rows(file)) / len(read_rows(LEXICON)):.2%}" for file in files]
    hits = [scores(file, "pseudo-synonym")["hit@1"] for file in files]

    def times(name: str, theirs: float, own: float, required: str) -> list[str]:
        return [name, f"{theirs:.1f} s", f"{own:.1f} s, {theirs / own:.1f} times faster", required]

    rows: list[list[object]] = [
        ["Lexemes with a pseudo-synonym", *covered, "99%"],
        ["hit@1 of pseudo-synonyms", *hits, "0.20"],
        [*times("Whole run", peer.seconds, ours.seconds, "3 times")],
        [*times("Training", peer_train, our_train, "")],
        [*times("Other stages", peer.seconds - peer_train, ours.seconds - our_train, "10 times")],
        ["Peak memory", f"{peer.gigabytes:.1f} GB", f"{ours.gigabytes:.2f} GB", "1.5 GB"],
    ]
    counts = read_json(scratch / "big/run.json")["counts"]
    larger = [
        [
            f"Pseudo-synonyms of {counts['lexemes']:,} lexemes, from {counts['words']:,} words",
            f"{big.seconds:.1f} s, {big.seconds / ours.seconds:.1f} times the run above",
            f"{big.gigabytes:.2f} GB",
            "15 times, 6 GB",
        ],
        [
            "All five kinds, on the benchmark",
            f"{whole.seconds:.1f} s, {peer.seconds / whole.seconds:.1f} times faster than the peer",
            f"{whole.gigabytes:.2f} GB",
            "faster than the peer, 2 GB",
        ],
    ]
    fill(
        "main-job.md",
        peer=table(["Measure", "Peer", "enrich", "Required"], rows),
        larger=table(["Run", "Time", "Peak memory", "Required"], larger),
    )

    variants = scratch / "whole/propositions.tsv"
    measures = ["hit@1", "hit@5", "queue@1000"]
    found = scores(variants, "variant")
    rows = [
        ["enrich", *(found[name] for name in measures), calibration_error(variants)],
        ["Required", "0.72", "0.89", "0.50", "0.05"],
        ["Aim", "0.80", "0.95", "0.70", ""],
    ]
    fill("variants.md", benchmark=table(["", *measures, "Calibration error"], rows))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

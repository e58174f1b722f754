#!/usr/bin/env python3
"""Time the main job beside its peer, score it, and update reports/main-job.md.

usage: scripts/benchmark_main_job.py [--tenfold]        (pip install gensim scikit-learn; needs 9 GB)
"""

import json
import os
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path

from measuring import (
    ENRICH,
    OLD_FRENCH,
    RELEASE,
    ROOT,
    SHARED,
    HiddenLinks,
    Measured,
    build,
    build_release,
    fill,
    measure,
    read_json,
    read_rows,
    table,
)

BENCHMARK = OLD_FRENCH / "variants"
LEXICON = BENCHMARK / "lexicon.tsv"
CORPUS = OLD_FRENCH / "corpus"
ROUNDS = 3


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


def plain_costs(folder: Path) -> tuple[float, float]:
    """The seconds that it takes only to split the corpus at spaces, and to store a run's bytes."""
    texts = [path for path in CORPUS.rglob("*") if path.is_file()]
    splitting = measure("wc", "-w", *texts).seconds
    contents = [path.read_bytes() for path in folder.glob("*.*") if path.name != "model.bin"]
    with tempfile.TemporaryFile(dir=folder) as file:
        start = time.perf_counter()
        file.writelines(contents)
        file.flush()
        os.fsync(file.fileno())
        return splitting, time.perf_counter() - start


def hot_loops() -> str:
    printed = measure("cargo", "bench", "--quiet", "--manifest-path", ROOT / "Cargo.toml").output
    rates = re.findall(r"^(.+?) +\d+ ms +(\d+) (.+)$", printed, re.MULTILINE)
    return table(["Loop", "Rate"], [[name, f"{int(rate):,} {unit}"] for name, rate, unit in rates])


def default_runs(scratch: Path, peer: Measured) -> dict[str, str]:
    inputs: list[str | Path] = ["--lexicon", LEXICON, "--corpus", CORPUS]
    rounds, whole = [], scratch / "whole"
    for _ in range(ROUNDS):
        shutil.rmtree(whole, ignore_errors=True)
        release = measure(build_release(), "run", *inputs, "--out", whole)
        shutil.rmtree(whole)
        first, stages = run(LEXICON, CORPUS, whole), read_json(whole / "run.json")["seconds"]
        second, again = run(LEXICON, CORPUS, whole), read_json(whole / "run.json")["seconds"]
        rounds.append((release.seconds / first.seconds, release, first, stages, second, again))
    rounds.sort(key=lambda measured: measured[0])
    _, release, first, stages, second, again = rounds[ROUNDS // 2]
    splitting, storing = plain_costs(whole)

    def row(name: str, own: Measured, ratio: str) -> list[str]:
        busy = f"{own.processor_seconds / own.seconds:.2f}"
        return [name, f"{own.seconds:.1f} s", ratio, busy, f"{own.gigabytes:.2f} GB"]

    def faster(own: Measured) -> str:
        ratios = release.seconds / own.seconds, peer.seconds / own.seconds
        return f"{ratios[0]:.2f} times faster than {RELEASE}, {ratios[1]:.1f} than the peer"

    runs = [
        row(f"Release {RELEASE}", release, ""),
        row("A first run", first, faster(first)),
        row("A second, into the same folder", second, faster(second)),
    ]
    if "--tenfold" in sys.argv:
        write_tenfold(scratch)
        big = run(scratch / "lexicon.tsv", scratch / "corpus", scratch / "big")
        ratio = f"{big.seconds / first.seconds:.1f} times the first"
        runs.append(row("Ten times the input", big, ratio))
    by_stage = [
        [name, *(f"{seconds.get(name, 0):.1f} s" for seconds in (stages, again))]
        for name in sorted(stages, key=stages.get, reverse=True)
    ]
    ratios = ", ".join(f"{measured[0]:.2f}" for measured in rounds)
    peaks = ", ".join(f"{measured[2].gigabytes:.2f}" for measured in rounds)
    floors = [
        ["read", f"{stages['read']:.1f} s", "`wc -w` on the corpus", f"{splitting:.2f} s"],
        ["write", f"{stages['write']:.1f} s", "Storing the same bytes", f"{storing:.2f} s"],
    ]
    return {
        "default": table(["Run", "Time", "Ratio", "Cores busy", "Peak memory"], runs)
        + f"\n\nOver the rounds, a first run was {ratios} times faster, and took {peaks} GB.",
        "stages": table(["Stage", "First run", "Second run"], by_stage),
        "floors": table(["Stage", "Time", "The least that it must do", "Time"], floors),
        "loops": hot_loops(),
    }


def synonyms(scratch: Path, peer: Measured) -> str:
    ours = run(LEXICON, CORPUS, scratch / "ours", "--kinds", "pseudo-synonym")
    peer_train = json.loads(peer.output)["seconds"]["train"]
    our_train = read_json(scratch / "ours/run.json")["seconds"]["train"]
    files = [scratch / name / "propositions.tsv" for name in ("peer", "ours")]
    covered = [f"{len(read_rows(file)) / len(read_rows(LEXICON)):.2%}" for file in files]
    hits = [scores(file, "pseudo-synonym")["hit@1"] for file in files]

    def times(name: str, theirs: float, own: float) -> list[object]:
        return [name, f"{theirs:.1f} s", f"{own:.1f} s, {theirs / own:.1f} times faster"]

    rows: list[list[object]] = [
        ["Lexemes with a pseudo-synonym", *covered],
        ["hit@1 of pseudo-synonyms", *hits],
        times("Whole run", peer.seconds, ours.seconds),
        times("Training", peer_train, our_train),
        times("Other stages", peer.seconds - peer_train, ours.seconds - our_train),
        ["Peak memory", f"{peer.gigabytes:.1f} GB", f"{ours.gigabytes:.2f} GB"],
    ]
    return table(["Measure", "Peer", "enrich"], rows)


def main(scratch: Path) -> None:
    build()
    peer = measure(sys.executable, SHARED / "bin/peer-baseline", LEXICON, CORPUS, scratch / "peer")
    fill("main-job.md", peer=synonyms(scratch, peer), **default_runs(scratch, peer))

    variants = scratch / "whole/propositions.tsv"
    measures = ["hit@1", "hit@5", "queue@1000"]
    found = scores(variants, "variant")
    row = [*(found[name] for name in measures), calibration_error(variants)]
    fill("variants.md", benchmark=table([*measures, "Calibration error"], [row]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

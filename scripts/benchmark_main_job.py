#!/usr/bin/env python3
"""Time the main job beside its peers, score it, and update reports/main-job.md.

It also makes the first table of reports/variants.md. The peer on scikit-learn needs 9 GB.
"""

import argparse
import json
import os
import re
import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

from measuring import (
    ENRICH,
    OLD_FRENCH,
    RELEASE,
    ROOT,
    CommandFailed,
    Measured,
    Missing,
    build_release,
    evaluated,
    files_in,
    measure,
    need,
    need_modules,
    read_json,
    read_rows,
)
from reporting import Report, Rows, run_benchmark, table

BENCHMARK = OLD_FRENCH / "variants"
LEXICON = BENCHMARK / "lexicon.tsv"
CORPUS = OLD_FRENCH / "corpus"
GOLD = BENCHMARK / "gold.tsv"
ROUNDS = 3
TENFOLD = "Ten times the input"


def scores(propositions: Path, kind: str) -> Any:
    against: list[str | Path] = ["--lexicon", LEXICON, "--gold", GOLD]
    return evaluated("propositions", propositions, *against, "--kind", kind)["result"]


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
        for path in files_in(CORPUS):
            lines = path.read_text(encoding="utf-8-sig").splitlines()
            cells = (line.partition("\t") for line in lines if not re.match(r"#|form\t", line))
            text = "\n".join(word.translate(cipher) + tab + rest for word, tab, rest in cells)
            is_gold = path.is_relative_to(CORPUS / "gold")
            header = "form\tlemma\tPOS\tmorph\n" if is_gold else ""
            if path.suffix == ".txt":
                text = text.replace("\t", " ")
            (folder / "corpus" / f"{copy}-{path.name}").write_text(header + text, encoding="utf-8")
    (folder / "lexicon.tsv").write_text("\n".join(lexicon), encoding="utf-8")


def plain_costs(folder: Path) -> tuple[float, float]:
    """The seconds that it takes only to split the corpus at spaces, and to store a run's bytes."""
    splitting = measure("wc", "-w", *files_in(CORPUS)).seconds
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


def default_runs(
    report: Report, scratch: Path, peer: Measured | None, with_tenfold: bool
) -> dict[str, str]:
    need(LEXICON, CORPUS)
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

    def row(name: str, measured: Measured, ratio: str) -> list[str]:
        busy = f"{measured.processor_seconds / measured.seconds:.2f}"
        return [name, f"{measured.seconds:.1f} s", ratio, busy, f"{measured.gigabytes:.2f} GB"]

    def faster(measured: Measured) -> str:
        ratio = f"{release.seconds / measured.seconds:.2f} times faster than {RELEASE}"
        return f"{ratio}, {peer.seconds / measured.seconds:.1f} than the peer" if peer else ratio

    runs: Rows = [
        row(f"Release {RELEASE}", release, ""),
        row("A first run", first, faster(first)),
        row("A second, into the same folder", second, faster(second)),
    ]
    if with_tenfold:
        write_tenfold(scratch)
        big = run(scratch / "lexicon.tsv", scratch / "corpus", scratch / "big")
        runs.append(row(TENFOLD, big, f"{big.seconds / first.seconds:.1f} times the first"))
    else:
        runs += report.keep_rows("default", TENFOLD)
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
    }


def run_peer(scratch: Path) -> Measured:
    need(LEXICON, GOLD, CORPUS)
    need_modules("gensim", "sklearn")
    script = ROOT / "scripts/peer_pseudo_synonyms.py"
    try:
        return measure(sys.executable, script, LEXICON, CORPUS, scratch / "peer")
    except CommandFailed as error:
        raise Missing("the peer failed; it needs 9 GB of memory") from error


def synonyms(scratch: Path, peer: Measured) -> str:
    ours = run(LEXICON, CORPUS, scratch / "ours", "--kinds", "pseudo-synonym")
    peer_train = json.loads(peer.output)["seconds"]["train"]
    our_train = read_json(scratch / "ours/run.json")["seconds"]["train"]
    files = [scratch / name / "propositions.tsv" for name in ("peer", "ours")]
    covered = [f"{len(read_rows(file)) / len(read_rows(LEXICON)):.2%}" for file in files]
    hits = [scores(file, "pseudo-synonym")["hit_at_1"] for file in files]

    def times(name: str, theirs: float, ours: float) -> list[object]:
        return [name, f"{theirs:.1f} s", f"{ours:.1f} s, {theirs / ours:.1f} times faster"]

    rows: list[list[object]] = [
        ["Lexemes with a pseudo-synonym", *covered],
        ["hit@1 of pseudo-synonyms", *hits],
        times("Whole run", peer.seconds, ours.seconds),
        times("Training", peer_train, our_train),
        times("Other stages", peer.seconds - peer_train, ours.seconds - our_train),
        ["Peak memory", f"{peer.gigabytes:.1f} GB", f"{ours.gigabytes:.2f} GB"],
    ]
    return table(["Measure", "Peer", "enrich"], rows)


def variants(scratch: Path) -> str:
    need(LEXICON, GOLD, CORPUS)
    propositions = scratch / "whole/propositions.tsv"
    if not propositions.exists():
        run(LEXICON, CORPUS, propositions.parent)
    found = scores(propositions, "variant")
    row = [found[key] for key in ("hit_at_1", "hit_at_5", "queue_at_1000", "calibration_error")]
    return table(["hit@1", "hit@5", "queue@1000", "Calibration error"], [row])


def main(flags: argparse.Namespace, report: Report, scratch: Path) -> None:
    peer = None
    try:
        peer = run_peer(scratch)
        report.update("peer", synonyms, scratch, peer)
    except Missing as reason:
        report.skip("peer", reason)
    tables = ["default", "stages", "floors"]
    report.update_together(tables, default_runs, report, scratch, peer, flags.tenfold)
    if flags.loops:
        report.update("loops", hot_loops)
    else:
        report.keep()
    Report("variants.md", is_shared=True).update("benchmark", variants, scratch)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tenfold", action="store_true", help="also run on ten times the input")
    parser.add_argument("--loops", action="store_true", help="also run `cargo bench`")
    run_benchmark("main-job.md", partial(main, parser.parse_args()))

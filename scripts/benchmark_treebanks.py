#!/usr/bin/env python3
"""Tag and lemmatise treebanks beside UDPipe 1, and update reports/treebanks.md.

usage: scripts/benchmark_treebanks.py        (pip install ufal.udpipe; about 12 minutes on two cores)
"""

import gzip
import json
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from measuring import ENRICH, OLD_FRENCH, SHARED, build, fill, measure, read_json, table
from ufal import udpipe

SCORER = SHARED / "bin/score-tagging"
TREEBANKS = {"Gothic": "got", "Low Saxon": "nds", "Birchbark": "birchbark"}
COLUMNS = ["upos", "feats", "lemma"]
BANDS = [0.0, 0.5, 0.8, 0.95, 1.01]
# Every so many of the Old French texts, in order of name, is held out.
HELD_OUT = 8


def part(prefix: str, name: str) -> Path:
    return SHARED / f"data/treebanks/{prefix}-{name}.conllu.gz"


def words(conllu: str) -> list[list[str]]:
    return [cells for line in conllu.split("\n") if (cells := line.split("\t"))[0].isdigit()]


def unpacked(path: Path) -> str:
    return gzip.decompress(path.read_bytes()).decode()


def scores(prefix: str, tagged: Path) -> list[str]:
    files = [part(prefix, "train"), part(prefix, "test"), tagged]
    found = json.loads(measure(sys.executable, SCORER, *files).output)
    return [" / ".join(f"{found[key + end]:.2f}" for key in COLUMNS) for end in ("", "_unknown")]


def accuracy(scratch: Path) -> str:
    rows = []
    for language, prefix in TREEBANKS.items():
        train, blind = part(prefix, "train"), scratch / f"{prefix}.blind.conllu"
        forms = measure(sys.executable, SCORER, "--blind", part(prefix, "test")).output
        blind.write_text(forms, encoding="utf-8")
        alone, with_itself = scratch / f"{prefix}.conllu", scratch / "with-itself.conllu"
        measure(ENRICH, "tag", blind, "--train", train, "--confidence", "--out", alone)
        measure(ENRICH, "tag", blind, "--train", train, "--lexicon", train, "--out", with_itself)
        rows.append([language, *scores(prefix, alone), scores(prefix, with_itself)[0]])
    return table(["", "All words", "Unknown words", "With its treebank as lexicon"], rows)


def calibration(scratch: Path) -> str:
    judged = []
    for prefix in TREEBANKS.values():
        tagged = words((scratch / f"{prefix}.conllu").read_text(encoding="utf-8"))
        for word, gold in zip(tagged, words(unpacked(part(prefix, "test"))), strict=True):
            misc = dict(item.split("=") for item in word[9].split("|"))
            judged.append((float(misc["Confidence"]), word[2:6] == gold[2:6]))
    rows = []
    for low, high in pairwise(BANDS):
        band = [(sure, right) for sure, right in judged if low <= sure < high]
        means = [sum(column) / len(band) for column in zip(*band, strict=True)]
        rows.append([f"From {low}", f"{len(band):,}", *means])
    return table(["Confidence", "Words", "Mean confidence", "Share wholly right"], rows)


def udpipe_seconds(train: Path) -> float:
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(unpacked(train))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    start = time.perf_counter()
    # With its default tagger, and neither a tokeniser nor a parser.
    udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), "none", "", "none")
    return time.perf_counter() - start


def training_speed(scratch: Path) -> str:
    train = part("got", "train")
    peer, rows = udpipe_seconds(train), []
    for threads in (2, 1):
        flags = ["--save", str(scratch / "got.tagger"), f"--threads={threads}"]
        seconds = measure(ENRICH, "tag", "--train", train, *flags).seconds
        rows.append([threads, f"{peer:.0f} s", f"{seconds:.1f} s", f"{peer / seconds:.1f}"])
    return table(["Threads", "UDPipe 1", "enrich", "Times faster"], rows)


def tagging_speed(scratch: Path) -> str:
    gothic = "".join(unpacked(part("got", name)) for name in ("train", "dev", "test"))
    texts = {
        "Gothic, the test file": ("got.tagger", unpacked(part("got", "test")).encode()),
        "Gothic, the treebank ten times": ("got.tagger", 10 * gothic.encode()),
        "Old French, the raw texts": (
            "fro.tagger",
            b"\n".join(map(Path.read_bytes, sorted(OLD_FRENCH.glob("corpus/raw/*")))),
        ),
    }
    inputs = [f"--train={OLD_FRENCH}/tagging/train.conllu", f"--lexicon={OLD_FRENCH}/lexicon.tsv"]
    measure(ENRICH, "tag", *inputs, "--save", scratch / "fro.tagger")
    text, tagged, rows = scratch / "text", scratch / "tagged.conllu", []
    for name, (model, content) in texts.items():
        text.write_bytes(content)
        command: list[str | Path] = ["tag", text, "--model", scratch / model, "--out", tagged]
        times = [measure(ENRICH, *command, f"--threads={threads}").seconds for threads in (2, 1)]
        count = len(words(tagged.read_text(encoding="utf-8")))
        rows.append([name, f"{count:,}", *(f"{count / seconds:,.0f}" for seconds in times)])
    return table(["Text", "Words", "Words a second, 2 threads", "1 thread"], rows)


def old_french(scratch: Path) -> str:
    texts = sorted(OLD_FRENCH.glob("corpus/gold/*"))
    held_out, test = texts[HELD_OUT // 2 :: HELD_OUT], scratch / "held-out.tsv"
    test.write_bytes(b"\n".join(map(Path.read_bytes, held_out)))
    train = [f"--train={text}" for text in texts if text not in held_out]
    measure(ENRICH, "evaluate", "tagger", *train, "--test", test, "--out", scratch / "held-out")
    figures = read_json(scratch / "held-out/tagger.json")
    rows = [
        [
            name,
            *(
                f"{figures['conditions'][0][key][of]['accuracy']:.2f}"
                for of in ("overall", "unknown")
            ),
        ]
        for name, key in [("UPOS", "upos"), ("Lemmas", "lemmas")]
    ]
    whole = measure(ENRICH, "tag", "--train", OLD_FRENCH / "corpus/gold", "--save", scratch / "all")
    sizes = [f"{figures[f'{name}_words']:,}" for name in ("training", "test", "unknown")]
    return "\n\n".join(
        [
            "Trained on {} words, and tested on {}, of which {} are unknown.".format(*sizes),
            table(["", "All words", "Unknown words"], rows),
            f"Training on all the texts takes {whole.seconds:.0f} s and {whole.gigabytes:.2f} GB.",
        ]
    )


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        for step in (accuracy, calibration, training_speed, tagging_speed, old_french):
            fill("treebanks.md", **{step.__name__: step(Path(folder))})

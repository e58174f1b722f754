#!/usr/bin/env python3
"""Run the tagger experiment on two languages beside CRFsuite, and update reports/tagger.md.

usage: scripts/benchmark_tagger.py        (pip install python-crfsuite scikit-learn)
"""

import gzip
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import pycrfsuite
from measuring import ENRICH, OLD_FRENCH, SHARED, build, fill, measure, read_json, table
from sklearn.metrics import accuracy_score

FRENCH = SHARED / "data/fra"
Sentence = list[tuple[str, str]]


def read(path: Path) -> list[Sentence]:
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    blocks = ([line.split("\t") for line in b.split("\n")] for b in data.decode().split("\n\n"))
    return list(filter(None, ([(c[1], c[3]) for c in rows if c[0].isdigit()] for rows in blocks)))


def accuracies(train: list[Sentence], test: list[Sentence], tags: list[str]) -> list[float]:
    """Overall and on unknown words, by scikit-learn."""
    seen = {form for sentence in train for form, _ in sentence}
    forms, truth = zip(*(word for sentence in test for word in sentence), strict=True)
    weights = [None, [form not in seen for form in forms]]
    return [100 * accuracy_score(truth, tags, sample_weight=each) for each in weights]


def peer_features(sentence: Sentence) -> list[list[str]]:
    words = ["", "", *(form.lower() for form, _ in sentence), "", ""]
    return [
        [
            f"capital={form[0].isupper()}",
            *(f"word{offset}={words[at + offset]}" for offset in range(-2, 3)),
            *(f"end{offset}={words[at + offset][-2:]}" for offset in (-1, 1)),
            *(f"suffix{length}={words[at][-length:]}" for length in range(1, 5)),
            *(f"prefix{length}={words[at][:length]}" for length in range(1, 5)),
        ]
        for at, (form, _) in enumerate(sentence, start=2)
    ]


def crfsuite(train: list[Sentence], test: list[Sentence], out: Path) -> tuple[list[str], float]:
    trainer = pycrfsuite.Trainer(verbose=False)
    trainer.set_params({"c1": 0.05, "c2": 0.05, "max_iterations": 100})
    start = time.perf_counter()
    for sentence in train:
        trainer.append(peer_features(sentence), [tag for _, tag in sentence])
    trainer.train(str(out / "peer.crfsuite"))
    seconds = time.perf_counter() - start
    tagger = pycrfsuite.Tagger()
    tagger.open(str(out / "peer.crfsuite"))
    return [tag for sentence in test for tag in tagger.tag(peer_features(sentence))], seconds


def interval(gain: dict[str, float]) -> str:
    return f"{gain['gain']:+.2f} ({gain['low']:+.2f} to {gain['high']:+.2f})"


def experiment(train: Path, test: Path, lexicon: Path, corpus: Path, out: Path) -> str:
    inputs = [f"--train={train}", f"--test={test}", f"--lexicon={lexicon}", f"--corpus={corpus}"]
    measure(ENRICH, "evaluate", "tagger", *inputs, "--out", out)
    figures: dict[str, Any] = read_json(out / "tagger.json")
    training, testing = read(train), read(test)
    tags, peer_seconds = crfsuite(training, testing, out)
    scores = [f"{score:.2f}" for score in accuracies(training, testing, tags)]
    rows = [["CRFsuite, no lexicon", *scores, f"{peer_seconds:.1f} s"]]
    for condition in figures["conditions"]:
        tags = [tag for each in read(out / f"{condition['name']}.conllu") for _, tag in each]
        scores = [f"{score:.2f}" for score in accuracies(training, testing, tags)]
        if scores != [f"{condition[key]:.2f}" for key in ("accuracy", "unknown_accuracy")]:
            sys.exit(f"error: scikit-learn scores {condition['name']} at {scores}")
        seconds = condition["training_seconds"]
        faster = f"{seconds:.1f} s, {peer_seconds / seconds:.1f} times faster"
        rows.append([f"`{condition['name']}`", *scores, faster])
    gains = [
        [
            f"`{gain['of']}` over `{gain['over']}`",
            *map(interval, (gain["overall"], gain["unknown"])),
        ]
        for gain in figures["gains"]
    ]
    sizes = [f"{figures[f'{name}_words']:,}" for name in ("training", "test", "unknown")]
    return "\n\n".join(
        [
            "Trained on {} words, and tested on {}, of which {} are unknown.".format(*sizes),
            table(["", "Overall", "Unknown words", "Training"], rows),
            table(["Gain, with its 95% interval", "Overall", "Unknown words"], gains),
        ]
    )


def speed(out: Path) -> str:
    model, text, tagged = out / "fro.tagger", out / "raw.txt", out / "raw.conllu"
    inputs = [f"--train={OLD_FRENCH}/tagging/train.conllu", f"--lexicon={OLD_FRENCH}/lexicon.tsv"]
    measure(ENRICH, "tag", *inputs, "--save", model)
    text.write_bytes(b"\n".join(map(Path.read_bytes, sorted(OLD_FRENCH.glob("corpus/raw/*")))))
    seconds = measure(ENRICH, "tag", "--model", model, text, "--out", tagged, "--threads=1").seconds
    tokens = sum(map(len, read(tagged)))
    return f"{tokens:,} tokens in {seconds:.1f} s: {tokens / seconds:,.0f} tokens a second."


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        fill(
            "tagger.md",
            speed=speed(scratch),
            fro=experiment(
                OLD_FRENCH / "tagging/train.conllu",
                OLD_FRENCH / "tagging/test.conllu",
                OLD_FRENCH / "lexicon.tsv",
                OLD_FRENCH / "corpus",
                scratch / "fro",
            ),
            fra=experiment(
                FRENCH / "tagging/sequoia-train.conllu.gz",
                FRENCH / "tagging/sequoia-test.conllu.gz",
                FRENCH / "lefff/lefff-3.4.mlex.gz",
                FRENCH / "corpus",
                scratch / "fra",
            ),
        )

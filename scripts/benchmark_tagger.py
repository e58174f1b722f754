#!/usr/bin/env python3
"""Run the tagger experiment on two languages beside CRFsuite, and update reports/tagger.md."""

import gzip
import sys
from pathlib import Path
from typing import Any

from measuring import DATA, ENRICH, OLD_FRENCH, measure, need, need_modules, read_json
from reporting import Report, run_benchmark, table

FRENCH = DATA / "fra"
COLUMNS = ["UPOS", "UPOS of unknown words", "Features", "Lemmas"]
Sentence = list[tuple[str, str]]


def cells(path: Path) -> list[list[list[str]]]:
    """The columns of each word of each sentence."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    blocks = ([line.split("\t") for line in b.split("\n")] for b in data.decode().split("\n\n"))
    return list(filter(None, ([row for row in rows if row[0].isdigit()] for rows in blocks)))


def read(path: Path) -> list[Sentence]:
    return [[(word[1], word[3]) for word in sentence] for sentence in cells(path)]


def lemmatised_share(path: Path) -> float:
    lemmas = [word[2] for sentence in cells(path) for word in sentence]
    return 1 - lemmas.count("_") / len(lemmas)


def accuracies(train: list[Sentence], test: list[Sentence], tags: list[str]) -> list[float]:
    """The accuracy on all words and that on unknown words, as scikit-learn computes them."""
    from sklearn.metrics import accuracy_score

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


def crfsuite(train: list[Sentence], test: list[Sentence], out: Path) -> list[str]:
    import pycrfsuite

    trainer = pycrfsuite.Trainer(verbose=False)
    trainer.set_params({"c1": 0.05, "c2": 0.05, "max_iterations": 100})
    for sentence in train:
        trainer.append(peer_features(sentence), [tag for _, tag in sentence])
    trainer.train(str(out / "peer.crfsuite"))
    tagger = pycrfsuite.Tagger()
    tagger.open(str(out / "peer.crfsuite"))
    return [tag for sentence in test for tag in tagger.tag(peer_features(sentence))]


def interval(gain: dict[str, float]) -> str:
    return f"{gain['gain']:+.2f} ({gain['low']:+.2f} to {gain['high']:+.2f})"


def experiment(train: Path, test: Path, lexicon: Path, corpus: Path, out: Path) -> str:
    need(train, test, lexicon, corpus)
    need_modules("pycrfsuite", "sklearn")
    inputs = [f"--train={train}", f"--test={test}", f"--lexicon={lexicon}", f"--corpus={corpus}"]
    measure(ENRICH, "evaluate", "tagger", *inputs, "--out", out)
    figures: dict[str, Any] = read_json(out / "tagger.json")
    training, testing = read(train), read(test)
    tags = crfsuite(training, testing, out)
    scores = [f"{score:.2f}" for score in accuracies(training, testing, tags)]
    rows = [["CRFsuite, no lexicon", *scores, "-", "-"]]
    # A test file may have lemmas for a few words only.
    with_lemmas = lemmatised_share(test) > 0.5
    for condition in figures["conditions"]:
        tags = [tag for each in read(out / f"{condition['name']}.conllu") for _, tag in each]
        scores = [f"{score:.2f}" for score in accuracies(training, testing, tags)]
        if scores != [f"{condition[key]:.2f}" for key in ("accuracy", "unknown_accuracy")]:
            sys.exit(f"error: scikit-learn scores {condition['name']} at {scores}")
        others = [condition[key]["overall"] for key in ("features", "lemmas")]
        scores += [
            f"{other['accuracy']:.2f}" if with_lemmas or place == 0 else "-"
            for place, other in enumerate(others)
        ]
        rows.append([f"`{condition['name']}`", *scores])
    gains = [
        [
            f"`{gain['of']}` over `{gain['over']}`",
            *map(interval, (gain["overall"], gain["unknown"], gain["features"]["overall"])),
            interval(gain["lemmas"]["overall"]) if with_lemmas else "-",
        ]
        for gain in figures["gains"] + figures["source_gains"]
    ]
    sizes = [f"{figures[f'{name}_words']:,}" for name in ("training", "test", "unknown")]
    return "\n\n".join(
        [
            "Trained on {} words, and tested on {}, of which {} are unknown.".format(*sizes),
            table(["", *COLUMNS], rows),
            table(["Gain, with its 95% interval", *COLUMNS], gains),
        ]
    )


def main(report: Report, scratch: Path) -> None:
    report.update(
        "fro",
        experiment,
        OLD_FRENCH / "tagging/train.conllu",
        OLD_FRENCH / "tagging/test.conllu",
        OLD_FRENCH / "lexicon.tsv",
        OLD_FRENCH / "corpus",
        scratch / "fro",
    )
    report.update(
        "fra",
        experiment,
        FRENCH / "tagging/sequoia-train.conllu.gz",
        FRENCH / "tagging/sequoia-test.conllu.gz",
        FRENCH / "lefff/lefff-3.4.mlex.gz",
        FRENCH / "corpus",
        scratch / "fra",
    )


if __name__ == "__main__":
    run_benchmark("tagger.md", main)

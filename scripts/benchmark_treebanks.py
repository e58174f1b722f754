#!/usr/bin/env python3
"""Tag and lemmatise treebanks beside UDPipe 1, and update reports/treebanks.md."""

import gzip
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from measuring import (
    ENRICH,
    OLD_FRENCH,
    evaluated,
    files_in,
    measure,
    need,
    need_modules,
    read_json,
    treebank,
)
from reporting import Report, Rows, run_benchmark, table

TREEBANKS = {"Gothic": "got", "Low Saxon": "nds", "Birchbark": "birchbark"}
COLUMNS = ["upos", "features", "lemmas"]
BANDS = [0.0, 0.5, 0.8, 0.95, 1.01]
# One Old French text in this many is held out, in order of name.
HELD_OUT = 8


def words(conllu: str) -> list[list[str]]:
    return [cells for line in conllu.split("\n") if (cells := line.split("\t"))[0].isdigit()]


def unpacked(path: Path) -> str:
    return gzip.decompress(path.read_bytes()).decode()


def forms_alone(conllu: str) -> str:
    """The text without its annotation, so that a tagger cannot see the answers."""
    lines = []
    for line in conllu.split("\n"):
        cells = line.split("\t")
        is_word = line[:1].isdigit()
        lines.append("\t".join(cells[:2] + ["_"] * 8) if is_word else line)
    return "\n".join(lines)


def scores(prefix: str, tagged: Path) -> list[str]:
    """The accuracies on all words, and those on unknown words."""
    against = [f"--gold={treebank(prefix, 'test')}", f"--train={treebank(prefix, 'train')}"]
    found = evaluated("annotation", tagged, *against, "--ignore-case")
    return [
        " / ".join(f"{found[column][scope]['accuracy']:.2f}" for column in COLUMNS)
        for scope in ("overall", "unknown")
    ]


def accuracy(report: Report, scratch: Path) -> str:
    def tagged(language: str) -> Rows:
        prefix = TREEBANKS[language]
        train, test = treebank(prefix, "train"), treebank(prefix, "test")
        need(train, test)
        blind = scratch / f"{prefix}.blind.conllu"
        blind.write_text(forms_alone(unpacked(test)), encoding="utf-8")
        alone, with_itself = scratch / f"{prefix}.conllu", scratch / "with-itself.conllu"
        measure(ENRICH, "tag", blind, "--train", train, "--confidence", "--out", alone)
        measure(ENRICH, "tag", blind, "--train", train, "--lexicon", train, "--out", with_itself)
        return [[language, *scores(prefix, alone), scores(prefix, with_itself)[0]]]

    rows = report.rows("accuracy", {language: partial(tagged, language) for language in TREEBANKS})
    return table(["", "All words", "Unknown words", "With its treebank as lexicon"], rows)


def calibration(scratch: Path) -> str:
    """Reads the files that `accuracy` has tagged."""
    need(*(treebank(prefix, part) for prefix in TREEBANKS.values() for part in ("train", "test")))
    judged = []
    for prefix in TREEBANKS.values():
        tagged = words((scratch / f"{prefix}.conllu").read_text(encoding="utf-8"))
        for word, gold in zip(tagged, words(unpacked(treebank(prefix, "test"))), strict=True):
            misc = dict(item.split("=") for item in word[9].split("|"))
            judged.append((float(misc["Confidence"]), word[2:6] == gold[2:6]))
    rows = []
    for low, high in pairwise(BANDS):
        band = [(sure, right) for sure, right in judged if low <= sure < high]
        means = [sum(column) / len(band) for column in zip(*band, strict=True)]
        rows.append([f"From {low}", f"{len(band):,}", *means])
    return table(["Confidence", "Words", "Mean confidence", "Share wholly right"], rows)


def udpipe_seconds(train: Path) -> float:
    from ufal import udpipe

    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(unpacked(train))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    start = time.perf_counter()
    # This trains its default tagger, and neither a tokeniser nor a parser.
    udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), "none", "", "none")
    return time.perf_counter() - start


def training_speed(scratch: Path) -> str:
    train = treebank("got", "train")
    need(train)
    need_modules("ufal")
    peer, rows = udpipe_seconds(train), []
    for threads in (2, 1):
        flags = ["--save", str(scratch / "got.tagger"), f"--threads={threads}"]
        seconds = measure(ENRICH, "tag", "--train", train, *flags).seconds
        rows.append([threads, f"{peer:.0f} s", f"{seconds:.1f} s", f"{peer / seconds:.1f}"])
    return table(["Threads", "UDPipe 1", "enrich", "Times faster"], rows)


def tagging_speed(report: Report, scratch: Path) -> str:
    text, tagged = scratch / "text", scratch / "tagged.conllu"

    def timed(name: str, model: Path, content: bytes) -> Rows:
        text.write_bytes(content)
        command: list[str | Path] = ["tag", text, "--model", model, "--out", tagged]
        command.append("--overwrite")
        times = [measure(ENRICH, *command, f"--threads={threads}").seconds for threads in (2, 1)]
        count = len(words(tagged.read_text(encoding="utf-8")))
        return [[name, f"{count:,}", *(f"{count / seconds:,.0f}" for seconds in times)]]

    def gothic(name: str, parts: list[str]) -> Rows:
        train, model = treebank("got", "train"), scratch / "got.tagger"
        files = [treebank("got", part) for part in parts]
        need(train, *files)
        if not model.exists():
            measure(ENRICH, "tag", "--train", train, "--save", model)
        return timed(name, model, "".join(map(unpacked, files)).encode())

    def raw_texts(name: str) -> Rows:
        train, lexicon = OLD_FRENCH / "tagging/train.conllu", OLD_FRENCH / "lexicon.tsv"
        raw, model = OLD_FRENCH / "corpus/raw", scratch / "fro.tagger"
        need(train, lexicon, raw)
        measure(ENRICH, "tag", "--train", train, "--lexicon", lexicon, "--save", model)
        return timed(name, model, b"\n".join(map(Path.read_bytes, files_in(raw))))

    texts: dict[str, Callable[[str], Rows]] = {
        "Gothic, the test file": partial(gothic, parts=["test"]),
        "Gothic, the treebank ten times": partial(gothic, parts=10 * ["train", "dev", "test"]),
        "Old French, the raw texts": raw_texts,
    }
    rows = report.rows("tagging_speed", {name: partial(case, name) for name, case in texts.items()})
    return table(["Text", "Words", "Words a second, 2 threads", "1 thread"], rows)


def old_french(scratch: Path) -> str:
    need(OLD_FRENCH / "corpus/gold")
    texts = sorted(files_in(OLD_FRENCH / "corpus/gold"), key=lambda path: path.name)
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


def main(report: Report, scratch: Path) -> None:
    report.update("accuracy", accuracy, report, scratch)
    report.update("calibration", calibration, scratch)
    report.update("training_speed", training_speed, scratch)
    report.update("tagging_speed", tagging_speed, report, scratch)
    report.update("old_french", old_french, scratch)


if __name__ == "__main__":
    run_benchmark("treebanks.md", main)

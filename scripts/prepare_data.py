#!/usr/bin/env python3
"""Rebuild the Old French benchmarks from what `download.py --benchmarks` fetched.

It makes the working lexicon, the splits for variants and for the review, and the tagger's training
file. Whatever the data folder has already is left as it is. reports.sh runs this first.
"""

import random
import re
import sys
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from measuring import (
    ENRICH,
    OLD_FRENCH,
    REBUILT,
    Missing,
    Row,
    build,
    files_in,
    measure,
    need,
    read_rows,
    upos_of_cattex,
    write_rows,
)

INDEX = OLD_FRENCH / "sources/tobler-lommatzsch.csv"
GODEFROY = OLD_FRENCH / "sources/godefroy-lexique.txt"
TEXTS = OLD_FRENCH / "corpus/gold"
LEXICON = OLD_FRENCH / "lexicon.tsv"
# The lexicons of the two splits have these columns only, since the others would give answers away.
SHOWN_COLUMNS = ["lemma", "upos", "variant_of", "forms"]
SEED = 2026
# This share of the main entries lose the links of all their variants.
HIDDEN_SHARE = 0.25
# The review starts from a lexicon that has the forms of about this many running words.
KNOWN_WORDS = 60_000


def merged(*sources: Path) -> list[Row]:
    need(*sources)
    build()
    with tempfile.TemporaryDirectory() as out:
        measure(ENRICH, "merge", *sources, "--out", out)
        return read_rows(Path(out, "lexicon.tsv"))


def columns(row: Row, names: list[str]) -> Row:
    return {name: row.get(name, "") for name in names}


def working_lexicon(target: Path) -> None:
    """The lexemes of the index and of the corrected texts, with the valency that Godefroy marks."""
    marks = {
        (row["lemma"], row["upos"]): row.get("valency", "")
        for row in merged(INDEX, TEXTS, GODEFROY)
        if row.get("valency_source") != "default"
    }
    lexemes = [
        columns(row, [*SHOWN_COLUMNS, "headword"])
        | {"valency": marks.get((row["lemma"], row["upos"]), "")}
        for row in merged(INDEX, TEXTS)
    ]
    write_rows(target, lexemes)


def variant_split(folder: Path) -> None:
    """Links are hidden by whole groups, so that no link that is shown implies a hidden one."""
    need(LEXICON)
    lexicon = [columns(row, SHOWN_COLUMNS) for row in read_rows(LEXICON)]
    draw = random.Random(SEED)
    drawn = {(row["lemma"], row["upos"]) for row in lexicon if draw.random() < HIDDEN_SHARE}
    answers = []
    for row in lexicon:
        shown = []
        for main in row["variant_of"].split("|"):
            if (main, row["upos"]) in drawn:
                answers.append({"lemma": row["lemma"], "variant_of": main, "upos": row["upos"]})
            else:
                shown.append(main)
        row["variant_of"] = "|".join(shown)
    folder.mkdir()
    write_rows(folder / "lexicon.tsv", lexicon)
    write_rows(folder / "gold.tsv", answers)


def tokens_of(text: Path) -> list[tuple[str, str, str]]:
    """The form, the lemma and the part of speech of each token of a corrected text."""
    content = unicodedata.normalize("NFC", text.read_text(encoding="utf-8-sig"))
    rows = [line.split("\t") for line in content.splitlines()[1:]]
    tokens = [
        (row[0].strip(), row[1].strip(), upos_of_cattex(row[2])) for row in rows if len(row) >= 3
    ]
    # A token such as `Ref.12` marks a place in the edition.
    return [token for token in tokens if token[0] and not token[0].startswith("Ref.")]


def bare_conllu(tokens: list[tuple[str, str, str]]) -> str:
    """The forms alone, in sentences that end at a full stop, a question or an exclamation."""
    lines, number = [], 0
    for form, _, _ in tokens:
        number += 1
        lines.append("\t".join([str(number), form, *["_"] * 8]))
        if form in (".", "?", "!"):
            lines.append("")
            number = 0
    return "\n".join(lines) + "\n\n"


def review_split(folder: Path) -> None:
    """Some texts give the lexicon its forms. The others lose their lemmas, which are the answers."""
    need(INDEX, TEXTS)
    texts = sorted(files_in(TEXTS), key=lambda path: path.name)
    random.Random(SEED).shuffle(texts)
    (folder / "corpus").mkdir(parents=True)
    known, known_words, answers = [], 0, Counter[tuple[str, str, str]]()
    for text in texts:
        tokens = tokens_of(text)
        words = [token for token in tokens if token[1] and token[2] not in ("", "PUNCT")]
        if known_words + len(words) <= KNOWN_WORDS:
            known.append(text)
            known_words += len(words)
        else:
            (folder / f"corpus/{text.stem}.conllu").write_text(
                bare_conllu(tokens), encoding="utf-8"
            )
            answers.update((form.lower(), lemma, upos) for form, lemma, upos in words)
    write_rows(
        folder / "lexicon.tsv", [columns(row, SHOWN_COLUMNS) for row in merged(INDEX, *known)]
    )
    rows = [
        {"form": form, "lemma": lemma, "upos": upos, "tokens": str(count)}
        for (form, lemma, upos), count in sorted(answers.items())
    ]
    write_rows(folder / "gold.tsv", rows)


def training_file(target: Path) -> None:
    """The development file of PROFITEROLE, and the sentences of Yvain from its training file."""
    development, training = (
        OLD_FRENCH / f"sources/profiterole/fro_profiterole-ud-{part}.conllu"
        for part in ("dev", "train")
    )
    need(development)
    sentences = development.read_text(encoding="utf-8").strip().split("\n\n")
    if training.exists():
        document = ""
        for sentence in training.read_text(encoding="utf-8").strip().split("\n\n"):
            if named := re.search(r"(?m)^# newdoc id = (.*)", sentence):
                document = named[1]
            if "Yvain" in document:
                sentences.append(sentence)
    target.write_text("\n\n".join(sentences) + "\n\n", encoding="utf-8")


def make(target: Path, write: Callable[[Path], None]) -> None:
    """Writes a file or a folder beside its place and moves it there, unless it is there already."""
    if target.exists():
        return
    try:
        need(target.parent)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as scratch:
            write(Path(scratch, target.name))
            REBUILT.touch()
            Path(scratch, target.name).replace(target)
        print(f"Made {target}")
    except Missing as reason:
        print(
            f"cannot make {target.name}: {reason}; run scripts/download.py --benchmarks",
            file=sys.stderr,
        )


def main() -> None:
    make(LEXICON, working_lexicon)
    make(OLD_FRENCH / "variants", variant_split)
    make(OLD_FRENCH / "review", review_split)
    make(OLD_FRENCH / "tagging/train.conllu", training_file)


if __name__ == "__main__":
    main()

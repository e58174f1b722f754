#!/usr/bin/env python3
"""Find pseudo-synonyms by the recipe of Guibon and Sagot (2020), with gensim and scikit-learn.

This is the peer of the main job. It writes OUT/propositions.tsv, and prints the seconds of each
stage as JSON. Its affinity matrix is dense, and takes 9 GB for 15,000 lexemes.
"""

import argparse
import json
import re
import time
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from gensim.models import FastText
from measuring import Row, files_in, read_rows, upos_of_cattex, write_rows
from numpy.typing import NDArray
from sklearn.cluster import SpectralClustering

CLUSTERS = 20
GAMMA = 0.7
WORKERS = 2
SEED = 1
# gensim trains on sentences, so each text is cut into pieces of this many words.
PIECE = 1000
WORD = re.compile(r"[^\W\d_]+['\N{RIGHT SINGLE QUOTATION MARK}]?")

# A word is its form and its part of speech, which is empty in plain text.
Word = tuple[str, str]
Vectors = NDArray[np.float32]


def key(form: str) -> str:
    composed = unicodedata.normalize("NFC", form)
    return composed.lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")


def words_of(text: Path, has_cattex: bool) -> Iterator[Word]:
    """A table has form, lemma and CATTEX tag, or else form, UPOS and lemma."""
    is_plain = text.suffix == ".txt"
    for line in text.read_text(encoding="utf-8-sig").splitlines():
        if is_plain:
            if not line.startswith("#META"):
                yield from ((key(form), "") for form in WORD.findall(line))
        elif len(cells := line.split("\t")) >= 3 and WORD.match(cells[0]):
            yield key(cells[0]), upos_of_cattex(cells[2]) if has_cattex else cells[1]


def read_corpus(corpus: Path) -> tuple[list[list[str]], Counter[Word]]:
    """The pieces to train on, and how often each form has each part of speech."""
    pieces, counts = [], Counter[Word]()
    for text in files_in(corpus):
        words = list(words_of(text, has_cattex=text.is_relative_to(corpus / "gold")))
        counts.update(word for word in words if word[1])
        for start in range(0, len(words), PIECE):
            pieces.append([form for form, _ in words[start : start + PIECE]])
    return pieces, counts


def embed(lexicon: list[Row], model: FastText, counts: Counter[Word]) -> tuple[list[Row], Vectors]:
    """A lexeme's vector is the mean of its forms', weighted by their tagged occurrences.

    A lexeme that the corpus never tags has none. Vectors are scaled to unit length, since the
    kernel would otherwise leave the graph in pieces.
    """
    attested, means = [], []
    for lexeme in lexicon:
        citation_form = key(lexeme["lemma"].rstrip("0123456789"))
        forms = sorted({citation_form, *lexeme["forms"].split("|")} - {""})
        weights = [counts[form, lexeme["upos"]] for form in forms]
        if any(weights):
            attested.append(lexeme)
            means.append(np.average([model.wv[form] for form in forms], axis=0, weights=weights))
    vectors = np.array(means, dtype=np.float32)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True).clip(min=1e-9)
    return attested, vectors


def nearest_neighbours(lexemes: list[Row], vectors: Vectors, clusters: list[int]) -> list[Row]:
    """Proposes for each lexeme the nearest one of its cluster and part of speech."""
    groups = defaultdict(list)
    for place, (lexeme, cluster) in enumerate(zip(lexemes, clusters, strict=True)):
        groups[lexeme["upos"], cluster].append(place)
    propositions = []
    for (upos, _), places in groups.items():
        if len(places) < 2:
            continue
        similarities = vectors[places] @ vectors[places].T
        np.fill_diagonal(similarities, -np.inf)
        for place, cosines in zip(places, similarities, strict=True):
            best = int(cosines.argmax())
            propositions.append(
                {
                    "kind": "pseudo-synonym",
                    "lemma": lexemes[place]["lemma"],
                    "upos": upos,
                    "target": lexemes[places[best]]["lemma"],
                    # A confidence runs from 0 to 1, and a cosine may not.
                    "confidence": f"{min(max(cosines[best], 0), 1):.6f}",
                }
            )
    return propositions


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lexicon", type=Path, help="a TSV file with lemma, upos and forms")
    parser.add_argument("corpus", type=Path, help="a folder laid out as the data's fro/corpus")
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    seconds: dict[str, float] = {}

    @contextmanager
    def stage(name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        seconds[name] = time.perf_counter() - start

    with stage("read"):
        pieces, counts = read_corpus(arguments.corpus)
    with stage("train"):
        model = FastText(pieces, workers=WORKERS, seed=SEED)
    with stage("embed"):
        lexemes, vectors = embed(read_rows(arguments.lexicon), model, counts)
    with stage("cluster"):
        method = SpectralClustering(
            CLUSTERS, gamma=GAMMA, assign_labels="discretize", random_state=SEED
        )
        clusters = method.fit_predict(vectors).tolist()
    with stage("neighbours"):
        write_rows(
            arguments.out / "propositions.tsv", nearest_neighbours(lexemes, vectors, clusters)
        )
    print(json.dumps({"lexemes": len(lexemes), "seconds": seconds}))


if __name__ == "__main__":
    main()

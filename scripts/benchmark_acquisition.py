#!/usr/bin/env python3
"""Hide or damage parts of real lexicons, acquire them again, and update reports/acquisition.md.

usage: scripts/benchmark_acquisition.py [SEED]
"""

import gzip
import random
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

from measuring import (
    DATA,
    DELAF,
    ENRICH,
    FRENCH_CORPUS,
    LEFFF,
    OLD_FRENCH,
    SEQUOIA,
    SEQUOIA_PARTS,
    Row,
    french_lines,
    measure,
    need,
    read_rows,
    share,
    write_rows,
)
from reporting import Report, run_benchmark, table

WORD = re.compile(r"[^\W\d_]+'?")
TOKEN = re.compile(r"[^\W_]+'?|\S")
LETTERS = "abcdefghijlmnopqrstuvé"


class Bench:
    """The Lefff as a table, the French corpus, and a folder to work in."""

    def __init__(self, scratch: Path, seed: int) -> None:
        self.scratch, self.random = scratch, random.Random(seed)

    @cached_property
    def lefff(self) -> list[Row]:
        need(LEFFF / "src")
        converted = self.scratch / "lefff.tsv"
        measure(ENRICH, "convert", LEFFF / "src", "--to", "tsv", "--out", converted)
        return read_rows(converted)

    @cached_property
    def lines(self) -> list[str]:
        return french_lines()

    @cached_property
    def words(self) -> Counter[str]:
        return Counter(word for line in self.lines for word in WORD.findall(line))

    def acquire(self, what: str, lexicon: list[Row], *arguments: str | Path) -> list[Row]:
        path, out = self.scratch / "lexicon.tsv", self.scratch / "out"
        write_rows(path, lexicon)
        measure(ENRICH, "acquire", what, "--lexicon", path, "--out", out, *arguments)
        return read_rows(out / "propositions.tsv")

    def hide(self, tags: list[str], part: float) -> tuple[list[Row], list[Row]]:
        """The lexemes that are left, and those that are hidden."""
        sides: tuple[list[Row], list[Row]] = ([], [])
        for row in self.lefff:
            sides[row["upos"] in tags and self.random.random() < part].append(row)
        return sides


def forms(row: Row) -> set[str]:
    return {row["lemma"], *row["forms"].split("|")} - {""}


def all_forms(lexicon: Iterable[Row]) -> set[str]:
    return {form.lower() for row in lexicon for form in forms(row)}


def lemmas(bench: Bench) -> str:
    need(FRENCH_CORPUS)
    rows = []
    for upos, fewest in (("VERB", 3), ("NOUN", 2), ("ADJ", 2)):
        left, hidden = bench.hide([upos], 0.1)
        unknown = bench.words.keys() - all_forms(left)
        found = bench.acquire("lemmas", left, "--corpus", FRENCH_CORPUS)
        ranked = [row["lemma"] for row in found if row["upos"] == upos]
        truth = {row["lemma"]: forms(row) for row in hidden}
        due = {lemma for lemma, paradigm in truth.items() if len(paradigm & unknown) >= fewest}
        guessed = read_rows(bench.scratch / "out/candidates.tsv")
        hits = [row for row in guessed if row["upos"] == upos and row["lemma"] in due]
        inflected = sum(forms(row) == truth[row["lemma"]] for row in hits)
        precision = [share(len(truth.keys() & ranked[:n]), n) for n in (50, 100, 200, 500)]
        recall = share(len(hits), len(due))
        rows.append([upos, fewest, len(due), recall, *precision, share(inflected, len(hits))])
    ranks = ["Hidden among the first 50", "100", "200", "500"]
    return table(["", "Unknown forms", "Due", "Proposed", *ranks, "Right paradigm"], rows)


def slip(word: str, chance: random.Random) -> str:
    at, letter = chance.randrange(1, len(word) - 1), chance.choice(LETTERS)
    start, current, following, end = word[:at], word[at], word[at + 1], word[at + 2 :]
    middle = chance.choice(
        [following, following + current, letter + following, current + letter + following]
    )
    return start + middle + end


def sorting(found: list[Row], truths: dict[str, dict[str, str]]) -> str:
    """`truths` has the words of each true class, each with the word that it comes from."""
    classes = ["misspelling", "variant", "derivative", "name", "new"]
    targets = {row["lemma"].lower(): row["target"].split() for row in found}
    rows = []
    for name, words in truths.items():
        sorted_as = Counter(targets[word][0] for word in words if word in targets)
        right = sum(targets.get(word, [""])[-1] == origin for word, origin in words.items())
        shares = [share(sorted_as[label], len(words)) for label in classes]
        origins = share(right, len(words)) if all(words.values()) else ""
        rows.append([name, len(words), *shares, origins])
    return table(["", "Words", *classes, "Right origin"], rows)


def unknown(bench: Bench) -> str:
    derivatives = DATA / "fra/derivatives/new-derivatives.tsv"
    need(FRENCH_CORPUS, derivatives)
    left, hidden = bench.hide(["NOUN", "ADJ", "VERB", "PROPN"], 0.1)
    known, listed = all_forms(left), all_forms(bench.lefff)
    common = [word for word in bench.words if len(word) > 4 and word.islower() and word in known]
    meant = bench.random.choices(common, [bench.words[word] for word in common], k=1500)
    slips = {slip(word, bench.random): word for word in meant}
    slips = {typed: word for typed, word in slips.items() if typed not in listed}
    pairs = read_rows(derivatives)
    pairs = [row for row in pairs if row["base"] in known and row["derivative"] not in listed]
    derived = {row["derivative"]: row["base"] for row in bench.random.sample(pairs, 500)}
    extra = bench.scratch / "injected.txt"
    extra.write_text("".join(f"Voici {word} ici.\n" for word in [*slips, *derived]), "utf-8")

    def attested(is_name: bool) -> dict[str, str]:
        rows = (row for row in hidden if (row["upos"] == "PROPN") == is_name)
        words = {form.lower() for row in rows for form in forms(row) if form in bench.words}
        return dict.fromkeys(words - known, "")

    truths = {
        "Injected slips": slips,
        "Injected derivatives": derived,
        "Hidden names": attested(is_name=True),
        "Hidden common words": attested(is_name=False),
    }
    found = bench.acquire("unknown", left, "--corpus", FRENCH_CORPUS, extra, "--rules", "french")
    return sorting(found, truths)


def old_variants(bench: Bench) -> str:
    need(OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus")
    lexicon = read_rows(OLD_FRENCH / "lexicon.tsv")
    hidden = [row for row in lexicon if row["variant_of"] and bench.random.random() < 0.2]
    names = {(row["lemma"], row["upos"]) for row in hidden}
    left = [row for row in lexicon if (row["lemma"], row["upos"]) not in names]
    found = bench.acquire(
        "unknown", left, "--corpus", OLD_FRENCH / "corpus", "--rules", "old-french"
    )
    words = {row["lemma"].lower() for row in found}
    mains = {row["lemma"]: row["variant_of"].rstrip("0123456789") for row in hidden}
    variants = {word: main for word, main in mains.items() if word in words}
    return sorting(found, {"Hidden Old French variants": variants})


def spaced(expression: str) -> str:
    return " ".join(TOKEN.findall(expression.lower().replace("\\", "")))


def multiwords(bench: Bench) -> str:
    need(DELAF, FRENCH_CORPUS)
    with gzip.open(DELAF, "rt", encoding="utf-8") as lines:
        listed = {line.split(",")[0] for line in lines} | all_forms(bench.lefff)
    compounds = {spaced(form) for form in listed if not form.isalpha()}
    grams: Counter[str] = Counter()
    for tokens in (TOKEN.findall(line.lower()) for line in bench.lines):
        for length in range(2, 6):
            grams.update(map(" ".join, zip(*(tokens[n:] for n in range(length)), strict=False)))
    shape = re.compile(r"[^\W\d]+'?( (- )?[^\W\d]+'?)+")
    frequent = [gram for gram, _ in grams.most_common(20_000) if shape.fullmatch(gram)]
    simple = [row for row in bench.lefff if len(TOKEN.findall(row["lemma"])) == 1]
    rows = []
    for name, lexicon in (("The Lefff's simple words", simple), ("The whole Lefff", bench.lefff)):
        known = {spaced(form) for form in all_forms(lexicon) if not form.isalpha()}
        found = bench.acquire("multiwords", lexicon, "--corpus", FRENCH_CORPUS)
        rankings = [spaced(row["lemma"]) for row in found], [g for g in frequent if g not in known]
        acquired, raw = (sum(gram in compounds for gram in ranking[:500]) for ranking in rankings)
        rows.append([name, share(acquired, 500), share(raw, 500), f"{acquired / raw:.1f}"])
    return table(["Lexicon", "First 500", "By raw frequency", "Ratio"], rows)


def sequoia() -> list[list[list[str]]]:
    """The columns of each word of each sentence."""
    need(*SEQUOIA_PARTS)
    text = "".join(gzip.decompress(path.read_bytes()).decode() for path in sorted(SEQUOIA_PARTS))
    blocks = (block.splitlines() for block in text.strip().split("\n\n"))
    return [[line.split("\t") for line in lines if re.match(r"\d+\t", line)] for lines in blocks]


def suspects(bench: Bench) -> str:
    sentences, open_classes = sequoia(), ("NOUN", "VERB", "ADJ")
    counts = Counter((word[2], word[3]) for words in sentences for word in words)
    entries = {(row["lemma"], row["upos"]) for row in bench.lefff if row["upos"] in open_classes}
    frequent = [entry for entry, _ in counts.most_common() if entry in entries][:600]
    damaged = set(bench.random.sample(frequent, 100))

    def damage(row: Row) -> Row:
        if (row["lemma"], row["upos"]) not in damaged:
            return row
        return row | (
            {"valency": "<Suj:sn,Obl:contre-sn>"} if row["upos"] == "VERB" else {"upos": "X"}
        )

    def recovered(ranking: Sequence[str]) -> int:
        first = set(ranking[:200])
        suspected = {(w[2], w[3]) for words in sentences for w in words if w[1].lower() in first}
        return len(suspected & damaged)

    lexicon = [damage(row) for row in bench.lefff]
    judged = bench.acquire("suspects", lexicon, "--corpus", SEQUOIA)
    # A parser that fails on every damaged entry, and on a fifth of the other sentences.
    fails = [
        any((w[2], w[3]) in damaged for w in words) or bench.random.random() < 0.2
        for words in sentences
    ]
    results = bench.scratch / "results.tsv"
    write_rows(
        results, [{"id": str(n), "status": ("parsed", "failed")[f]} for n, f in enumerate(fails, 1)]
    )
    parsed = bench.acquire("suspects", lexicon, "--corpus", SEQUOIA, "--results", results)
    outcomes = defaultdict(list)
    for words, failed in zip(sentences, fails, strict=True):
        for word in words:
            outcomes[word[1].lower()].append(failed)
    by_rate = sorted(
        outcomes, key=lambda w: (-sum(outcomes[w]) / len(outcomes[w]), -len(outcomes[w]))
    )
    rows = [
        ["Treebank, judged by the lexicon", recovered([row["target"] for row in judged])],
        ["A parser's results", recovered([row["target"] for row in parsed])],
        ["The same results, by plain failure rate", recovered(by_rate)],
    ]
    return table(["", "Of 100 damaged entries, among the first 200"], rows)


def support_verbs(bench: Bench) -> str:
    need(LEFFF / "src", FRENCH_CORPUS)
    text = (LEFFF / "src/nompred.ilex").read_text("utf-8", "replace")
    listed = set(re.findall(r"(?m)^([^#\s_]+)\S*\t.*lightverb=(\w+)", text))
    found = bench.acquire("frames", bench.lefff, "--corpus", FRENCH_CORPUS)
    pairs = [(row["lemma"], row["target"]) for row in found if row["kind"] == "support-verb"]
    hits = [share(len(listed.intersection(pairs[:n])), n) for n in (25, 50, 100)]
    return table(["Proposed", "In the Lefff, of the first 25", "50", "100"], [[len(pairs), *hits]])


def costs(bench: Bench) -> str:
    need(LEFFF / "src", FRENCH_CORPUS, OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus")
    scratch, rows = bench.scratch, []
    fourfold, results = scratch / "fourfold.txt", scratch / "parses.tsv"
    fourfold.write_text("\n".join(bench.lines * 4), "utf-8")

    def cost(what: str, lexicon: Path, corpus: Path, *more: str | Path) -> str:
        run = measure(
            ENRICH,
            "acquire",
            what,
            "--lexicon",
            lexicon,
            "--corpus",
            corpus,
            "--out",
            scratch / "out",
            *more,
        )
        return f"{run.seconds:.1f} s, {run.gigabytes:.2f} GB"

    def parses(times: int) -> list[str | Path]:
        lines = [line.replace("\t", " ") for line in bench.lines * times if line.strip()]
        write_rows(
            results,
            [
                {"status": ("parsed", "failed")[len(line) % 3 == 0], "sentence": line}
                for line in lines
            ],
        )
        return ["--results", results]

    for what in ("lemmas", "derivatives", "unknown", "multiwords", "suspects", "frames"):
        row, derives = [f"`{what}`"], what in ("derivatives", "unknown")
        rules = ["--rules", "french"] if derives else []
        for times, corpus in ((1, FRENCH_CORPUS), (4, fourfold)):
            flags = parses(times) if what == "suspects" else rules
            row.append(cost(what, LEFFF / "src", corpus, *flags))
        rules = ["--rules", "old-french"] if derives else []
        rows.append([*row, cost(what, OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus", *rules)])
    return table(["", "fra/corpus", "Four times as long", "Old French"], rows)


def main(report: Report, scratch: Path) -> None:
    bench = Bench(scratch, int(sys.argv[1]) if sys.argv[1:] else 2026)
    for step in (lemmas, unknown, old_variants, multiwords, suspects, support_verbs, costs):
        report.update(step.__name__, step, bench)


if __name__ == "__main__":
    run_benchmark("acquisition.md", main)

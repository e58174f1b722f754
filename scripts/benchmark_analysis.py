#!/usr/bin/env python3
"""Measure look-up, derivation and two-level rules, and update reports/analysis.md.

usage: scripts/benchmark_analysis.py        (about three minutes; needs foma and hfst)

It also prints the sample of derived words that the page's precision is judged on.
"""

import gzip
import itertools
import random
import re
import subprocess
import tempfile
import zlib
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from measuring import (
    DELAF,
    ENRICH,
    ROOT,
    SHARED,
    build,
    fill,
    french_lines,
    measure,
    read_rows,
    share,
    table,
)

ALPHABET = "Alphabet a b c a:b a:c b:0 %+:0 ;\nSets V = a b ;\nRules\n"
CONTEXTS = ["", "a", "c", "V", "V:", ":b", "%+:", "[a | c]", "c+ (a:)", "\\c", ".#."]


class Bench:
    """The public DELAF, compiled, and a folder to work in."""

    def __init__(self, scratch: Path) -> None:
        self.scratch, self.random = scratch, random.Random(2026)
        lines = gzip.decompress(DELAF.read_bytes()).decode().splitlines()
        self.simple = [line for line in lines if line.split(",")[0].isalpha()]
        self.forms = sorted({line.split(",")[0] for line in self.simple})
        self.whole = self.compiled(DELAF, "whole.dict")

    def write(self, name: str, lines: Iterable[str]) -> Path:
        (self.scratch / name).write_text("".join(line + "\n" for line in lines), "utf-8")
        return self.scratch / name

    def compiled(self, source: Path, name: str) -> Path:
        measure(ENRICH, "convert", source, "--to", "dictionary", "--out", self.scratch / name)
        return self.scratch / name

    def analysed(self, lines: Iterable[str], *flags: str) -> dict[str, list[list[str]]]:
        text = self.write("lines.txt", lines)
        printed = measure(ENRICH, "analyse", "--dictionary", self.whole, text, *flags)
        rows = defaultdict(list)
        for cells in (line.split("\t") for line in printed.output.splitlines()[1:]):
            rows[cells[0]].append(cells)
        return rows


def fastest(command: str) -> float:
    return min(measure("sh", "-c", f"{command} >/dev/null").seconds for _ in range(3))


def dictionary(bench: Bench) -> str:
    small = bench.compiled(bench.write("simple.dic", bench.simple), "simple.dict")
    entries = []
    for line in bench.simple:
        form, lemma, codes = re.split(r"[,.]", line, maxsplit=2)
        category, *inflections = codes.split(":")
        tags = [f"{lemma or form}+{category}+{own}" for own in inflections or [""]]
        entries += [re.sub(r"([\W0])", r"%\1", tag) + f":{form} # ;" for tag in tags]
    lexc, net = (
        bench.write("simple.lexc", ["LEXICON Root", *entries]),
        bench.scratch / "simple.foma",
    )
    measure("foma", "-q", "-e", f"read lexc {lexc}", "-e", f"save stack {net}", "-s")
    words = bench.random.choices(bench.forms, k=2_000_000)
    listed, lines = bench.write("list.txt", words), french_lines()
    text, length = bench.write("text.txt", lines), len(re.findall(r"\w+", "\n".join(lines)))
    analyse = f"{ENRICH} analyse --dictionary"
    peer = fastest(f"flookup {net} <{listed}")
    own, single = (fastest(f"{analyse} {small} {listed} --threads {n}") for n in (0, 1))
    rows = [
        ["Compiled, simple words", f"{small.stat().st_size / 1e6:.2f} MB", "1.3 MB"],
        ["Compiled, with compounds", f"{bench.whole.stat().st_size / 1e6:.2f} MB", ""],
        [
            "Opening it, with the rules",
            f"{1000 * fastest(f'{analyse} {bench.whole} /dev/null'):.0f} ms",
            "",
        ],
        ["Look-ups a second, `flookup`", f"{len(words) / peer:,.0f}", ""],
        [
            "Look-ups a second, `enrich`",
            f"{len(words) / own:,.0f}, {peer / own:.1f} times",
            "twice",
        ],
        ["The same on one thread", f"{len(words) / single:,.0f}, {peer / single:.1f} times", ""],
        [
            "Running words a second, derivation on",
            f"{length / fastest(f'{analyse} {bench.whole} {text}'):,.0f}",
            "200,000",
        ],
    ]
    return table(["", "Measured", "Required"], rows)


def derivation(bench: Bench) -> str:
    pairs = read_rows(SHARED / "data/fra/derivatives/new-derivatives.tsv")
    found, rows = bench.analysed({pair["derivative"] for pair in pairs}), []
    for half, name in enumerate(["Development half", "Held-out half"]):
        own = [pair for pair in pairs if zlib.crc32(pair["base"].encode()) % 2 == half]
        bases = [list(dict.fromkeys(row[5] for row in found[pair["derivative"]])) for pair in own]
        hits = [
            sum(pair["base"] in its[:n] for pair, its in zip(own, bases, strict=True))
            for n in (1, 3)
        ]
        rows.append([name, f"{len(own):,}", *(share(hit, len(own)) for hit in hits)])
    return table(
        ["", "Pairs", "Right base first", "Among three"], [*rows, ["Required", "", "78%", "87%"]]
    )


def swaps(bench: Bench) -> str:
    swapped = set()
    for word in bench.random.sample([form for form in bench.forms if len(form) > 1], 50_000):
        at = bench.random.randrange(len(word) - 1)
        swapped.add(word[:at] + word[at + 1] + word[at] + word[at + 2 :])
    swapped.difference_update(bench.forms)
    passing = sum(rows[0][4] == "derived" for rows in bench.analysed(swapped).values())
    return table(
        ["Swapped words", "Pass as derived", "Required"],
        [[f"{len(swapped):,}", share(passing, len(swapped)), "2% at most"]],
    )


def coverage(bench: Bench) -> str:
    lines = french_lines()
    types = set(re.findall(r"[^\W\d_]+", "\n".join(lines).lower()))
    alone = bench.analysed(types)
    listed = {word for word in types if alone[word] and alone[word][0][4] == "dictionary"}
    # In running text, where a name is known by its capital and is not derived.
    best = (rows[0] for rows in bench.analysed(lines, "--split").values())
    derived = {row[0].lower(): row for row in best if row[4] == "derived"}
    gained = sorted(derived.keys() & (types - listed))
    for word in random.Random(1).sample(gained, 100):
        print(word, derived[word][2], derived[word][6], sep="\t")
    shares = [share(count, len(types)) for count in (len(listed), len(listed) + len(gained))]
    header = ["Types", "In the dictionary", "With derivation", "Derived types"]
    return table(header, [[f"{len(types):,}", *shares, f"{len(gained):,}"]])


def spellings(bench: Bench, rules: Path, strings: list[str]) -> tuple[set[str], set[str]]:
    """Each as `lexical:surface`, by enrich and by HFST."""
    printed = measure(ENRICH, "rules", rules, *strings).output.splitlines()[1:]
    own = {line.replace("\t", ":") for line in printed if not line.endswith("\t")}
    compiled = bench.scratch / "rules.hfst"
    pipeline = (
        f"hfst-twolc -q -i {rules} -o {compiled} && hfst-strings2fst -j {bench.write('strings', strings)}"
        f" | hfst-compose-intersect -q -2 {compiled} | hfst-fst2strings"
    )
    lines = subprocess.run(
        pipeline, shell=True, check=True, capture_output=True, text=True
    ).stdout.split()
    return own, {line if ":" in line else f"{line}:{line}" for line in lines if line[-1] != ":"}


def random_rules(chance: random.Random) -> str:
    def rule(centre: str) -> str:
        left, right = chance.choices(CONTEXTS, k=2)
        return f'"{centre}" {centre} {chance.choice(["=>", "<=", "<=>", "/<="])} {left} _ {right} ;'

    return ALPHABET + "\n".join(map(rule, chance.sample(["a:b", "a:c", "b:0"], 2)))


def twolc(bench: Bench) -> str:
    short = [
        "".join(letters) for n in range(1, 5) for letters in itertools.product("abc+", repeat=n)
    ]
    stems = bench.random.sample(
        [form for form in bench.forms if re.fullmatch("[a-zéè]+", form)], 600
    )
    prefixes, suffixes = (
        ["", "re<", "in<", "co<", "dé<", "des<"],
        [">ité", ">age", ">eur", ">iser", ">ment"],
    )
    joined = [
        bench.random.choice(prefixes) + stem + bench.random.choice(suffixes) for stem in stems
    ]
    trials: dict[str, list[tuple[set[str], set[str]]]] = {}
    for name in ("french", "old-french"):
        trials[f"`{name}`"] = [
            spellings(bench, ROOT / "models/derivation" / name / "rules.twol", joined)
        ]
    trials["100 random sets"] = [
        spellings(bench, bench.write("random.twol", [random_rules(bench.random)]), short)
        for _ in range(100)
    ]
    rows = [
        [
            name,
            f"{sum(len(theirs) for _, theirs in own):,}",
            sum(len(b - a) for a, b in own),
            sum(len(a - b) for a, b in own),
        ]
        for name, own in trials.items()
    ]
    return table(["Rules", "Spellings by HFST", "Missing", "Extra"], rows)


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        shared = Bench(Path(folder))
        steps = [dictionary, derivation, swaps, coverage, twolc]
        fill("analysis.md", **{step.__name__: step(shared) for step in steps})

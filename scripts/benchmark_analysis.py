#!/usr/bin/env python3
"""Measure look-up, derivation and two-level rules, and update reports/analysis.md.

It also prints the sample of derived words on which the figure for running text is judged.
"""

import gzip
import itertools
import random
import re
import shlex
import subprocess
import zlib
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from measuring import (
    DATA,
    DELAF,
    ENRICH,
    FRENCH_CORPUS,
    ROOT,
    french_lines,
    measure,
    need,
    need_programs,
    read_rows,
    share,
)
from reporting import Report, run_benchmark, table

ALPHABET = "Alphabet a b c a:b a:c b:0 %+:0 ;\nSets V = a b ;\nRules\n"
CONTEXTS = ["", "a", "c", "V", "V:", ":b", "%+:", "[a | c]", "c+ (a:)", "\\c", ".#."]
# This sample was judged once, by a language model, and no script can judge it again.
RUNNING_TEXT = ["Running text: a model-labelled sample", "100", "56%", "not judged"]


class Bench:
    """The public DELAF, compiled, and a folder to work in."""

    def __init__(self, scratch: Path) -> None:
        self.scratch, self.random = scratch, random.Random(2026)

    @cached_property
    def simple(self) -> list[str]:
        """The lines of the DELAF whose form is one word."""
        need(DELAF)
        lines = gzip.decompress(DELAF.read_bytes()).decode().splitlines()
        return [line for line in lines if line.split(",")[0].isalpha()]

    @cached_property
    def forms(self) -> list[str]:
        return sorted({line.split(",")[0] for line in self.simple})

    @cached_property
    def whole(self) -> Path:
        need(DELAF)
        return self.compiled(DELAF, "whole.dict")

    def write(self, name: str, lines: Iterable[str]) -> Path:
        (self.scratch / name).write_text("".join(line + "\n" for line in lines), "utf-8")
        return self.scratch / name

    def compiled(self, source: Path, name: str) -> Path:
        measure(ENRICH, "convert", source, "--to", "dictionary", "--out", self.scratch / name)
        return self.scratch / name

    def analysed(self, lines: Iterable[str], *flags: str) -> dict[str, list[list[str]]]:
        text = self.write("lines.txt", lines)
        dictionary: list[str | Path] = ["--dictionary", self.whole, "--rules", "french"]
        printed = measure(ENRICH, "analyse", *dictionary, text, *flags)
        rows = defaultdict(list)
        for cells in (line.split("\t") for line in printed.output.splitlines()[1:]):
            rows[cells[0]].append(cells)
        return rows


def fastest(command: str) -> float:
    return min(measure("sh", "-c", f"{command} >/dev/null").seconds for _ in range(3))


def dictionary(bench: Bench) -> str:
    need(FRENCH_CORPUS)
    need_programs("foma", "flookup")
    small = bench.compiled(bench.write("simple.dic", bench.simple), "simple.dict")
    entries = []
    for line in bench.simple:
        form, lemma, codes = re.split(r"[,.]", line, maxsplit=2)
        category, *inflections = codes.split(":")
        tags = [f"{lemma or form}+{category}+{inflection}" for inflection in inflections or [""]]
        entries += [re.sub(r"([\W0])", r"%\1", tag) + f":{form} # ;" for tag in tags]
    lexc, net = (
        bench.write("simple.lexc", ["LEXICON Root", *entries]),
        bench.scratch / "simple.foma",
    )
    measure("foma", "-q", "-e", f"read lexc {lexc}", "-e", f"save stack {net}", "-s")
    words = bench.random.choices(bench.forms, k=2_000_000)
    listed, lines = bench.write("list.txt", words), french_lines()
    text, length = bench.write("text.txt", lines), len(re.findall(r"\w+", "\n".join(lines)))
    analyse = f"{shlex.quote(str(ENRICH))} analyse --rules french --dictionary"
    peer = fastest(f"flookup {net} <{listed}")
    parallel, single = (fastest(f"{analyse} {small} {listed} --threads {n}") for n in (0, 1))
    opening = fastest(f"{analyse} {bench.whole} /dev/null")
    running = fastest(f"{analyse} {bench.whole} {text}")
    rows = [
        ["Compiled, simple words", f"{small.stat().st_size / 1e6:.2f} MB"],
        ["Compiled, with compounds", f"{bench.whole.stat().st_size / 1e6:.2f} MB"],
        ["Opening it, with the rules", f"{1000 * opening:.0f} ms"],
        ["Look-ups a second, `flookup`", f"{len(words) / peer:,.0f}"],
        [
            "Look-ups a second, `enrich`",
            f"{len(words) / parallel:,.0f}, {peer / parallel:.1f} times",
        ],
        ["The same on one thread", f"{len(words) / single:,.0f}, {peer / single:.1f} times"],
        ["Running words a second, derivation on", f"{length / running:,.0f}"],
    ]
    return table(["Measure", "Figure"], rows)


def derivation(bench: Bench) -> str:
    derivatives = DATA / "fra/derivatives/new-derivatives.tsv"
    need(derivatives)
    pairs = read_rows(derivatives)
    found, rows = bench.analysed({pair["derivative"] for pair in pairs}), []
    for half, name in enumerate(["A list: development half", "A list: held-out half"]):
        drawn = [pair for pair in pairs if zlib.crc32(pair["base"].encode()) % 2 == half]
        bases = [list(dict.fromkeys(row[5] for row in found[pair["derivative"]])) for pair in drawn]
        hits = [
            sum(pair["base"] in ranked[:n] for pair, ranked in zip(drawn, bases, strict=True))
            for n in (1, 3)
        ]
        rows.append([name, f"{len(drawn):,}", *(share(hit, len(drawn)) for hit in hits)])
    return table(["", "Words", "Right base first", "Among three"], [*rows, RUNNING_TEXT])


def swaps(bench: Bench) -> str:
    swapped = set()
    for word in bench.random.sample([form for form in bench.forms if len(form) > 1], 50_000):
        at = bench.random.randrange(len(word) - 1)
        swapped.add(word[:at] + word[at + 1] + word[at] + word[at + 2 :])
    swapped.difference_update(bench.forms)
    passing = sum(rows[0][4] == "derived" for rows in bench.analysed(swapped).values())
    return table(
        ["Swapped words", "Pass as derived"],
        [[f"{len(swapped):,}", share(passing, len(swapped))]],
    )


def coverage(bench: Bench) -> str:
    lines = french_lines()
    types = set(re.findall(r"[^\W\d_]+", "\n".join(lines).lower()))
    alone = bench.analysed(types)
    listed = {word for word in types if alone[word] and alone[word][0][4] == "dictionary"}
    # Derivation is tried on the running text, where a capital shows which words are names.
    best = (rows[0] for rows in bench.analysed(lines, "--split").values())
    derived = {row[0].lower(): row for row in best if row[4] == "derived"}
    gained = sorted(derived.keys() & (types - listed))
    for word in random.Random(1).sample(gained, 100):
        print(word, derived[word][2], derived[word][6], sep="\t")
    shares = [share(count, len(types)) for count in (len(listed), len(listed) + len(gained))]
    header = ["Types", "In the dictionary", "With derivation", "Derived types"]
    return table(header, [[f"{len(types):,}", *shares, f"{len(gained):,}"]])


def spellings(bench: Bench, rules: Path, strings: list[str]) -> tuple[set[str], set[str]]:
    """The spellings that enrich gives and those that HFST gives, each as `lexical:surface`."""
    printed = measure(ENRICH, "rules", rules, *strings).output.splitlines()[1:]
    ours = {line.replace("\t", ":") for line in printed if not line.endswith("\t")}
    compiled = bench.scratch / "rules.hfst"
    pipeline = (
        f"hfst-twolc -q -i {shlex.quote(str(rules))} -o {compiled} && hfst-strings2fst -j {bench.write('strings', strings)}"
        f" | hfst-compose-intersect -q -2 {compiled} | hfst-fst2strings"
    )
    lines = subprocess.run(
        pipeline, shell=True, check=True, capture_output=True, text=True
    ).stdout.split()
    return ours, {line if ":" in line else f"{line}:{line}" for line in lines if line[-1] != ":"}


def random_rules(chance: random.Random) -> str:
    def rule(centre: str) -> str:
        left, right = chance.choices(CONTEXTS, k=2)
        return f'"{centre}" {centre} {chance.choice(["=>", "<=", "<=>", "/<="])} {left} _ {right} ;'

    return ALPHABET + "\n".join(map(rule, chance.sample(["a:b", "a:c", "b:0"], 2)))


def twolc(bench: Bench) -> str:
    need_programs("hfst-twolc")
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
            f"{sum(len(theirs) for _, theirs in results):,}",
            sum(len(theirs - ours) for ours, theirs in results),
            sum(len(ours - theirs) for ours, theirs in results),
        ]
        for name, results in trials.items()
    ]
    return table(["Rules", "Spellings by HFST", "Missing", "Extra"], rows)


def main(report: Report, scratch: Path) -> None:
    bench = Bench(scratch)
    for step in (dictionary, derivation, swaps, coverage, twolc):
        report.update(step.__name__, step, bench)


if __name__ == "__main__":
    run_benchmark("analysis.md", main)

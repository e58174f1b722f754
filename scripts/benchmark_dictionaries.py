#!/usr/bin/env python3
"""Time TEI dictionaries of growing size, count what real ones give, and update reports/dictionaries.md."""

import statistics
from functools import partial
from pathlib import Path

from measuring import DATA, ENRICH, RELEASE, build_release, measure, need, read_rows
from reporting import Report, Rows, run_benchmark, table

SIZES = [25_000, 100_000, 400_000]
ROUNDS = 3
REAL_FILES = [
    "daakaka-cldf-entries.csv",
    "daakaka.sfm",
    "flex-export.lift",
    "hugal-ideal.lift",
    "lex0-examples.xml",
    "lsj-15.xml",
    "swh-eng.tei",
    "wol-fra.tei",
]
ENTRY = """<entry xml:id="e{number}">
  <form type="lemma"><orth>{word}</orth><pron>{word}</pron></form>
  <form type="variant"><orth>{word}y</orth></form>
  <form type="inflected"><orth>{word}s</orth><gramGrp><number>pl</number></gramGrp></form>
  <gramGrp><gram type="pos">n.</gram></gramGrp>
  <sense><cit type="translationEquivalent"><form><orth>thing {number}</orth></form></cit>
    <cit type="example"><quote>Here is a {word} in a sentence.</quote></cit></sense>
  <sense><def>another meaning of {word}</def></sense>
</entry>
"""


def write_dictionary(path: Path, size: int) -> None:
    letters = str.maketrans("0123456789", "abcdefghij")
    entries = (ENTRY.format(number=n, word=str(n).translate(letters)) for n in range(size))
    path.write_text(f"<TEI><text><body>{''.join(entries)}</body></text></TEI>", encoding="utf-8")


def cost(*command: str | Path) -> tuple[float, float]:
    rounds = [measure(*command) for _ in range(ROUNDS)]
    return statistics.median(one.seconds for one in rounds), max(one.gigabytes for one in rounds)


def times(scratch: Path) -> str:
    peer = build_release()
    source, more = scratch / "big.xml", scratch / "more.tsv"
    more.write_text("lemma\tupos\tforms\nb\tNOUN\tbz\n", encoding="utf-8")
    to_table: list[str | Path] = ["--to", "tsv", "--out", scratch / "a.tsv"]
    rows = []
    for size in SIZES:
        write_dictionary(source, size)
        before, _ = cost(peer, "convert", source, *to_table)
        now, memory = cost(ENRICH, "convert", source, *to_table)
        back = cost(ENRICH, "convert", source, more, "--to", "source", "--out", scratch / "a.xml")
        given_back = f"{back[0]:.2f} s, {back[1]:.2f} GB"
        rows.append([size, f"{now:.2f} s, {memory:.2f} GB", f"{now / before:.2f}", given_back])
    return table(["Entries", "To a table", f"Ratio to {RELEASE}", "Given back"], rows)


def real_files(report: Report, scratch: Path) -> str:
    def counts(name: str) -> Rows:
        path = DATA / "dictionaries" / name
        need(path)
        measure(ENRICH, "convert", path, "--out", scratch / "a.tsv")
        lexemes = read_rows(scratch / "a.tsv")
        tagged = sum(row["upos"] != "X" for row in lexemes)
        filled = [sum(bool(row.get(key)) for row in lexemes) for key in ("gloss", "variant_of")]
        return [[f"`{name}`", len(lexemes), tagged, *filled]]

    rows = report.rows("real", {f"`{name}`": partial(counts, name) for name in REAL_FILES})
    return table(["File", "Lexemes", "With a part of speech", "With a gloss", "Variants"], rows)


def main(report: Report, scratch: Path) -> None:
    report.update("times", times, scratch)
    report.update("real", real_files, report, scratch)


if __name__ == "__main__":
    run_benchmark("dictionaries.md", main)

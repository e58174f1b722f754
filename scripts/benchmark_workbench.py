#!/usr/bin/env python3
"""Time the workbench, simulate its review loop, and update reports/workbench.md."""

import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import quote

from browsing import need_browser, page_megabytes
from measuring import ENRICH, OLD_FRENCH, HiddenLinks, measure, need, read_rows
from reporting import Report, run_benchmark, table
from serving import Client, serving

CLIENTS = 8
ROUNDS_PER_CLIENT = 150
DECISIONS = 1000
SITTINGS = 4
MARKS = "αβγδεζηθικ"


def run(lexicon: Path, out: Path, *flags: str) -> None:
    corpus = OLD_FRENCH / "corpus"
    need(lexicon, corpus)
    measure(ENRICH, "run", "--lexicon", lexicon, "--corpus", corpus, "--out", out, *flags)


def write_tenfold(folder: Path, bigger: Path) -> None:
    """Ten copies of a run, each with its own letter at the end of every word."""
    bigger.mkdir()
    for name in ["lexicon", "lexemes", "propositions", "forms", "concordance"]:
        rows = read_rows(folder / f"{name}.tsv")
        named = {"lemma", "variant_of", "forms", "headword", "form", "target"} & rows[0].keys()
        with (bigger / f"{name}.tsv").open("w", encoding="utf-8") as file:
            print(*rows[0], sep="\t", file=file)
            for letter in MARKS:
                for row in rows:
                    marked = {
                        key: row[key].replace("|", f"{letter}|") + letter
                        for key in named
                        if row[key] and (key != "target" or row["kind"] != "valency")
                    }
                    print(*(row | marked).values(), sep="\t", file=file)
    # The corpus keeps its words, so that each has ten times the lines.
    (bigger / "corpus.jsonl").write_bytes((folder / "corpus.jsonl").read_bytes() * 10)


def percentiles(database: Path, words: list[str]) -> dict[str, float]:
    """Each client goes through the routes of a sitting, without a pause."""

    def work(port: int, number: int) -> list[tuple[str, float]]:
        client, rng, times = Client(port), random.Random(number), []

        def timed(name: str, route: str, body: object = None) -> Any:
            start = time.perf_counter()
            answer = client.call(route, body)
            times.append((name, 1000 * (time.perf_counter() - start)))
            return answer

        first = number * ROUNDS_PER_CLIENT
        queue = client.call(f"propositions?kind=variant&limit={ROUNDS_PER_CLIENT}&offset={first}")
        for item in queue["items"]:
            word = rng.choice(words)
            timed("Search", f"lexemes?q={quote(word[: rng.randint(1, len(word))])}&limit=50")
            narrowed = rng.choice(["", "&kind=variant", "&kind=form&upos=VERB&min_confidence=0.5"])
            offset = rng.randrange(2000)
            timed("Queue page", f"propositions?status=pending{narrowed}&limit=50&offset={offset}")
            decision = {"verdict": rng.choice(["accept", "reject"])}
            timed("Decision", f"propositions/{item['id']}/decision", decision)
            card = timed("Cards", f"cards?kind=form&limit=20&annotator={number}")["items"][0]
            keyword = rng.choice([card["subject"].rstrip(MARKS), "et", word])
            timed("Concordance", f"concordance?q={quote(keyword)}&limit=50")
            accept = [card["propositions"][0]["id"]]
            timed("Card's decision", f"cards/{card['id']}/decision", {"accept": accept})
        return times

    with serving(database) as port, ThreadPoolExecutor(CLIENTS) as pool:
        times = [
            each
            for of_client in pool.map(work, [port] * CLIENTS, range(CLIENTS))
            for each in of_client
        ]
    return {
        name: statistics.quantiles([taken for of, taken in times if of == name], n=20)[-1]
        for name in dict(times)
    }


def speed(scratch: Path) -> str:
    run(OLD_FRENCH / "lexicon.tsv", scratch / "full")
    write_tenfold(scratch / "full", scratch / "tenfold")
    words = [row["lemma"] for row in read_rows(OLD_FRENCH / "lexicon.tsv")]
    rows = []
    for name in ["full", "tenfold"]:
        database = scratch / f"{name}.db"
        loaded = measure(ENRICH, "load", scratch / name, "--db", database)
        times = percentiles(database, words)
        shown = [f"{taken:.0f} ms" for taken in times.values()]
        rows.append([loaded.output.split()[1], f"{loaded.seconds:.1f} s", *shown])
    return table(["Propositions", "Loading", *times], rows)


def report_memory(report: Path) -> str:
    """Opens the report of the run that `speed` has made."""
    need(OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus")
    need_browser()
    rows = [
        [name, *(f"{megabytes:.0f} MB" for megabytes in page_megabytes(url))]
        for name, url in [("An empty page", "data:text/html,"), ("The report", report.as_uri())]
    ]
    return table(["Page", "Peak", "Private, once drawn", "JavaScript heap"], rows)


def sitting(database: Path, hidden: HiddenLinks, linked: set[tuple[str, str]]) -> int:
    """Decides the top of the queue. Gives the hidden variants that get their first true link."""
    before = len(linked)
    with serving(database) as port:
        client = Client(port)
        for item in client.call(f"propositions?status=pending&limit={DECISIONS}")["items"]:
            right = hidden.is_right(item)
            client.decide(item["id"], right)
            if right:
                linked |= {(item[end], item["upos"]) for end in ("lemma", "target")}
                linked &= hidden.variants
    return len(linked) - before


def loop(scratch: Path) -> str:
    need(OLD_FRENCH / "variants/gold.tsv")
    hidden = HiddenLinks()
    run(OLD_FRENCH / "variants/lexicon.tsv", scratch / "first", "--kinds=variant")
    rows = []
    for name, rerun in [("One run", False), ("Run again after each", True)]:
        database = scratch / f"loop-{rerun}.db"
        measure(ENRICH, "load", scratch / "first", "--db", database)
        linked: set[tuple[str, str]] = set()
        found: list[int] = []
        for _ in range(SITTINGS):
            if rerun and found:
                run(database, scratch / "first", "--kinds=variant")
                measure(ENRICH, "load", scratch / "first", "--db", database)
            found.append(sitting(database, hidden, linked))
        with serving(database) as port:
            accepted = Client(port).call("propositions?status=accepted&limit=0")["total"]
        rows.append([name, *found, sum(found), accepted])
    sittings = [f"Thousand {number + 1}" for number in range(SITTINGS)]
    return table(["", *sittings, "All", "Pairs accepted"], rows)


def main(report: Report, scratch: Path) -> None:
    report.update("speed", speed, scratch)
    report.update("report", report_memory, scratch / "full/report.html")
    report.update("loop", loop, scratch)


if __name__ == "__main__":
    run_benchmark("workbench.md", main, is_shared=True)

#!/usr/bin/env python3
"""Time mending and the map on Old French, and update reports/workbench.md."""

import math
import random
import statistics
import subprocess
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from browsing import need_browser, seconds_until
from measuring import ENRICH, OLD_FRENCH, measure, need, need_modules, read_rows, share
from reporting import Report, run_benchmark, table
from serving import KEY, Client, serving

DRAWN = 200
NEAREST = 20


def run(lexicon: Path, out: Path) -> None:
    inputs: list[str | Path] = ["--lexicon", lexicon, "--corpus", OLD_FRENCH / "corpus"]
    measure(ENRICH, "run", *inputs, "--save-vectors", "--out", out)


def mend(client: Client, lexeme: int, other: int) -> dict[str, float]:
    """The milliseconds of each kind of mending on one lexeme."""
    times: dict[str, float] = {}

    def timed(name: str, route: str, body: object = None, method: str = "POST") -> Any:
        start = time.perf_counter()
        answer = client.call(route, body, method)
        times[name] = 1000 * (time.perf_counter() - start)
        return answer

    def timed_and_undone(name: str, route: str, method: str, **body: object) -> None:
        revision = client.call(f"lexemes/{lexeme}")["revision"]
        action = timed(name, route, {"revision": revision, **body}, method)["action"]
        timed(f"Undo: {name.lower()}", f"actions/{action}/undo", {})

    route = f"lexemes/{lexeme}"
    timed_and_undone("New lemma", route, "PATCH", lemma="corrected")
    timed_and_undone("New part of speech", route, "PATCH", upos="SYM")
    timed_and_undone("Removal", route, "DELETE")
    revision = timed("Preview of a fusion", f"{route}/fusion?into={other}")["into"]["revision"]
    timed_and_undone("Fusion", f"{route}/fusion", "POST", into=other, into_revision=revision)
    return times


def mending(client: Client) -> str:
    lexemes, rng = client.call("map"), random.Random(1)
    places = range(len(lexemes["id"]))
    columns = []
    for weights in (None, lexemes["occurrences"]):
        drawn, times = rng.choices(places, weights, k=DRAWN), defaultdict(list)
        for place in drawn:
            others = [other for other in drawn if other != place]
            alike = [other for other in others if lexemes["upos"][other] == lexemes["upos"][place]]
            pair = (lexemes["id"][end] for end in (place, rng.choice(alike or others)))
            for name, taken in mend(client, *pair).items():
                times[name].append(taken)
        columns.append({name: statistics.quantiles(ms, n=20)[-1] for name, ms in times.items()})
    rows = [[name, *(f"{column[name]:.0f} ms" for column in columns)] for name in columns[0]]
    return table(["Call", "Any lexeme", "By occurrences"], rows)


def waiting(client: Client, database: Path, out: Path) -> str:
    """Decides without a pause while a run that has learned from some decisions is loaded."""
    pending = client.call("propositions?status=pending&kind=form&limit=100")["items"]
    for item in pending[1:]:
        client.decide(item["id"], accept=True)
    run(database, out)
    decision, longest = f"propositions/{pending[0]['id']}/decision", 0.0
    start = time.perf_counter()
    with subprocess.Popen([ENRICH, "load", out, "--db", database]) as loading:
        while loading.poll() is None:
            asked = time.perf_counter()
            client.call(decision, {"verdict": "reject"})
            client.call(decision, {}, "DELETE")
            longest = max(longest, time.perf_counter() - asked)
    row = [f"{time.perf_counter() - start:.1f} s", f"{longest:.1f} s"]
    return table(["Loading a second run", "The longest that a decision waits"], [row])


def map_figures(port: int, out: Path) -> str:
    need_browser()
    need_modules("sklearn")
    from sklearn.decomposition import PCA
    from sklearn.neighbors import NearestNeighbors

    url = f"http://127.0.0.1:{port}/?key={KEY}#map"
    seconds = statistics.median(seconds_until(url, "#map[data-drawn]") for _ in range(5))
    lexemes = read_rows(out / "lexemes.tsv")
    lines = (out / "lexemes.vec").read_text(encoding="utf-8").splitlines()
    size = int(lines[0].split()[1])
    placed = [(row, line) for row, line in zip(lexemes, lines[1:], strict=True) if row["x"]]
    vectors = [[float(value) for value in line.split()[-size:]] for _, line in placed]
    units = [[value / length for value in v] for v in vectors for length in [math.hypot(*v)]]
    places = {(row["lemma"], row["upos"]): place for place, (row, _) in enumerate(placed)}
    pairs = [
        (places[row["lemma"], row["upos"]], places[row["target"], row["upos"]])
        for row in read_rows(out / "propositions.tsv")
        if row["kind"] == "pseudo-synonym"
    ]

    def kept(points: Any) -> str:
        _, nearest = NearestNeighbors(n_neighbors=NEAREST).fit(points).kneighbors()
        return share(sum(other in nearest[one] for one, other in pairs), len(pairs))

    on_the_map = kept([[float(row["x"]), float(row["y"])] for row, _ in placed])
    row = [f"{len(placed):,}", f"{seconds:.2f} s", on_the_map, kept(PCA(2).fit_transform(units))]
    among = f"Neighbour among the {NEAREST} nearest"
    return table(["Lexemes", "Opening", among, "The same by projection"], [row])


def main(report: Report, scratch: Path) -> None:
    need(OLD_FRENCH / "lexicon.tsv", OLD_FRENCH / "corpus")
    out, database = scratch / "out", scratch / "lexicon.db"
    run(OLD_FRENCH / "lexicon.tsv", out)
    measure(ENRICH, "load", out, "--db", database)
    with serving(database) as port:
        report.update("map", map_figures, port, out)
        client = Client(port)
        report.update("mending", mending, client)
        report.update("waiting", waiting, client, database, out)


if __name__ == "__main__":
    run_benchmark("workbench.md", main, is_shared=True)

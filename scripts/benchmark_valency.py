#!/usr/bin/env python3
"""Score valency against treebanks and against the Lefff, and update reports/valency.md."""

import random
from collections import Counter
from functools import cache, partial
from pathlib import Path
from typing import Any

from measuring import (
    ENRICH,
    FRENCH_CORPUS,
    LEFFF,
    OLD_FRENCH,
    SEQUOIA,
    SEQUOIA_PARTS,
    Measured,
    evaluated,
    measure,
    need,
    read_json,
    read_rows,
    write_rows,
)
from reporting import Report, Rows, run_benchmark, table

LEXICON = OLD_FRENCH / "lexicon.tsv"
TEST = OLD_FRENCH / "tagging/test.conllu"
TAGGED = OLD_FRENCH / "corpus/gold"
TREEBANKS = {
    "None": [],
    "`tagging/train.conllu`": [OLD_FRENCH / "tagging/train.conllu"],
    "`parsed/`": [OLD_FRENCH / "parsed"],
}
BASELINE = "Every verb is transitive"


@cache
def bare_lexicon(scratch: Path) -> Path:
    """A copy of the Old French lexicon without its valencies."""
    need(LEXICON)
    write_rows(scratch / "bare.tsv", [row | {"valency": ""} for row in read_rows(LEXICON)])
    return scratch / "bare.tsv"


@cache
def run_with(treebank: str, scratch: Path) -> tuple[Path, Measured]:
    """The folder and the costs of a run with one of the treebanks. It is made once."""
    corpus = [TAGGED, *TREEBANKS[treebank]]
    need(*corpus)
    out = scratch / f"run-{list(TREEBANKS).index(treebank)}"
    return out, measure(
        ENRICH, "run", "--lexicon", bare_lexicon(scratch), "--corpus", *corpus, "--out", out
    )


def unseen(report: Report, scratch: Path) -> str:
    def scored(treebank: str) -> tuple[Path, Any]:
        need(TEST)
        propositions = run_with(treebank, scratch)[0] / "propositions.tsv"
        against: list[str | Path] = ["--lexicon", LEXICON, "--gold", TEST, "--kind=valency"]
        return propositions, evaluated("propositions", propositions, *against)

    def result(treebank: str) -> Rows:
        propositions, score = scored(treebank)
        rows = [row for row in read_rows(propositions) if row["kind"] == "valency"]
        attested = {row["lemma"] for row in rows if "parsed: " in row["evidence"]}
        seen = {row["lemma"] for row in rows if row["source"] != "prior"}
        figures = [score["result"]["f1"], score["result"]["exact"], score["calibration_error"]]
        return [[treebank, *figures, len(attested), len(seen)]]

    def baseline() -> Rows:
        figures = scored("None")[1]["baseline"]
        return [[BASELINE, figures["f1"], figures["exact"], "", "", ""]]

    cases = {treebank: partial(result, treebank) for treebank in TREEBANKS}
    header = ["Treebank", "F1", "Exact", "Calibration error", "Verbs with a parsed sentence"]
    return table(
        [*header, "Verbs with any evidence"], report.rows("unseen", {**cases, BASELINE: baseline})
    )


def costs(report: Report, scratch: Path) -> str:
    def cost(treebank: str) -> Rows:
        out, run = run_with(treebank, scratch)
        seconds = read_json(out / "run.json")["seconds"]["valency"]
        return [[treebank, f"{run.seconds:.1f} s", f"{seconds:.1f} s", f"{run.gigabytes:.2f} GB"]]

    rows = report.rows("costs", {treebank: partial(cost, treebank) for treebank in TREEBANKS})
    return table(["Treebank", "Run", "Of which valency", "Peak memory"], rows)


def hidden_verbs(report: Report, scratch: Path) -> str:
    def hidden(name: str, lexicon: Path, corpus: list[Path], part: str) -> Rows:
        need(*corpus)
        flags: list[str | Path] = ["--kinds", "valency", "--hide", part, "--out", scratch / "hide"]
        measure(ENRICH, "evaluate", "variants", "--lexicon", lexicon, "--corpus", *corpus, *flags)
        (section,) = read_json(scratch / "hide/evaluation.json")["sections"]
        result, (baseline,) = section["result"], section["baselines"]
        return [
            [name, section["hidden"], result["f1"], baseline["f1"], result["calibration_error"]]
        ]

    bare, parsed = bare_lexicon(scratch), OLD_FRENCH / "parsed"
    trials = [
        ("Parsed uses, with `parsed/` and `gold`", bare, [parsed, TAGGED], "0.5"),
        ("Parsed uses, with `parsed/` alone", bare, [parsed], "0.5"),
        ("Godefroy's marks, with `gold`", LEXICON, [TAGGED], "0.25"),
    ]
    rows = report.rows("hidden", {trial[0]: partial(hidden, *trial) for trial in trials})
    return table(["Hidden", "Verbs", "F1", "Always transitive", "Calibration error"], rows)


def agreement(scratch: Path, valencies: list[tuple[str, str]]) -> str:
    """The precision, the recall and the F1 of some frames' shapes, against `hidden.tsv`."""
    proposed = scratch / "proposed.tsv"
    rows = [{"lemma": verb, "upos": "VERB", "valency": frame} for verb, frame in valencies]
    write_rows(proposed, rows)
    against = f"--reference={scratch / 'hidden.tsv'}"
    measure(ENRICH, "evaluate", "valency", "--lexicon", proposed, against, "--out", scratch)
    (figures,) = read_json(scratch / "valency.json")["references"]
    precision = figures["confirmed"][0] / figures["own"][0]
    recall = figures["found"][0] / figures["theirs"]
    return f"{precision:.2f}; {recall:.2f}; {2 * precision * recall / (precision + recall):.3f}"


def french(report: Report, scratch: Path) -> str:
    need(LEFFF / "src", *SEQUOIA_PARTS)
    measure(ENRICH, "convert", LEFFF / "src", "--to", "tsv", "--out", scratch / "lefff.tsv")
    lefff, draw = read_rows(scratch / "lefff.tsv"), random.Random(2026)
    verbs = [row for row in lefff if row["upos"] == "VERB"]
    frames = Counter(
        frame.partition(";")[0] for row in verbs for frame in f"|{row['valency']}".split("|<")[1:]
    )
    commonest = f"<{frames.most_common(1)[0][0]}"

    def acquired(name: str, part: float, command: list[str], corpus: list[Path]) -> Rows:
        need(*corpus)
        draw.seed(2026)
        hidden = {row["lemma"]: row for row in verbs if draw.random() < part}
        write_rows(scratch / "hidden.tsv", list(hidden.values()))
        left = [
            {key: "" if key.startswith("valency") else value for key, value in row.items()}
            if part == 1 or row is hidden.get(row["lemma"])
            else row
            for row in lefff
        ]
        write_rows(scratch / "left.tsv", left)
        inputs: list[str | Path] = ["--lexicon", scratch / "left.tsv", "--corpus", *corpus]
        measure(ENRICH, *command, *inputs, "--out", scratch / "french")
        proposed = [
            row
            for row in read_rows(scratch / "french/propositions.tsv")
            if (row["kind"], row["upos"]) == ("valency", "VERB") and row["lemma"] in hidden
        ]
        occurring = {row["lemma"] for row in proposed if " parsed use" in row["evidence"]}
        likely = [
            (row["lemma"], row["target"])
            for row in proposed
            if row["lemma"] in occurring and float(row["confidence"]) >= 0.5
        ]
        default = [(verb, commonest) for verb in dict(likely)]
        return [[name, len(default), agreement(scratch, likely), agreement(scratch, default)]]

    trials = [
        ("A fifth hidden, `acquire frames`", 0.2, ["acquire", "frames"], [SEQUOIA]),
        ("A fifth hidden, `run`", 0.2, ["run", "--kinds=valency"], [SEQUOIA]),
        ("The same with `fra/corpus`", 0.2, ["run", "--kinds=valency"], [SEQUOIA, FRENCH_CORPUS]),
        ("All hidden, `acquire frames`", 1.0, ["acquire", "frames"], [SEQUOIA]),
    ]
    rows = report.rows("french", {trial[0]: partial(acquired, *trial) for trial in trials})
    return table(["", "Verbs", "Proposed", f"Always `{commonest}`".replace("|", "\\|")], rows)


def main(report: Report, scratch: Path) -> None:
    report.update("unseen", unseen, report, scratch)
    report.update("costs", costs, report, scratch)
    report.update("hidden", hidden_verbs, report, scratch)
    report.update("french", french, report, scratch)


if __name__ == "__main__":
    run_benchmark("valency.md", main)

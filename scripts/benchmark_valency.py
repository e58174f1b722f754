#!/usr/bin/env python3
"""Score valency against treebanks and against the Lefff, and update reports/valency.md.

usage: scripts/benchmark_valency.py        (about six minutes)
"""

import json
import random
import runpy
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measuring import (
    ENRICH,
    FRENCH_CORPUS,
    LEFFF,
    OLD_FRENCH,
    SEQUOIA,
    SHARED,
    build,
    fill,
    measure,
    read_json,
    read_rows,
    table,
    write_rows,
)

SCORER = SHARED / "bin/score-valency"
LEXICON = OLD_FRENCH / "lexicon.tsv"
TEST = OLD_FRENCH / "tagging/test.conllu"
TAGGED = OLD_FRENCH / "corpus/gold"
TREEBANKS = {
    "None": [],
    "`tagging/train.conllu`": [OLD_FRENCH / "tagging/train.conllu"],
    "`parsed/`": [OLD_FRENCH / "parsed"],
}
LABELS = ("transitive", "intransitive", "pronominal")


def calibration_error(propositions: Path) -> float:
    """Over ten bins, for the labels that are proposed for the verbs of the test file."""
    gold = runpy.run_path(str(SCORER))["observed"](LEXICON, TEST)
    rows = [
        row
        for row in read_rows(propositions)
        if row["kind"] == "valency" and row["lemma"] in gold and row["target"] in LABELS
    ]
    gaps = [0.0] * 10
    for row in rows:
        confidence = float(row["confidence"])
        gaps[min(9, int(10 * confidence))] += confidence - (row["target"] in gold[row["lemma"]])
    return sum(map(abs, gaps)) / len(rows)


def old_french(scratch: Path, bare: Path) -> dict[str, str]:
    scores, costs = [], []
    for number, (name, treebank) in enumerate(TREEBANKS.items()):
        out = scratch / f"run-{number}"
        run = measure(ENRICH, "run", "--lexicon", bare, "--corpus", TAGGED, *treebank, "--out", out)
        propositions = out / "propositions.tsv"
        score = json.loads(measure(sys.executable, SCORER, LEXICON, TEST, propositions).output)
        rows = [row for row in read_rows(propositions) if row["kind"] == "valency"]
        attested = {row["lemma"] for row in rows if "parsed: " in row["evidence"]}
        seen = {row["lemma"] for row in rows if row["source"] != "prior"}
        error = calibration_error(propositions)
        scores.append([name, score["f1"], score["exact"], error, len(attested), len(seen)])
        seconds = read_json(out / "run.json")["seconds"]["valency"]
        costs.append([name, f"{run.seconds:.1f} s", f"{seconds:.1f} s", f"{run.gigabytes:.2f} GB"])
    default = ["Every verb is transitive", score["default_f1"], score["default_exact"], "", "", ""]
    header = ["Treebank", "F1", "Exact", "Calibration error", "Verbs with a parsed sentence"]
    return {
        "unseen": table([*header, "Verbs with any evidence"], [*scores, default]),
        "costs": table(["Treebank", "Run", "Of which valency", "Peak memory"], costs),
    }


def hidden_verbs(scratch: Path, bare: Path) -> str:
    rows = []
    for name, lexicon, corpus, part in (
        ("Parsed uses, with `parsed/` and `gold`", bare, [OLD_FRENCH / "parsed", TAGGED], "0.5"),
        ("Parsed uses, with `parsed/` alone", bare, [OLD_FRENCH / "parsed"], "0.5"),
        ("Godefroy's marks, with `gold`", LEXICON, [TAGGED], "0.25"),
    ):
        flags: list[str | Path] = ["--kinds", "valency", "--hide", part, "--out", scratch / "hide"]
        measure(ENRICH, "evaluate", "variants", "--lexicon", lexicon, "--corpus", *corpus, *flags)
        (section,) = read_json(scratch / "hide/evaluation.json")["sections"]
        result, (baseline,) = section["result"], section["baselines"]
        rows.append(
            [name, section["hidden"], result["f1"], baseline["f1"], result["calibration_error"]]
        )
    return table(["Hidden", "Verbs", "F1", "Always transitive", "Calibration error"], rows)


def agreement(scratch: Path, valencies: list[tuple[str, str]]) -> str:
    """The precision, the recall and the F1 of some frames' shapes, against `hidden.tsv`."""
    own = scratch / "own.tsv"
    rows = [{"lemma": verb, "upos": "VERB", "valency": frame} for verb, frame in valencies]
    write_rows(own, rows)
    against = f"--reference={scratch / 'hidden.tsv'}"
    measure(ENRICH, "evaluate", "valency", "--lexicon", own, against, "--out", scratch)
    (figures,) = read_json(scratch / "valency.json")["references"]
    precision = figures["confirmed"][0] / figures["own"][0]
    recall = figures["found"][0] / figures["theirs"]
    return f"{precision:.2f}; {recall:.2f}; {2 * precision * recall / (precision + recall):.3f}"


def french(scratch: Path) -> str:
    measure(ENRICH, "convert", LEFFF / "src", "--to", "tsv", "--out", scratch / "lefff.tsv")
    lefff, draw = read_rows(scratch / "lefff.tsv"), random.Random(2026)
    verbs = [row for row in lefff if row["upos"] == "VERB"]
    frames = Counter(
        frame.partition(";")[0] for row in verbs for frame in f"|{row['valency']}".split("|<")[1:]
    )
    commonest, rows = f"<{frames.most_common(1)[0][0]}", []
    for name, part, command, corpus in (
        ("A fifth hidden, `acquire frames`", 0.2, ["acquire", "frames"], [SEQUOIA]),
        ("A fifth hidden, `run`", 0.2, ["run", "--kinds=valency"], [SEQUOIA]),
        ("The same with `fra/corpus`", 0.2, ["run", "--kinds=valency"], [SEQUOIA, FRENCH_CORPUS]),
        ("All hidden, `acquire frames`", 1.0, ["acquire", "frames"], [SEQUOIA]),
    ):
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
        occurring = {row["lemma"] for row in proposed if "parsed use" in row["evidence"]}
        likely = [
            (row["lemma"], row["target"])
            for row in proposed
            if row["lemma"] in occurring and float(row["confidence"]) >= 0.5
        ]
        default = [(verb, commonest) for verb in dict(likely)]
        rows.append([name, len(default), agreement(scratch, likely), agreement(scratch, default)])
    return table(["", "Verbs", "Proposed", f"Always `{commonest}`".replace("|", "\\|")], rows)


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lexicon = [row | {"valency": ""} for row in read_rows(LEXICON)]
        write_rows(folder / "bare.tsv", lexicon)
        fill(
            "valency.md",
            **old_french(folder, folder / "bare.tsv"),
            hidden=hidden_verbs(folder, folder / "bare.tsv"),
            french=french(folder),
        )

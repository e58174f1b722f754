#!/usr/bin/env python3
"""Run `enrich evaluate variants` on four languages, and update reports/variants.md.

usage: scripts/benchmark_variants.py        (about 4 minutes on two cores)
"""

import tempfile
from pathlib import Path
from typing import Any

from measuring import ENRICH, OLD_FRENCH, SHARED, build, fill, measure, read_json, table

HEADER = ["hit@1", "hit@5", "queue@1000"]


def evaluate(out: Path, lexicons: list[Path], corpora: list[Path], *flags: str) -> dict[str, Any]:
    inputs = [f"--lexicon={path}" for path in lexicons] + [f"--corpus={path}" for path in corpora]
    measure(ENRICH, "evaluate", "variants", *inputs, "--out", out, *flags)
    return {section["kind"]: section for section in read_json(out / "evaluation.json")["sections"]}


def row(measures: dict[str, Any]) -> list[object]:
    return [measures[key] for key in ("method", "hit_at_1", "hit_at_5", "queue_at_1000")]


def methods(section: dict[str, Any]) -> str:
    every = [*section["baselines"], section["result"], *section["ablations"]]
    return table([f"{section['hidden']:,} hidden", *HEADER], map(row, every))


def beside_baseline(name: str, section: dict[str, Any]) -> list[object]:
    def hits(measures: dict[str, Any]) -> str:
        return f"{measures['hit_at_1']:.3f} / {measures['hit_at_5']:.3f}"

    result = section["result"]
    baseline = "".join(f"{each['method']}: {hits(each)}" for each in section["baselines"])
    return [name, f"{section['hidden']:,}", baseline, hits(result), result["calibration_error"]]


def main(out: Path) -> None:
    build()
    corpus, benchmark = [OLD_FRENCH / "corpus"], [OLD_FRENCH / "variants/lexicon.tsv"]
    ablated = evaluate(out, benchmark, corpus, "--kinds=variant", "--ablate")["variant"]
    cold = evaluate(out, benchmark, corpus, "--kinds=variant", "--hide=1")["variant"]
    full = evaluate(out, [OLD_FRENCH / "lexicon.tsv"], corpus)
    english = SHARED / "data/ang"
    section = evaluate(out, [english / "lexicon.tsv"], [english / "corpus"], "--kinds=variant")
    by_cost = section["variant"] | {"baselines": section["variant"]["baselines"][-1:]}
    others = [
        beside_baseline("Variants, Old English", by_cost),
        beside_baseline("Forms, Old French", full["form"]),
    ]
    for language, prefix in [("Low Saxon", "nds"), ("birchbark letters", "orv")]:
        treebank = sorted((SHARED / "data/other").glob(f"{prefix}_*"))
        section = evaluate(out, treebank, treebank, "--kinds=form")["form"]
        others.append(beside_baseline(f"Forms, {language}", section))
    others.append(beside_baseline("Headword, Old French", full["headword"]))
    result = full["variant"]["result"]
    bins = [[f"{b['guesses']:,}", b["confidence"], b["right"]] for b in result["calibration"]]
    fill(
        "variants.md",
        evidence=methods(ablated),
        cold=methods(cold),
        calibration=table(["Pairs", "Mean confidence", "Share right"], bins)
        + f"\n\nExpected calibration error: {result['calibration_error']:.3f}.",
        others=table(["", "Hidden", "Baseline", "enrich", "Calibration error"], others),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

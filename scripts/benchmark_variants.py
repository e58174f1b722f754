#!/usr/bin/env python3
"""Run `enrich evaluate variants` on four languages, and update reports/variants.md."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from measuring import DATA, ENRICH, OLD_FRENCH, measure, need, read_json, treebank
from reporting import Report, Rows, run_benchmark, table

HEADER = ["hit@1", "hit@5", "queue@1000"]


def evaluate(out: Path, lexicons: list[Path], corpora: list[Path], *flags: str) -> dict[str, Any]:
    need(*lexicons, *corpora)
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


def on_the_benchmark(out: Path, flag: str) -> str:
    lexicon, corpus = OLD_FRENCH / "variants/lexicon.tsv", OLD_FRENCH / "corpus"
    return methods(evaluate(out, [lexicon], [corpus], "--kinds=variant", flag)["variant"])


@cache
def old_french(out: Path) -> dict[str, Any]:
    """The figures of every kind on the whole lexicon. They are measured once."""
    return evaluate(out, [OLD_FRENCH / "lexicon.tsv"], [OLD_FRENCH / "corpus"])


def calibration(out: Path) -> str:
    result = old_french(out)["variant"]["result"]
    bins = [[f"{b['guesses']:,}", b["confidence"], b["right"]] for b in result["calibration"]]
    error = f"Expected calibration error: {result['calibration_error']:.3f}."
    return table(["Pairs", "Mean confidence", "Share right"], bins) + f"\n\n{error}"


def others(report: Report, out: Path) -> str:
    def old_english() -> Any:
        inputs = [DATA / "ang/lexicon.tsv"], [DATA / "ang/corpus"]
        section = evaluate(out, *inputs, "--kinds=variant")["variant"]
        # The last baseline is the strongest.
        return section | {"baselines": section["baselines"][-1:]}

    def forms(prefix: str, *parts: str) -> Any:
        files = [treebank(prefix, part) for part in parts]
        return evaluate(out, files, files, "--kinds=form")["form"]

    sections: dict[str, Callable[[], Any]] = {
        "Variants, Old English": old_english,
        "Forms, Old French": lambda: old_french(out)["form"],
        "Forms, Low Saxon": lambda: forms("nds", "test", "train"),
        "Forms, birchbark letters": lambda: forms("birchbark", "dev", "test", "train"),
        "Headword, Old French": lambda: old_french(out)["headword"],
    }

    def case(name: str) -> Rows:
        return [beside_baseline(name, sections[name]())]

    rows = report.rows("others", {name: partial(case, name) for name in sections})
    return table(["", "Hidden", "Baseline", "enrich", "Calibration error"], rows)


def main(report: Report, out: Path) -> None:
    report.update("evidence", on_the_benchmark, out, "--ablate")
    report.update("cold", on_the_benchmark, out, "--hide=1")
    report.update("calibration", calibration, out)
    report.update("others", others, report, out)


if __name__ == "__main__":
    run_benchmark("variants.md", main, is_shared=True)

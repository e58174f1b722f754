#!/usr/bin/env python3
"""Compare what `enrich compile` makes of the Lefff with the output of the original compiler.

Lines are compared as sets, file by file, without the original's known faults (docs/alexina.md).
The totals are printed as JSON, and the exit status is 1 if any line differs.
"""

import argparse
import gzip
import json
import re
import sys
from pathlib import Path

from measuring import LEFFF

# The places of some of the nine columns of a compiled line.
FORM, SYNTAX, ENTRY, CLASS = 0, 3, 4, 8
COLUMNS = 9

# The original gives the tags of these compounds to the wrong forms.
SHIFTED_TAGS = [
    "centre ville",
    "chef d'État",
    "médaille Fields",
    "nouveau venu",
    "tiré par les cheveux",
]
# It gives the listed forms of these prefixes to their first entry only.
PREFIXES = ["dé-_", "in-_"]
UNRELIABLE = {f"{lemma}_____1" for lemma in SHIFTED_TAGS} | {f"{lemma}_____2" for lemma in PREFIXES}
# It nests the parentheses where a passive adds an agent to an argument that is there already.
NESTED_AGENT = re.compile(r"(?<=Obl2:\()\((par-sn)\)(\|[^)]*)")
EXAMPLES = 2


def without_faults(cells: list[str]) -> list[str]:
    def flattened(match: re.Match[str]) -> str:
        return "|".join(sorted(set((match[1] + match[2]).split("|"))))

    mended = list(cells)
    mended[SYNTAX] = NESTED_AGENT.sub(flattened, cells[SYNTAX])
    # The original leaves debris after the class of some compounds.
    mended[CLASS] = cells[CLASS].partition("|")[0]
    # Where two stems fit, it sometimes takes the wrong one, as in "baeux" for "baux".
    if mended[CLASS] == "nc-il2m" and cells[FORM].endswith("aeux"):
        mended[FORM] = cells[FORM].removesuffix("aeux") + "aux"
    return mended


def reliable_lines(text: str) -> set[str]:
    lines = set()
    for line in text.split("\n"):
        cells = line.split("\t")
        if len(cells) != COLUMNS:
            lines.add(line)
        elif cells[ENTRY] not in UNRELIABLE:
            lines.add("\t".join(without_faults(cells)))
    return lines - {""}


def references_in(folder: Path) -> list[Path]:
    """The original's files. `uw.lex` is left out, since it is copied and not compiled."""
    return sorted(path for path in folder.glob("*.lex.gz") if path.stem != "uw.lex")


def compare(compiled: Path, references: list[Path]) -> dict[str, int]:
    """Counts the lines of the references, those that `compiled` lacks, and those that it adds."""
    totals = {"reference": 0, "missing": 0, "extra": 0}
    for reference in references:
        theirs = reliable_lines(gzip.decompress(reference.read_bytes()).decode("latin-1"))
        file = compiled / reference.stem
        ours = reliable_lines(file.read_bytes().decode() if file.exists() else "")
        totals["reference"] += len(theirs)
        for side, lines in {"missing": theirs - ours, "extra": ours - theirs}.items():
            totals[side] += len(lines)
            for line in sorted(lines)[:EXAMPLES]:
                print(f"{side} in {file.name}: {line}", file=sys.stderr)
    return totals


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("compiled", type=Path, help="the folder that `enrich compile` wrote")
    parser.add_argument(
        "--reference", type=Path, default=LEFFF / "compiled", help="the original's .lex.gz files"
    )
    arguments = parser.parse_args()
    references = references_in(arguments.reference)
    if not references:
        sys.exit(f"error: {arguments.reference} has no .lex.gz file")
    totals = compare(arguments.compiled, references)
    print(json.dumps(totals))
    sys.exit(1 if totals["missing"] or totals["extra"] else 0)


if __name__ == "__main__":
    main()

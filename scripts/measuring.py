"""What the benchmarks share: running a command under a clock, and writing a page of reports/."""

import gzip
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("ENRICH_SHARED", ROOT.parent / "shared"))
OLD_FRENCH = SHARED / "data/fro"
LEFFF = SHARED / "data/fra/lefff"
DELAF = SHARED / "data/fra/dela/dela-fr-public.dic.gz"
FRENCH_CORPUS = SHARED / "data/fra/corpus"
SEQUOIA = SHARED / "data/fra/tagging"
ENRICH = ROOT / "target/release/enrich"
RELEASE = "3f3fad0"

Row = dict[str, str]


@dataclass
class Measured:
    """What a command printed and cost."""

    output: str
    seconds: float
    gigabytes: float
    processor_seconds: float


# A child's peak memory counts its parent's at the fork, so a small process stands in between.
CLOCK = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
busy = usage.ru_utime + usage.ru_stime
print(f"\\n{time.perf_counter() - start} {usage.ru_maxrss} {busy}", end="")
sys.exit(status != 0)
"""


def measure(*command: str | Path) -> Measured:
    """Runs a command that must succeed."""
    print("running", *command, file=sys.stderr, flush=True)
    # These would pin the peer's BLAS to a slower kernel.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}
    with tempfile.TemporaryFile("w+", encoding="utf-8") as file:
        if subprocess.call([sys.executable, "-c", CLOCK, *command], stdout=file, env=environment):
            sys.exit(f"error: {command[0]} failed")
        file.seek(0)
        output, _, costs = file.read().rpartition("\n")
    seconds, peak, busy = map(float, costs.split())
    return Measured(output, seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e9, busy)


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)


def build_release() -> Path:
    """The binary of the last release, as a peer. It is built once."""
    target = ROOT / f"target/peer-{RELEASE}"
    if not (target / "release/enrich").exists():
        with tempfile.TemporaryDirectory() as clone:
            subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
            subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=clone, check=True)
            flags: list[str | Path] = ["--release", "--quiet", "--target-dir", target]
            subprocess.run(["cargo", "build", *flags], cwd=clone, check=True)
    return target / "release/enrich"


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def read_rows(path: Path) -> list[Row]:
    header, *lines = path.read_text(encoding="utf-8").rstrip("\n").split("\n")
    return [dict(zip(header.split("\t"), line.split("\t"), strict=False)) for line in lines]


def write_rows(path: Path, rows: Sequence[Row]) -> None:
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    path.write_text("".join("\t".join(cells) + "\n" for cells in lines), encoding="utf-8")


def french_lines() -> list[str]:
    """The French corpus, with straight apostrophes."""

    def text(path: Path) -> str:
        content = path.read_bytes()
        return (
            gzip.decompress(content).decode() if path.suffix == ".gz" else content.decode("utf-16")
        )

    texts = map(text, sorted(FRENCH_CORPUS.iterdir()))
    return "\n".join(texts).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").splitlines()


def share(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f}%" if whole else "-"


class HiddenLinks:
    """The answers of the variant benchmark."""

    def __init__(self) -> None:
        rows = read_rows(OLD_FRENCH / "variants/gold.tsv")
        self.variants = {(row["lemma"], row["upos"]) for row in rows}
        self.groups: dict[tuple[str, str], set[str]] = {}
        for row in rows:
            for lemma in (row["lemma"], row["variant_of"]):
                self.groups.setdefault((lemma, row["upos"]), set()).add(row["variant_of"])

    def is_right(self, pair: dict[str, str]) -> bool:
        """Whether a proposition joins two members of one hidden group."""
        a, b = (self.groups.get((pair[end], pair["upos"]), set()) for end in ("lemma", "target"))
        return bool(a & b)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        return f"{value:.3f}" if isinstance(value, float) else str(value)

    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = named[1] if named else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}"


def fill(page: str, **tables: str) -> None:
    """Replaces what stands between `<!-- name -->` and `<!-- end -->` in a page of reports/."""
    path = ROOT / "reports" / page
    text = path.read_text(encoding="utf-8")
    for name, content in {**tables, "machine": f"Machine: {machine()}."}.items():
        before, marker, rest = text.partition(f"<!-- {name} -->\n")
        if not marker:
            sys.exit(f"error: {path} has no place for {name}")
        text = f"{before}{marker}{content}\n{rest[rest.index('<!-- end -->') :]}"
    path.write_text(text, encoding="utf-8")

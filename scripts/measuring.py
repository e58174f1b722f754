"""What the benchmarks share: finding the data, and running a command under a clock."""

import gzip
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


def data_folder() -> Path:
    if named := os.environ.get("ENRICH_DATA"):
        return Path(named).resolve()
    if named := os.environ.get("ENRICH_SHARED"):
        return Path(named, "data").resolve()
    beside = ROOT.parent / "shared/data"
    return beside if beside.is_dir() else ROOT / "corpora/downloads"


DATA = data_folder()
OLD_FRENCH = DATA / "fro"
LEFFF = DATA / "fra/lefff"
DELAF = DATA / "fra/dela/dela-fr-public.dic.gz"
FRENCH_CORPUS = DATA / "fra/corpus"
SEQUOIA = DATA / "fra/tagging"
SEQUOIA_PARTS = [SEQUOIA / f"sequoia-{part}.conllu.gz" for part in ("train", "dev", "test")]
# prepare_data.py leaves this file in a folder whose benchmarks it has rebuilt.
REBUILT = DATA / ".rebuilt"
ENRICH = ROOT / "target/release/enrich"
RELEASE = "3f3fad0"

Row = dict[str, str]


class Missing(Exception):
    """A measure needs data or a program that this machine lacks, and is to be skipped."""


class CommandFailed(Exception):
    """A command that should succeed did not."""


def need(*paths: Path) -> None:
    for path in paths:
        if not path.exists():
            raise Missing(f"there is no {path}")


def need_programs(*names: str) -> None:
    for name in names:
        if shutil.which(name) is None:
            raise Missing(f"the program {name} is not installed")


def need_modules(*names: str) -> None:
    for name in names:
        if importlib.util.find_spec(name) is None:
            raise Missing(f"the Python module {name} is not installed")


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
            raise CommandFailed(" ".join(map(str, command)))
        file.seek(0)
        output, _, costs = file.read().rpartition("\n")
    seconds, peak, busy = map(float, costs.split())
    return Measured(output, seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e9, busy)


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)


def need_release() -> None:
    need_programs("git")
    known = subprocess.run(
        ["git", "cat-file", "-e", RELEASE], cwd=ROOT, capture_output=True, check=False
    )
    if known.returncode:
        raise Missing(f"this copy lacks the commit {RELEASE}; clone the whole history")


def build_release() -> Path:
    """The binary of the last release, as a peer. It is built once."""
    target = ROOT / f"target/peer-{RELEASE}"
    if not (target / "release/enrich").exists():
        need_release()
        with tempfile.TemporaryDirectory() as clone:
            subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
            subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=clone, check=True)
            flags: list[str | Path] = ["--release", "--quiet", "--target-dir", target]
            subprocess.run(["cargo", "build", *flags], cwd=clone, check=True)
    return target / "release/enrich"


def evaluated(*arguments: str | Path) -> Any:
    """The figures that a scorer of `enrich evaluate` gives."""
    return json.loads(measure(ENRICH, "evaluate", *arguments, "--json").output)


def files_in(folder: Path) -> list[Path]:
    """At any depth and in order, without the hidden files that download.py keeps its pins in."""
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path for path in found if not path.name.startswith("."))


def treebank(prefix: str, part: str) -> Path:
    return DATA / f"treebanks/{prefix}-{part}.conllu.gz"


@cache
def cattex() -> dict[str, str]:
    lines = (ROOT / "models/tagsets/cattex.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if "\t" in line]
    return {cells[0].lower(): cells[1] for cells in rows[1:]}


def upos_of_cattex(tag: str) -> str:
    """A contraction counts as its first part. A tag that the map lacks gives an empty string."""
    first = tag.partition(".")[0].lower()
    return cattex().get(first) or cattex().get(first[:3], "")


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

    need(FRENCH_CORPUS)
    texts = map(text, files_in(FRENCH_CORPUS))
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

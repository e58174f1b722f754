#!/usr/bin/env python3
"""Download Old French data from its pinned public sources, ready for `enrich run`.

usage: scripts/download.py [--sources FILE] [--into DIR]

Needs git. Each source is fetched at one commit, and git checks every file against that commit's
hash. The data is its authors', under the licences that this prints; do not commit it.
"""

import argparse
import csv
import fnmatch
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

CORPORA = Path(__file__).resolve().parent.parent / "corpora"
CATTEX = CORPORA.parent / "models/tagsets/cattex.tsv"
# The parts of speech of the Tobler-Lommatzsch index, by how its abbreviation begins.
TOBLER_TAGS = {
    "s": "NOUN",
    "v": "VERB",
    "a": "ADJ",
    "adv": "ADV",
    "pron": "PRON",
    "praep": "ADP",
    "interj": "INTJ",
    "conjunct": "SCONJ",
    "Zahlwort": "NUM",
    "ordin": "ADJ",
}
PROJECT = """# Written by scripts/download.py. Run it with: enrich run {name}
version = 1
lexicon = ["downloads/lexicon.tsv"]
corpus = ["downloads/corpus"]
"""


class DownloadError(Exception):
    """A source could not be had as it was pinned."""


@dataclass
class Source:
    """Files of one repository at one commit, and the folder that they go into."""

    url: str
    commit: str
    paths: list[str]
    into: str
    credit: str


@dataclass
class Entry:
    """What the sources say of one lexeme."""

    mains: set[str] = field(default_factory=set)
    forms: set[str] = field(default_factory=set)
    is_headword: bool = False


Lexicon = defaultdict[tuple[str, str], Entry]


def git(folder: Path, *arguments: str) -> bytes:
    command = ["git", "-C", str(folder), "-c", "transfer.fsckObjects=true", *arguments]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode:
        raise DownloadError(done.stderr.decode(errors="replace").strip())
    return done.stdout


def matches(path: str, pattern: str) -> bool:
    """As in a shell, except that a pattern with a folder also reaches the folders below it."""
    return fnmatch.fnmatchcase(path, pattern) and ("/" in pattern or "/" not in path)


def fetch(source: Source, downloads: Path) -> None:
    """Replaces the source's folder, unless it is already that of the pinned commit."""
    target = downloads / source.into
    stamp = target / ".commit"
    pinned = "\n".join([source.commit, *source.paths])
    if stamp.exists() and stamp.read_text() == pinned:
        return
    with tempfile.TemporaryDirectory(dir=downloads, prefix=".") as name:
        scratch = Path(name)
        git(scratch, "init", "--quiet", "--bare")
        git(scratch, "fetch", "--quiet", "--depth", "1", source.url, source.commit)
        listing = git(scratch, "ls-tree", "-r", "-z", "--name-only", source.commit)
        files = scratch / "files"
        for pattern in source.paths:
            found = [path for path in listing.decode().split("\0") if matches(path, pattern)]
            if not found:
                raise DownloadError(f"no file matches {pattern} at {source.commit}")
            for path in found:
                (files / path).parent.mkdir(parents=True, exist_ok=True)
                (files / path).write_bytes(git(scratch, "show", f"{source.commit}:{path}"))
        (files / ".commit").write_text(pinned)
        shutil.rmtree(target, ignore_errors=True)
        target.parent.mkdir(parents=True, exist_ok=True)
        files.rename(target)


def add_index(lexicon: Lexicon, path: Path) -> int:
    """Adds the entries of the Tobler-Lommatzsch index, and counts the rows that it cannot use."""
    skipped = 0
    with path.open(encoding="latin-1", newline="") as file:
        for row in csv.DictReader(file, delimiter=";", restval=""):
            lemma, main = row["Lemma"].strip(), row["Haupteintrag"].strip()
            upos = TOBLER_TAGS.get(re.split(r"\W", row["Wortart"].strip())[0])
            if not lemma or upos is None:
                skipped += 1
            elif main and main != lemma:
                lexicon[lemma, upos].mains.add(main)
            else:
                lexicon[lemma, upos].is_headword = True
    for (_, upos), entry in list(lexicon.items()):
        for main in entry.mains:
            lexicon.setdefault((main, upos), Entry(is_headword=True))
    return skipped


def add_forms(lexicon: Lexicon, paths: list[Path]) -> None:
    """Adds the lemmas and forms of texts in Pyrrha's columns."""
    rows = (line.split("\t") for line in CATTEX.read_text(encoding="utf-8").splitlines())
    tags = {row[0]: row[1] for row in rows if len(row) == 2 and row[1] not in ("PUNCT", "X")}
    for path in paths:
        for line in path.read_text(encoding="utf-8-sig").splitlines():
            form, lemma, tag, *_ = [*line.split("\t"), "", ""]
            if form and lemma and tag in tags:
                entry = lexicon[lemma, tags[tag]]
                entry.forms.add(form.lower())
                entry.is_headword = entry.is_headword or not entry.mains


def write_lexicon(downloads: Path) -> None:
    lexicon: Lexicon = defaultdict(Entry)
    skipped = sum(add_index(lexicon, path) for path in sorted(downloads.rglob("tllemma*.csv")))
    add_forms(lexicon, sorted((downloads / "corpus").rglob("*.tsv")))
    if not lexicon:
        raise DownloadError("the sources hold no lexeme")
    lines = ["lemma\tupos\tvariant_of\tforms\theadword"]
    for (lemma, upos), entry in sorted(lexicon.items()):
        lists = ["|".join(sorted(items)) for items in (entry.mains, entry.forms)]
        lines.append("\t".join([lemma, upos, *lists, lemma if entry.is_headword else ""]))
    partial = downloads / ".lexicon.tsv"
    partial.write_text("\n".join(lines) + "\n", encoding="utf-8")
    partial.replace(downloads / "lexicon.tsv")
    print(f"{len(lexicon):,} lexemes; {skipped:,} rows of the index have no usable part of speech")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sources", type=Path, default=CORPORA / "sources.toml")
    parser.add_argument("--into", type=Path, default=CORPORA)
    arguments = parser.parse_args()
    downloads = arguments.into / "downloads"
    downloads.mkdir(parents=True, exist_ok=True)
    for fields in tomllib.loads(arguments.sources.read_text(encoding="utf-8"))["source"]:
        source = Source(**fields)
        print(f"{source.url}: {source.credit}", flush=True)
        try:
            fetch(source, downloads)
        except (DownloadError, OSError) as error:
            sys.exit(f"error: {source.url}: {error}")
    try:
        write_lexicon(downloads)
    except DownloadError as error:
        sys.exit(f"error: {error}")
    project = arguments.into / "old-french.toml"
    if not project.exists():
        project.write_text(PROJECT.format(name=project.name), encoding="utf-8")
    print(f"Now run: enrich run {project}")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Download Old French data from its pinned public sources, ready for `enrich merge`.

usage: scripts/download.py [--benchmarks] [--sources FILE] [--into DIR]

Needs git. Only the files that are wanted are fetched, at one commit, and git checks each against
that commit's hash. The data is its authors', under the licences that this prints; do not commit it.
"""

import argparse
import fnmatch
import gzip
import io
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

CORPORA = Path(__file__).resolve().parent.parent / "corpora"


class DownloadError(Exception):
    """A source could not be had as it was pinned."""


@dataclass
class Source:
    """Files of one repository at one commit, and where they go: into a folder, or as one file."""

    url: str
    commit: str
    paths: list[str]
    into: str
    credit: str
    is_one_file: bool = False
    # If this is set, the path is an archive. The folder in it that has a file of this name is taken.
    folder_with: str = ""
    is_optional: bool = False
    # Such a source is fetched only with --benchmarks, and a failure to fetch it is only a warning.
    is_for_benchmarks: bool = False


def git(folder: Path, *arguments: str) -> bytes:
    settings = ["transfer.fsckObjects=true", "core.sparseCheckout=true", "core.longpaths=true"]
    command = ["git", "-C", str(folder), *(word for pair in settings for word in ("-c", pair))]
    try:
        done = subprocess.run([*command, *arguments], capture_output=True, check=False)
    except FileNotFoundError:
        sys.exit("error: git is not installed, or not on the PATH")
    if done.returncode:
        raise DownloadError(done.stderr.decode(errors="replace").strip())
    return done.stdout


def matches(path: str, pattern: str) -> bool:
    """As in a shell, except that a pattern with a folder also reaches the folders below it."""
    return fnmatch.fnmatchcase(path, pattern) and ("/" in pattern or "/" not in path)


def unpack(content: bytes, landmark: str) -> dict[str, bytes]:
    """The files of an archive that stand beside the one named `landmark`, by name."""
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        members = {PurePosixPath(member.name): member for member in archive if member.isfile()}
        folder = next((path.parent for path in members if path.name == landmark), None)
        if folder is None:
            raise DownloadError(f"the archive has no {landmark}")
        return {
            path.name: file.read()
            for path, member in members.items()
            if path.parent == folder and (file := archive.extractfile(member))
        }


def check_out(source: Source, repository: Path) -> list[str]:
    """Fetches the commit's folders without their files, then the wanted files, and names those."""
    git(repository, "init", "--quiet")
    git(repository, "remote", "add", "origin", source.url)
    git(repository, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", source.commit)
    listing = git(repository, "ls-tree", "-r", "-z", "--name-only", source.commit)
    paths = listing.decode(errors="replace").split("\0")
    wanted: list[str] = []
    for pattern in source.paths:
        found = [path for path in paths if matches(path, pattern)]
        if not found:
            raise DownloadError(f"no file matches {pattern} at {source.commit}")
        wanted += found
    # A sparse checkout fetches all of its files in one request.
    patterns = "".join("/" + re.sub(r"([\\*?\[ ])", r"\\\1", path) + "\n" for path in wanted)
    (repository / ".git/info").mkdir(exist_ok=True)
    (repository / ".git/info/sparse-checkout").write_bytes(patterns.encode())
    git(repository, "checkout", "--quiet", source.commit)
    return wanted


def fetch(source: Source, downloads: Path) -> None:
    """Replaces the source's folder or file, unless it is already that of the pinned commit."""
    target = downloads / source.into
    stamp = target.with_name(f".{target.name}.commit")
    pinned = "\n".join([source.commit, *source.paths])
    if target.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == pinned:
        return
    with tempfile.TemporaryDirectory(dir=downloads, prefix=".", ignore_cleanup_errors=True) as name:
        repository, files = Path(name, "repository"), Path(name, "files")
        repository.mkdir()
        for path in check_out(source, repository):
            # The blob is read, since on Windows the checkout may have changed its line ends.
            whole = git(repository, "cat-file", "blob", f"{source.commit}:{path}")
            parts = unpack(whole, source.folder_with) if source.folder_with else {path: whole}
            for part, content in parts.items():
                copy = files if source.is_one_file else files / part
                copy.parent.mkdir(parents=True, exist_ok=True)
                is_to_be_packed = source.into.endswith(".gz") and not part.endswith(".gz")
                copy.write_bytes(gzip.compress(content, mtime=0) if is_to_be_packed else content)
        shutil.rmtree(target, ignore_errors=True)
        target.parent.mkdir(parents=True, exist_ok=True)
        files.replace(target)
        stamp.write_text(pinned, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sources", type=Path, default=CORPORA / "sources.toml")
    parser.add_argument("--into", type=Path, default=CORPORA)
    parser.add_argument(
        "--benchmarks", action="store_true", help="also fetch what scripts/reports.sh measures on"
    )
    arguments = parser.parse_args()
    downloads = arguments.into / "downloads"
    downloads.mkdir(parents=True, exist_ok=True)
    for fields in tomllib.loads(arguments.sources.read_text(encoding="utf-8"))["source"]:
        source = Source(**fields)
        if source.is_for_benchmarks and not arguments.benchmarks:
            continue
        print(f"{source.url}: {source.credit}", flush=True)
        try:
            fetch(source, downloads)
        except (DownloadError, OSError, tarfile.TarError) as error:
            if not (source.is_optional or source.is_for_benchmarks):
                sys.exit(f"error: {source.url}: {error}")
            print(
                f"warning: {source.url}: {error}; going on without {source.into}", file=sys.stderr
            )
    project = arguments.into / "old-french.toml"
    print(f"Now run: enrich merge {project} && enrich run {project}")
    if arguments.benchmarks:
        print("To measure, run: scripts/reports.sh")


if __name__ == "__main__":
    main()

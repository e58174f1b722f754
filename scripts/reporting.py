"""Writing figures into the pages of reports/, and leaving alone those that cannot be measured."""

import os
import platform
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import ParamSpec

from measuring import REBUILT, ROOT, CommandFailed, Missing, build

Arguments = ParamSpec("Arguments")
Rows = list[Sequence[object]]

END = "<!-- end -->"
EARLIER = "Figures that were not measured again are from: "
ON_REBUILT_DATA = (
    "What was measured again used [downloaded and rebuilt data](README.md#the-data), "
    "so it differs from the project's own figures."
)

# What this process has measured, and what it has skipped and why.
measured: list[str] = []
skipped: list[str] = []


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        return f"{value:.3f}" if isinstance(value, float) else str(value)

    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = named[1] if named else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}."


class Page:
    """A page of reports/. Each of its tables stands between `<!-- name -->` and `<!-- end -->`."""

    def __init__(self, name: str) -> None:
        self.path = ROOT / "reports" / name

    def split_at(self, name: str) -> tuple[str, str, str]:
        """The text before a table, the table, and the text after it."""
        before, marker, rest = self.path.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
        content, end, after = rest.partition(END)
        if not end:
            sys.exit(f"error: {self.path} has no place for {name}")
        return before + marker, content, end + after

    def write(self, name: str, content: str) -> None:
        before, _, after = self.split_at(name)
        self.path.write_text(f"{before}{content}\n{after}", encoding="utf-8")

    def printed_rows(self, name: str) -> list[list[str]]:
        """The cells of a table, its header first."""
        lines = self.split_at(name)[1].splitlines()
        return [line[2:-2].split(" | ") for line in lines if re.match(r"\| (?!---)", line)]


class Report(Page):
    """A page that is being measured again. `is_shared` says that another script has tables in it."""

    def __init__(self, name: str, is_shared: bool = False) -> None:
        super().__init__(name)
        self.is_updated, self.keeps_figures = False, is_shared
        lines = self.split_at("machine")[1].splitlines()
        # If the page names an earlier machine already, the figures that are kept came from that.
        earlier = [line.removeprefix(EARLIER) for line in lines if line.startswith(EARLIER)]
        self.earlier_machine = earlier[0] if earlier else lines[0].removeprefix("Machine: ")

    def update(
        self,
        name: str,
        compute: Callable[Arguments, str],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> None:
        """Replaces a table by what `compute` gives, unless that finds something missing."""
        self.update_together([name], lambda: {name: compute(*args, **kwargs)})

    def update_together(
        self,
        names: list[str],
        compute: Callable[Arguments, dict[str, str]],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> None:
        """Replaces several tables that come of one measurement."""
        try:
            tables = compute(*args, **kwargs)
        except Missing as reason:
            self.skip(", ".join(names), reason)
            return
        for name in names:
            self.write(name, tables[name])
            measured.append(name)
        self.is_updated = True
        self.write_machine()

    def rows(self, name: str, cases: Mapping[str, Callable[[], Rows]]) -> Rows:
        """The rows of each case, by their first cell. A skipped case keeps its printed rows."""
        rows: Rows = []
        reasons: dict[str, Missing] = {}
        for label, compute in cases.items():
            try:
                rows += compute()
            except Missing as reason:
                reasons[label] = reason
                rows += self.keep_rows(name, label)
        if len(reasons) == len(cases):
            raise next(iter(reasons.values()))
        for label, cause in reasons.items():
            self.skip(f"{name} ({label})", cause)
        return rows

    def keep_rows(self, name: str, label: str) -> Rows:
        self.keep()
        return [row for row in self.printed_rows(name)[1:] if row[0] == label]

    def skip(self, what: str, reason: Missing) -> None:
        skipped.append(f"{what}: {reason}")
        print(f"skipped in {self.path.name}: {what}: {reason}", file=sys.stderr, flush=True)
        self.keep()

    def keep(self) -> None:
        """Notes that some figures of the page stay as they were."""
        self.keeps_figures = True
        if self.is_updated:
            self.write_machine()

    def write_machine(self) -> None:
        lines = [f"Machine: {machine()}"]
        if self.keeps_figures and self.earlier_machine != machine():
            lines.append(EARLIER + self.earlier_machine)
        if REBUILT.exists():
            lines.append(ON_REBUILT_DATA)
        self.write("machine", "\n".join(lines))


def record_time(benchmark: str, minutes: float) -> None:
    index = Page("README.md")
    header, *rows = index.printed_rows("benchmarks")
    for row in rows:
        if row[0] == f"`{benchmark}`":
            row[-1] = str(max(1, round(minutes)))
    index.write("benchmarks", table(header, rows))


def run_benchmark(
    page: str,
    main: Callable[[Report, Path], None],
    needs_binary: bool = True,
    is_shared: bool = False,
) -> None:
    """Gives `main` its page and an empty folder, and then says what became of the figures."""
    name = Path(sys.argv[0]).stem.removeprefix("benchmark_")
    if needs_binary:
        build()
    report, start = Report(page, is_shared), time.perf_counter()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            main(report, Path(scratch))
    except Missing as reason:
        report.skip("every table", reason)
    except CommandFailed as command:
        sys.exit(f"error: this command failed: {command}")
    minutes = (time.perf_counter() - start) / 60
    # Flags ask for more than the usual work, and skipping makes it less.
    if not skipped and not sys.argv[1:]:
        record_time(name, minutes)
    tables = "1 table" if len(measured) == 1 else f"{len(measured)} tables"
    lines = [f"{name}: {tables} measured in {minutes:.1f} minutes"]
    lines += [f"    skipped {entry}" for entry in skipped]
    print(*lines, sep="\n")
    # reports.sh collects these lines for its summary.
    if summary := os.environ.get("ENRICH_SUMMARY"):
        with open(summary, "a", encoding="utf-8") as file:
            print(*lines, sep="\n", file=file)

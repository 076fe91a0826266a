"""Runs programs and measures them, and prints tables."""

import functools
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Run:
    output: str
    cpu_seconds: float  # of the process and all its descendants
    wall_seconds: float
    megabytes: float  # the peak of the largest process

    def numbers(self) -> list[int]:
        return [int(line) for line in self.output.splitlines()]


def run(*command: object, expect: int = 0) -> Run:
    """Ends the benchmark if the command has another exit code."""
    words = [str(word) for word in command]
    with (
        tempfile.TemporaryFile("w+") as output,
        tempfile.TemporaryFile("w+") as log,
        tempfile.NamedTemporaryFile("r") as peak_kilobytes,
    ):
        # A child's peak memory starts at its parent's, so the parent is GNU time, which is small.
        timed = ["time", "--quiet", "--format=%M", f"--output={peak_kilobytes.name}", *words]
        start = time.monotonic()
        with subprocess.Popen(timed, stdin=subprocess.DEVNULL, stdout=output, stderr=log) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        wall_seconds = time.monotonic() - start
        output.seek(0)
        log.seek(0)
        if process.returncode != expect:
            sys.exit(f"{' '.join(words)} ended with {process.returncode}:\n{log.read()}")
        return Run(output.read(), usage.ru_utime + usage.ru_stime, wall_seconds, int(peak_kilobytes.read()) / 1024)


@functools.cache
def unit_seconds() -> float:
    """U, which makes times comparable between machines: the median of three runs."""
    seconds = sorted(run("primesieve", "1e10", "-t1", "--quiet").cpu_seconds for _ in range(3))[1]
    print(f"\nU = {seconds:.2f} s, the CPU time of `primesieve 1e10 -t1`.", flush=True)
    return seconds


def mpirun(ranks: int) -> list[str]:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--mca", "pml", "ob1", "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


class Table:
    """Prints Markdown, a row as soon as it is measured."""

    def __init__(self, title: str, columns: Sequence[str]) -> None:
        print(f"\n{title}\n")
        self.add(*columns)
        self.add(*("---" for _ in columns))

    def add(self, *cells: object) -> None:
        print("|", " | ".join(str(cell) for cell in cells), "|", flush=True)

#!/usr/bin/env python3
"""Measures psphunt against its targets, and prints Markdown tables.

A name selects a table, such as `sieve`, or one row of it, such as `targets/psi9`. With none, all are run.
The exit code is 1 if a result is wrong or a target is missed.
"""

import argparse
import functools
import json
import math
import random
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from measure import ROOT, Run, Table, figure, mpirun, run, unit_seconds
from searches import (
    CHECKS,
    CRAFTS,
    DESIGNS,
    FIRSTS,
    HASHED_32,
    LEAST_BY_FACTORS,
    LUCAS_WINDOWS,
    PLANS,
    PSI9,
    RECORDS,
    SEARCHES,
    STORE_COMMANDS,
    WINDOWS,
    StoreCommand,
    Window,
)

STORE_MEGABYTES = 300
# What big_store times, and the seconds allowed.
SAVES: dict[str, tuple[str, float | None]] = {
    "small": ("the slowest save that adds 1,000 records", 0.2),
    "large": ("the slowest that adds 250,000", None),
    "step": ("the longest step in joining runs", None),
    "all": ("all of the writing", None),
    "last": ("the save that completes the store", None),
}
# The commands that are also timed on the unfinished store, with their exit codes there.
ON_UNFINISHED = {"info": 0, "count": 3, "narrow": 3}
PEER_WIDTH = 10**7
PERL_LOOP = (
    "my ($from, $to, @bases) = @ARGV;"
    r'foroddcomposites { print "$_\n" if is_strong_pseudoprime($_, @bases) } $from, $to'
)
PERL_LUCAS_LOOP = r'foroddcomposites { print "$_\n" if is_lucas_pseudoprime($_) } $ARGV[0], $ARGV[1]'
PERL_FILTER = (
    "my @bases = splice @ARGV, 1;"
    r'while (<>) { chomp; print "$_\n" if is_strong_pseudoprime($_, @bases) && !is_prime($_) }'
)


class Benchmark:
    def __init__(self, build: Path, store_records: int) -> None:
        self.build = build
        self.store_records = store_records
        self.psphunt = build / "psphunt"
        self.all_met = True

    def verdict(self, right: bool, met: bool) -> str:
        self.all_met &= right and met
        return "WRONG RESULT" if not right else "met" if met else "MISSED"

    @functools.cache
    def search(self, name: str, shrink: int = 1) -> Run:
        row = SEARCHES[name]
        return run(*(mpirun(row.ranks) if row.ranks else []), self.psphunt, "search", *row.options(shrink))

    def targets(self, names: list[str]) -> None:
        unit = unit_seconds()
        table = Table("CPU time over all ranks", ["search", "finds", "s", "U", "target U", "MB", "target MB", ""])
        for name in names:
            if name in FIRSTS:
                bases, least = FIRSTS[name]
                label, most_units, most_megabytes = f"first --bases {bases}", 1.0, 1000
                done = run(self.psphunt, *label.split())
                right = done.numbers() == [least]
            else:
                row = SEARCHES[name]
                label, most_units, most_megabytes = " ".join(row.options()), row.most_units, row.most_megabytes
                done = self.search(name)
                right = len(done.numbers()) == row.count
            units = done.cpu_seconds / unit
            verdict = self.verdict(right, units <= most_units and done.megabytes <= most_megabytes)
            figures = [done.cpu_seconds, units, most_units, done.megabytes, most_megabytes]
            table.add(f"`{label}`", len(done.numbers()), *map(figure, figures), verdict)

    def records(self, names: list[str]) -> None:
        unit = unit_seconds()
        paths = sorted((ROOT / "results").glob("*.h5"))
        stores = [json.loads(run(self.psphunt, "info", path, "--json").output) for path in paths]
        table = Table("Core time in results/, against today's U", ["search", "core-hours", "U", "target U", ""])
        for name in names:
            if name == "psi14":
                plan = json.loads(run(self.psphunt, "plan", ROOT / "config/psi14.toml", "--json").output)
                label = f"psi14, by `plan` ({plan['memory_bytes'] / 1e6:.0f} MB of 2,000)"
                most_units = 100_000.0 if plan["kernel"].startswith("avx512") else 170_000.0
                seconds, right, fits = plan["core_seconds"], True, plan["memory_bytes"] <= 2e9
            else:
                row = RECORDS[name]
                wanted = (row.bases, row.to, True)
                found = [s for s in stores if (",".join(map(str, s["bases"])), int(s["to"]), s["complete"]) == wanted]
                if not found:
                    table.add(name, "no complete store", "", figure(row.most_units), self.verdict(True, False))
                    continue
                label, seconds, most_units, fits = name, found[0]["core_seconds"], row.most_units, True
                right = int(found[0]["count"]) == row.count
            verdict = self.verdict(right, fits and seconds / unit <= most_units)
            table.add(label, *map(figure, [seconds / 3600, seconds / unit, most_units]), verdict)

    def planned_seconds(self, options: str) -> float:
        return float(json.loads(run(self.psphunt, "plan", *options.split(), "--json").output)["core_seconds"])

    def large(self, names: list[str]) -> None:
        unit = unit_seconds()
        table = Table("Core time by `plan`", ["search", "core-hours", "U", "target U", ""])
        for name in names:
            options, most_units = PLANS[name]
            seconds = self.planned_seconds(options)
            verdict = self.verdict(True, seconds / unit <= most_units)
            table.add(f"`{options}`", *map(figure, [seconds / 3600, seconds / unit, most_units]), verdict)

    def small(self, _names: list[str]) -> None:
        unit, bases = unit_seconds(), random.Random(1).sample(range(2**15, 2**16), 20)
        columns = ["U", "of that, starting the program", "target U", ""]
        table = Table("`strong` to 2^32, the mean of 20 random 16-bit bases", columns)
        runs = [run(self.psphunt, "search", "--bases", base, "--to", 2**32, "--threads", 1) for base in bases]
        starts = [run(self.psphunt, "--version") for _ in bases]
        units, start = (sum(done.cpu_seconds for done in group) / len(bases) / unit for group in (runs, starts))
        table.add(*map(figure, [units, start, 0.02]), self.verdict(all(done.numbers() for done in runs), units <= 0.02))

    def routines(self, names: list[str]) -> None:
        unit = unit_seconds()
        table = Table("Routines, on one thread", ["command", "s", "U", "target U", ""])
        with tempfile.TemporaryDirectory() as folder:
            routine = Path(folder) / "routine.toml"
            for name in names:
                if name in DESIGNS:
                    request, most_units = DESIGNS[name]
                    label = f"`design {request}`"
                    done = run(self.psphunt, "design", *request.split(), "--output", routine, "--threads", 1)
                else:
                    label, most_units = "`verify`, a table of 256 rows to 2^32", 5
                    bases = random.Random(1).sample(range(2, 2**16), 256)
                    routine.write_text(f'trial_limit = 7\n[[rung]]\nbelow = "2^32"\nhash = "{HASHED_32}"\ntable = {bases}\n')
                    done = run(self.psphunt, "verify", routine, "--threads", 1, expect=1)
                units = done.cpu_seconds / unit
                table.add(label, *map(figure, [done.cpu_seconds, units, most_units]), self.verdict(True, units <= most_units))

    def craft(self, names: list[str]) -> None:
        unit = unit_seconds()
        table = Table("`craft`, the mean over seeds", ["request", "seeds", "most bits", "s", "U", "target U", ""])
        for name in names:
            request, seeds, most_units, bound = CRAFTS[name]
            runs = [run(self.psphunt, "craft", *request.split(), "--seed", seed) for seed in range(1, seeds + 1)]
            seconds = sum(done.cpu_seconds for done in runs) / seeds
            largest = max(n for done in runs for n in done.numbers())
            figures = map(figure, [seconds, seconds / unit, most_units])
            table.add(f"`{request}`", seeds, largest.bit_length(), *figures, self.verdict(largest < bound, seconds / unit <= most_units))

    def factors(self, _names: list[str]) -> None:
        columns = ["three primes, s", "all, by `plan`, s", "share", "target", ""]
        table = Table("Carmichael numbers below 10^18", columns)
        options = "--test carmichael --below 1e18"
        three, whole = run(self.psphunt, "search", *options.split(), "--factors", 3), self.planned_seconds(options)
        share = three.cpu_seconds / whole
        verdict = self.verdict(len(three.numbers()) == 35586, share <= 0.1)
        table.add(*map(figure, [three.cpu_seconds, whole, share, 0.1]), verdict)

    def many_factors(self, names: list[str]) -> None:
        unit = unit_seconds()
        table = Table("`first --factors K`, for all the K together", ["question", "K", "s", "U", "target U", ""])
        for name in names:
            row = LEAST_BY_FACTORS[name]
            runs = {count: run(self.psphunt, "first", *row.question.split(), "--factors", count) for count in row.counts}
            seconds = sum(done.cpu_seconds for done in runs.values())
            right = all(runs[count].numbers() == [least] for count, least in row.published.items())
            verdict = self.verdict(right, seconds / unit <= row.most_units)
            counts = f"{row.counts[0]} to {row.counts[-1]}"
            table.add(f"`{row.question}`", counts, *map(figure, [seconds, seconds / unit, row.most_units]), verdict)

    def ranks(self, names: list[str]) -> None:
        table = Table("Best of 3 wall times, `--threads 1`", ["search", "1 rank", "2 ranks", "speed-up", "target", ""])
        for name in names:
            search = [self.psphunt, "search", *SEARCHES[name].options(), "--threads", "1"]
            rounds = [[run(*mpirun(ranks), *search) for ranks in (1, 2)] for _ in range(3)]
            one, two = (min((pair[i] for pair in rounds), key=lambda done: done.wall_seconds) for i in (0, 1))
            gain = one.wall_seconds / two.wall_seconds
            verdict = self.verdict(one.numbers() == two.numbers(), gain >= 1.8)
            table.add(name, *map(figure, [one.wall_seconds, two.wall_seconds, gain, 1.8]), verdict)

    def growth(self, names: list[str]) -> None:
        table = Table("CPU seconds by bound", ["search", "B/100", "B/10", "B", "growth for the last tenfold"])
        for name in names:
            seconds = [done.cpu_seconds for done in (self.search(name, 100), self.search(name, 10), self.search(name))]
            table.add(name, *map(figure, [*seconds, seconds[2] / seconds[1]]))

    def plan(self, names: list[str]) -> None:
        table = Table("`plan` against the search, within 1.5", ["search", "planned s", "measured s", "ratio", ""])
        for name in names:
            planned = self.planned_seconds(" ".join(SEARCHES[name].options()))
            measured = self.search(name).cpu_seconds
            ratio = planned / measured
            table.add(name, *map(figure, [planned, measured, ratio]), self.verdict(True, 1 / 1.5 <= ratio <= 1.5))

    @functools.cache
    def peers(self, start: int, bases: str) -> list[Run]:
        arguments = [start, start + PEER_WIDTH - 1, *bases.split(",")]
        perl = ["perl", "-MMath::Prime::Util=foroddcomposites,is_strong_pseudoprime", "-e", PERL_LOOP]
        return [run(*perl, *arguments), run(self.build / "bench/flint_loop", *arguments)]

    def sieve_window(self, row: Window) -> Run:
        window = ["--from", row.start, "--below", row.start + row.width]
        return run(self.psphunt, "search", "--engine", "sieve", "--threads", "1", "--bases", row.bases, *window)

    def sieve(self, names: list[str]) -> None:
        columns = ["window", "width", "MB", "sieve", "Math::Prime::Util", "FLINT", "ratio to the faster", "target", ""]
        table = Table("Nanoseconds an integer on one core; the peers take the first 10^7", columns)
        for name in names:
            row = WINDOWS[name]
            peers, ours = self.peers(row.start, row.bases), self.sieve_window(row)
            shared = [n for n in ours.numbers() if n < row.start + PEER_WIDTH]
            right = bool(shared) and all(peer.numbers() == shared for peer in peers)
            times = [1e9 * ours.cpu_seconds / row.width, *(1e9 * peer.cpu_seconds / PEER_WIDTH for peer in peers)]
            ratio = min(times[1:]) / times[0]
            verdict = self.verdict(right, ratio >= row.least_ratio and ours.megabytes <= 1000)
            table.add(name, f"{row.width:.0e}", *map(figure, [ours.megabytes, *times, ratio]), row.least_ratio, verdict)

    def lucas_sieve(self, names: list[str]) -> None:
        columns = ["window", "width", "MB", "sieve", "Math::Prime::Util", "ratio", "target", ""]
        table = Table("`lucas`: nanoseconds an integer on one core; the peer takes 10^7", columns)
        perl = ["perl", "-MMath::Prime::Util=foroddcomposites,is_lucas_pseudoprime", "-e", PERL_LUCAS_LOOP]
        for name in names:
            row = LUCAS_WINDOWS[name]
            stretch = range(row.pseudoprime - PEER_WIDTH // 2, row.pseudoprime + PEER_WIDTH // 2)
            peer = run(*perl, stretch[0], stretch[-1])
            window = ["--from", row.start, "--below", row.start + row.width]
            ours = run(self.psphunt, "search", "--engine", "sieve", "--threads", "1", "--test", "lucas", *window)
            shared = [n for n in ours.numbers() if n in stretch]
            times = [1e9 * ours.cpu_seconds / row.width, 1e9 * peer.cpu_seconds / PEER_WIDTH]
            ratio = times[1] / times[0]
            right = bool(shared) and peer.numbers() == shared
            verdict = self.verdict(right, ratio >= row.least_ratio and ours.megabytes <= 1000)
            table.add(name, f"{row.width:.0e}", *map(figure, [ours.megabytes, *times, ratio]), row.least_ratio, verdict)

    def check(self, names: list[str]) -> None:
        columns = ["bases", "`check --file --passing`", "Math::Prime::Util", "target", ""]
        table = Table("Millions of random odd 64-bit numbers a second, read from a file", columns)
        perl = ["perl", "-MMath::Prime::Util=is_prime,is_strong_pseudoprime", "-e", PERL_FILTER]
        count, seeded = 4_000_000, random.Random(1)
        with tempfile.NamedTemporaryFile("w") as numbers:
            numbers.writelines(f"{seeded.getrandbits(64) | 2**63 | 1}\n" for _ in range(count))
            print(PSI9, file=numbers, flush=True)
            for bases in names:
                ours = run(self.psphunt, "check", "--file", numbers.name, "--passing", "--bases", bases)
                peer = run(*perl, numbers.name, *CHECKS[bases].split(","))
                rates = [count / done.cpu_seconds / 1e6 for done in (ours, peer)]
                right = ours.numbers() == peer.numbers() == [PSI9]
                table.add(bases, *map(figure, rates), 2, self.verdict(right, rates[0] >= 2))

    def big_store(self, path: Path, *records: int) -> None:
        done = run(self.build / "bench/big_store", path, *records)
        table = Table(f"The writer, in {figure(done.megabytes)} MB", ["", "CPU s", "wall s", "target s", ""])
        for name, times in json.loads(done.output).items():
            label, most_seconds = SAVES[name]
            met = done.megabytes <= STORE_MEGABYTES and times["cpu"] <= (most_seconds or math.inf)
            table.add(label, figure(times["cpu"]), figure(times["wall"]), most_seconds or "", self.verdict(True, met))

    def store_commands(self, title: str, path: Path, rows: list[StoreCommand]) -> None:
        table = Table(title, ["command", "CPU s", "wall s", "target s", "MB", "target MB", ""])
        for row in rows:
            # Through a pipe, as an answer may take gigabytes.
            script = 'set -o pipefail; "$0" ' + row.words.replace("{}", '"$1"') + " | wc -c"
            done = run("bash", "-c", script, self.psphunt, path, expect=row.exit_code)
            met = done.megabytes <= STORE_MEGABYTES and done.cpu_seconds <= (row.most_seconds or math.inf)
            seconds = [figure(done.cpu_seconds), figure(done.wall_seconds), row.most_seconds or ""]
            verdict = self.verdict(done.numbers()[0] > 0, met)
            table.add(f"`{row.words.replace('{}', 'S')}`", *seconds, figure(done.megabytes), STORE_MEGABYTES, verdict)

    def store(self, names: list[str]) -> None:
        rows = [STORE_COMMANDS[name] for name in names]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "big.h5"
            self.big_store(path, self.store_records)
            runs = len(list(Path(folder).glob("big.h5.runs/*")))
            quick = [replace(STORE_COMMANDS[key], exit_code=ON_UNFINISHED[key]) for key in names if key in ON_UNFINISHED]
            self.store_commands(f"One unit short, in {runs} runs", path, quick)
            self.big_store(path)
            size = figure(path.stat().st_size / 1e6)
            self.store_commands(f"{self.store_records:,} records, in {size} MB", path, rows)

    def extensions(self, names: list[str]) -> None:
        table = Table("A store, extended many times", ["times", "kB", "target kB", "CPU s of the last", ""])
        for count in map(int, names):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "extended.h5"
                search = [self.psphunt, "search", "--bases", 2, "--store", path, "--to"]
                last = [run(*search, step * 10**6) for step in range(1, count + 2)][-1]
                kilobytes = path.stat().st_size / 1000
            verdict = self.verdict(True, kilobytes < 2 * count)
            table.add(count, figure(kilobytes), 2 * count, figure(last.cpu_seconds), verdict)

    def kernels(self, names: list[str]) -> None:
        table = Table("Cycles a modular multiplication", ["kernel and moduli", "cycles", "the multipliers' floor"])
        chosen = f"--benchmark_filter={'|'.join(names)}"
        for row in json.loads(run(self.build / "bench/kernels", "--benchmark_format=json", chosen).output)[
            "benchmarks"
        ]:
            table.add(row["name"].split("/min_time")[0], figure(row["cycles"]), figure(row["floor"]))


TABLES: dict[str, tuple[Callable[[Benchmark, list[str]], None], list[str]]] = {
    "targets": (Benchmark.targets, [*SEARCHES, *FIRSTS]),
    "records": (Benchmark.records, [*RECORDS, "psi14"]),
    "large": (Benchmark.large, list(PLANS)),
    "small": (Benchmark.small, ["bases"]),
    "factors": (Benchmark.factors, ["carmichael"]),
    "many-factors": (Benchmark.many_factors, list(LEAST_BY_FACTORS)),
    "routines": (Benchmark.routines, ["hashed32", *DESIGNS]),
    "craft": (Benchmark.craft, list(CRAFTS)),
    "ranks": (Benchmark.ranks, ["psi9"]),
    "growth": (Benchmark.growth, list(SEARCHES)),
    "plan": (Benchmark.plan, list(SEARCHES)),
    "sieve": (Benchmark.sieve, list(WINDOWS)),
    "lucas-sieve": (Benchmark.lucas_sieve, list(LUCAS_WINDOWS)),
    "check": (Benchmark.check, list(CHECKS)),
    "store": (Benchmark.store, list(STORE_COMMANDS)),
    "extensions": (Benchmark.extensions, ["60", "148"]),
    "kernels": (Benchmark.kernels, ["below_1e15", "below_2"]),
}


def main() -> int:
    listing = "\n".join(f"  {table}: {' '.join(rows)}" for table, (_, rows) in TABLES.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"tables and rows:\n{listing}", formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="TABLE[/ROW]")
    parser.add_argument("--build", type=Path, required=True, help="a build with PSPHUNT_BENCHMARKS; bench/run makes it")
    parser.add_argument("--store-records", type=int, default=10**8, help="for `store`; each takes 50 bytes of disk")
    arguments = parser.parse_args()
    names = set(arguments.names or TABLES)
    unknown = names - set(TABLES) - {f"{table}/{row}" for table, (_, rows) in TABLES.items() for row in rows}
    if unknown:
        parser.error(f"no such table or row: {' '.join(sorted(unknown))}; see --help")

    benchmark = Benchmark(arguments.build, arguments.store_records)
    print(run(benchmark.psphunt, "--version").output, end="")
    for table, (measure, rows) in TABLES.items():
        if chosen := [row for row in rows if {table, f"{table}/{row}"} & names]:
            measure(benchmark, chosen)
    return 0 if benchmark.all_met else 1


if __name__ == "__main__":
    sys.exit(main())

"""One search, bare and on several ranks."""

import os
import pty
import time
from pathlib import Path

from harness import SOURCE_DIR, command_line, long_test
from searches import ENDLESS, SearchTest, contents, contributors, ranks_of


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text(encoding="utf-8").rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Ranks(SearchTest):
    def assert_same_on_any_ranks(self, search, expected):
        stores = []
        for ranks, env in [(None, {}), (1, {}), (2, {}), (5, {}), (2, {"PSPHUNT_KERNEL": "portable"})]:
            stores.append(self.folder / f"{len(stores)}.h5")
            self.psphunt("search", *search, "--store", stores[-1], ranks=ranks, env=env)
            self.assertEqual(contents(stores[-1]), contents(stores[0]))
            self.assertEqual(set(contributors(stores[-1], "rank")), set(range(ranks or 1)))
        self.assertEqual(set(contributors(stores[-1], "kernel")), {b"portable"})
        self.assertEqual(self.numbers("query", stores[-1]), expected)

    def test_the_results_are_the_same_on_any_ranks_and_kernel(self):
        psi7 = 341550071728321
        self.assert_same_on_any_ranks(("--bases", "primes:7", "--to", psi7, "--engine", "construct"), [psi7])

    @long_test
    def test_psi9_is_the_same_on_any_ranks_and_kernel(self):
        self.assert_same_on_any_ranks((SOURCE_DIR / "config/psi9.toml",), [3825123056546413051])

    def test_without_a_store_the_finds_are_printed_in_order_and_once(self):
        in_parts = ("--engine", "sieve", "--tuning", "intervals=9,parts=3")
        finds = self.numbers("search", "--test", "fermat", "--bases", 2, "--to", "1e8", *in_parts, ranks=3)
        self.assertEqual(finds, sorted(set(finds)))
        self.assertEqual(len(finds), 2057)

    def test_the_automatic_engine_is_named(self):
        self.assertIn("the construct engine", self.psphunt("search", "--bases", "primes:5", "--to", "1e12").stderr)
        window = ("--from", "1e18", "--to", "1e18+1e5")
        self.assertIn("the sieve engine", self.psphunt("search", "--bases", 2, *window).stderr)

    def test_a_result_that_rests_on_baillie_psw_is_marked(self):
        window = ("search", "--bases", 2, "--from", "1e30", "--to", "1e30+1e3")
        self.assertNotIn("Baillie", self.psphunt(*window).stderr)
        self.assertIn("Baillie", self.psphunt(*window, "--prime-rule", "baillie-psw").stderr)
        self.assertIn("Baillie", self.psphunt(*window, "--prime-rule", "baillie-psw", "--store", self.store).stdout)
        self.assert_refused(*window, "--store", self.store, naming="--prime-rule baillie-psw")

    def test_pinned_threads_are_pointed_out(self):
        if len(os.sched_getaffinity(0)) < 2:
            self.skipTest("with one core nothing can be pinned")
        search = command_line(("search", "--bases", 2, "--to", 9, "--threads", 64), ranks=1)
        for binding, expected in (("hwthread", 1), ("none", 0)):
            errors = self.assert_ends(self.start_command([search[0], "--bind-to", binding, *search[1:]]), 0)
            self.assertEqual(errors.count("threads of rank 0 are pinned"), expected)

    def test_a_waiting_rank_does_not_spin(self):
        os.mkfifo(self.folder / "job.toml")
        mpirun = self.start("search", "job.toml", ranks=2)
        with open(self.folder / "job.toml", "w", encoding="utf-8") as job:
            worker = ranks_of(mpirun)[1]
            began, used_before = time.monotonic(), cpu_seconds(worker)
            time.sleep(1)
            self.assertLess((cpu_seconds(worker) - used_before) / (time.monotonic() - began), 0.3)
            job.write("bases = 2\nto = 9\n")
        self.assert_ends(mpirun, 0)

    def test_a_worker_that_cannot_compute_fails_the_run(self):
        first = command_line(("search", *ENDLESS), ranks=1)
        second = ["-np", "1", "env", "PSPHUNT_KERNEL=abacus", *command_line(("search", *ENDLESS))]
        self.assertRegex(self.assert_ends(self.start_command([*first, ":", *second]), 4), r"rank 1 on .*abacus")


class ProgressLine(SearchTest):
    def test_a_log_gets_whole_lines(self):
        errors = self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e8").stderr
        self.assertIn("100.0% done, 2057 found", errors)
        self.assertNotIn("\x1b", errors)
        self.assertEqual(self.psphunt("search", "--bases", 2, "--to", "1e4", "--quiet").stderr, "")

    def test_a_terminal_gets_one_line_redrawn(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        search = self.start("search", *ENDLESS, "--threads", 1, stderr=theirs)
        shown = b""
        while shown.count(b" left") < 2:
            shown += os.read(ours, 4096)
        search.terminate()
        self.assertRegex(shown.decode(), r"\r[\d.]+% done, \d+ found, [^\n]*, about [^\n]* left[^\n]*\r[\d.]+% done")

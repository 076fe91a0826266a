"""Extreme but legal inputs, and outputs or memory that run out. A hang is the only way in which speed fails here."""

import json
import math
import os
import resource
import subprocess

from harness import PATIENCE_SECONDS, ProgramTest, command_line

HIGHLY_COMPOSITE = 97821761637600


class LimitsTest(ProgramTest):
    def job_with(self, bases):
        (self.folder / "job.toml").write_text(f'bases = "{",".join(map(str, bases))}"\n')
        return "job.toml"

    def within_memory(self, megabytes):
        if os.environ.get("ASAN_OPTIONS") or os.environ.get("TSAN_OPTIONS"):
            self.skipTest("a sanitizer cannot start under a limit on memory")
        return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, 2 * (megabytes << 20,))}


class LargeFiles(LimitsTest):
    def test_a_key_of_many_dotted_parts_is_refused(self):
        for part in ("a", '"a,="', "'#'", '"\\""'):
            key = ".".join(50_000 * [part])
            for text in (f"{key} = 1", f"[{key}]", f"x = {{{key} = 1}}", f'title = """a""""\n{key} = 1'):
                (self.folder / "job.toml").write_text(text)
                self.assert_refused("search", "job.toml", naming="a key has no dots")
        dots = 50 * "a. "
        (self.folder / "job.toml").write_text(f"# {dots}\ntitle = '''it's\n{dots}'''\nbases = [{50 * '2.0, '}]\nto = 3.0e3")
        self.assertEqual(self.numbers("search", "job.toml"), [2047])

    def test_preparing_a_large_table_heeds_the_time_limit(self):
        # Products of two large primes are the slowest to factor.
        primes = [p for p in range(2**32 - 6001, 2**32, 2) if pow(2, p - 1, p) == 1]
        bases = [str(p * q) for p in primes for q in primes]
        for rows, words in ((4000, "as the run was stopped"), (4200, "while reading")):
            (self.folder / "table.txt").write_text("".join(" ".join(bases[16 * i : 16 * i + 16]) + "\n" for i in range(rows)))
            (self.folder / "job.toml").write_text(f'[[rung]]\nbelow = "2^32"\nhash = "n % {rows}"\ntable = "table.txt"\n')
            done = self.psphunt("verify", "job.toml", "--time-limit", "1ms", expect=3)
            self.assertIn(words, done.stdout + done.stderr)

    def test_the_stores_of_many_rungs_are_not_all_open_at_once(self):
        (self.folder / "job.toml").write_text("".join(f"[[rung]]\nbelow = {1000 * i}\nbases = [2, 3]\n" for i in range(1, 151)))
        self.psphunt("verify", "job.toml", "--store", "saved")
        done = self.psphunt("verify", "job.toml", "--store", "saved", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40)))
        self.assertEqual((done.stdout.count("by filtering saved/"), done.stderr), (150, ""))


class ManyBases(LimitsTest):
    def test_the_primes_among_the_bases_are_counted(self):
        text = self.psphunt("verify", "--bases", "primes:10000", "--below", "1e6").stdout
        self.assertRegex(text, r"(?s)claim holds.*the primes 3, 5, .* and 9899 more\.")

    def test_bases_with_millions_of_divisors_need_little_memory(self):
        job = self.job_with(HIGHLY_COMPOSITE * k for k in range(1, 10001))
        window = ["--from", HIGHLY_COMPOSITE // 32, "--to", HIGHLY_COMPOSITE // 32 + 1000, "--threads", 1]
        done = self.psphunt("verify", job, *window, expect=1, **self.within_memory(200))
        self.assertIn(f"with 1 counterexample.\n           {HIGHLY_COMPOSITE // 32} = 3 * 3 * 3 * 3 * 5", done.stdout)

    def test_factoring_the_bases_heeds_the_time_limit(self):
        primes = [n for n in range(2**32 - 4001, 2**32, 2) if pow(2, n - 1, n) == 1][:140]
        job = self.job_with(p * q for p in primes for q in primes if p < q)
        for command in (["verify"], ["first"], ["search"], ["search", "--store", "a.h5"], ["plan"]):
            done = self.psphunt(*command, job, "--to", "1e30", "--time-limit", "1ms", expect=3)
            self.assertIn("stopped at the time limit while factoring the bases", done.stderr)
        self.assertFalse((self.folder / "a.h5").exists())

    def test_listing_the_divisors_heeds_the_time_limit(self):
        job = self.job_with([HIGHLY_COMPOSITE, *(HIGHLY_COMPOSITE * k + 1 for k in range(1, 400))])
        done = self.psphunt("verify", job, "--test", "fermat", "--to", "1e14", "--time-limit", "1ms", expect=3)
        self.assertIn("composites, whose listing was stopped", done.stdout)

    def test_a_store_gives_its_least_counterexamples_and_the_count_of_all(self):
        claim = ["verify", "--test", "fermat", "--bases", 2, "--below", "1e8"]
        stored = self.psphunt(*claim, "--store", "a.h5", expect=1).stdout
        self.assertRegex(stored, r"(?s)with 2057 counterexamples.*and 1057 more")
        self.assertEqual(stored, self.psphunt(*claim, expect=1).stdout)


class HugeNumbers(LimitsTest):
    def test_a_small_factor_answers_in_place_of_the_bases(self):
        done = self.psphunt("check", "10^99999+1", "--time-limit", "1s")
        self.assertRegex(done.stdout, r"(?s)composite, by trial division.*7 \* 11 \* 13.*fails to base 2, as its factor 7")
        self.assertEqual(done.stderr, "")
        self.assertEqual(self.numbers("check", "10^99999+1", "--passing"), [])

    def test_what_the_small_factors_do_not_show_is_left_open(self):
        for bases, passes, witness in (("2", None, None), ("3", False, "3"), ("2,3", False, None)):
            done = self.psphunt("check", "3*65537^20000", "--bases", bases, "--time-limit", "0.1s", "--json")
            (found,) = json.loads(done.stdout)
            self.assertEqual((found["verdict"], found["passes"], found["first_witness"]), ("composite", passes, witness))
            self.assertEqual(found["bases"], [])

    def test_a_huge_pseudoprime_with_a_small_factor_still_passes(self):
        self.assertEqual(math.gcd(2**2039 - 1, 4079), 4079)
        self.assertEqual(self.numbers("check", "2^2039-1", "--passing"), [2**2039 - 1])


class Exhaustion(LimitsTest):
    def test_an_endless_list_ends_when_the_output_fails(self):
        for number, mode in ((2047, ["--passing"]), (2**137 - 1, ["--passing"]), (2047, ["--json"]), (2047, [])):
            with subprocess.Popen(["yes", str(number)], stdout=subprocess.PIPE) as endless, open("/dev/full", "wb") as full:
                done = subprocess.run(
                    command_line(["check", "--file", "-", *mode]),
                    stdin=endless.stdout,
                    stdout=full,
                    stderr=subprocess.PIPE,
                    timeout=PATIENCE_SECONDS,
                    check=False,
                )
            self.assertEqual(done.returncode, 4)
            self.assertIn(b"cannot write to standard output: No space left", done.stderr)

    def test_every_command_reports_a_failed_output(self):
        self.psphunt("search", "--bases", 2, "--to", "1e6", "--store", "a.h5")
        searches = [f"{name} --bases 2 --to 1e4" for name in ("search", "verify", "first", "plan", "compare")]
        others = ["query a.h5", "info a.h5", "audit a.h5", "report a.h5 --output -", "check 7", "--help"]
        for command in searches + others:
            with open("/dev/full", "wb") as full:
                self.assertIn("standard output", self.psphunt(*command.split(), stdout=full, expect=4).stderr)

    def test_finds_that_exhaust_the_memory(self):
        # Every divisor of the base less one is a find, and so are many multiples of them.
        search = ["search", "--test", "fermat", "--bases", 18401055938125660801, "--engine", "sieve", "--threads", 1]
        starts_in = next(
            megabytes
            for megabytes in range(16, 1024, 2)
            if self.psphunt(*search, "--to", "1e5", expect=None, **self.within_memory(megabytes)).returncode == 0
        )
        for megabytes in (starts_in + 4, starts_in + 7):
            done = self.psphunt(*search, "--to", "1e12", expect=4, **self.within_memory(megabytes))
            self.assertRegex(done.stderr, "out of memory.*--store")


class Titles(LimitsTest):
    def test_bytes_that_are_not_utf8_are_written_out(self):
        self.psphunt("search", "--bases", 2, "--to", 3000, "--store", "a.h5", "--title", os.fsdecode(b"caf\xe9 \xcf\x88"))
        self.psphunt("report", "a.h5", "--output", "page.html")
        self.assertIn("<h1>caf\\xe9 ψ</h1>", (self.folder / "page.html").read_bytes().decode("utf-8"))
        with open(self.folder / "info.txt", "wb") as info:
            self.psphunt("info", "a.h5", stdout=info)
        self.assertIn("caf\\xe9 ψ", (self.folder / "info.txt").read_bytes().decode("utf-8"))
        self.assertEqual(self.info("a.h5")["title"], "caf\ufffd ψ")

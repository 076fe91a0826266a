"""`query`, mostly on the Fermat pseudoprimes to base 2 below 10^7."""

import csv
import functools
import json
import math
import subprocess
import tempfile
from pathlib import Path

from harness import PSPHUNT, ProgramTest, command_line, long_test
from stores import forged, make_up_records

PSI9 = 3825123056546413051
SCRATCH = tempfile.TemporaryDirectory()


def tearDownModule():
    SCRATCH.cleanup()


@functools.cache
def base_2_store():
    store = Path(SCRATCH.name) / "base2.h5"
    search = [PSPHUNT, "search", "--test", "fermat", "--bases", "2", "--to", "1e7", "--store", store]
    subprocess.run(search, check=True, capture_output=True)
    return store


class QueryTest(ProgramTest):
    def query(self, *args, **options):
        return self.psphunt("query", base_2_store(), *args, **options).stdout

    def records(self):
        rows = json.loads(self.query("--format", "json"))["pseudoprimes"]
        return {int(row["n"]): [int(factor) for factor in row["factors"]] for row in rows}

    def test_each_filter_and_its_count(self):
        records = self.records()
        self.assertEqual(len(records), 750)
        for options, wanted in [
            ("", lambda n, f: math.prod(f) == n),
            ("--from 561 --to 1,905", lambda n, f: 561 <= n <= 1905),
            ("--below 1905", lambda n, f: n < 1905),
            ("--bases 2,3,5", lambda n, f: pow(3, n - 1, n) == pow(5, n - 1, n) == 1),
            ("--test Euler", lambda n, f: pow(2, n // 2, n) in (1, n - 1)),
            ("--fails 3", lambda n, f: pow(3, n - 1, n) != 1),
            ("--fails 3,5", lambda n, f: pow(3, n - 1, n) != 1 or pow(5, n - 1, n) != 1),
            ("--factors 3", lambda n, f: len(f) == 3),
            ("--factors 2..3 --from 1e6", lambda n, f: len(f) <= 3 and n >= 10**6),
            ("--factors 4..", lambda n, f: len(f) >= 4),
            ("--divisible-by 91", lambda n, f: n % 91 == 0),
            ("--carmichael", lambda n, f: len(set(f)) == len(f) and all((n - 1) % (p - 1) == 0 for p in f)),
            ("--not-squarefree", lambda n, f: len(set(f)) < len(f)),
            ("--not-carmichael", lambda n, f: len(set(f)) < len(f) or any((n - 1) % (p - 1) for p in f)),
            ("--squarefree", lambda n, f: len(set(f)) == len(f)),
            ("--not-baillie-psw", lambda n, f: True),
            ("--limit 3", lambda n, f: n <= 645),
        ]:
            with self.subTest(options):
                expected = [n for n, factors in records.items() if wanted(n, factors)]
                self.assertTrue(expected)
                self.assertEqual(self.query(*options.split()), "".join(f"{n}\n" for n in expected))
                self.assertEqual(self.query(*options.split(), "--count"), f"{len(expected)}\n")
        self.assertEqual(self.query("--baillie-psw"), "")

    def test_counts_by_power_of_ten_are_the_published_ones(self):
        for test, counts in [
            ("fermat", [3, 22, 78, 245, 750]),
            ("solovay-strassen", [1, 12, 36, 114, 375]),
            ("miller-rabin", [0, 5, 16, 46, 162]),
            ("carmichael", [1, 7, 16, 43, 105]),
        ]:
            expected = [f"10^{k} {count}" for k, count in enumerate([0, 0, *counts], start=1)]
            self.assertEqual(self.query("--test", test, "--by-power-of-ten").splitlines(), expected)

    def test_counts_by_power_of_ten_end_with_the_range(self):
        window = ["--from", "500", "--to", "1905", "--by-power-of-ten", "--format"]
        self.assertEqual(self.query(*window, "plain"), "10^3 2\n1906 6\n")
        self.assertEqual(self.query(*window, "csv"), "below,count\n1000,2\n1906,6\n")
        self.assertEqual(self.query(*window, "bfile"), "3 2\n")
        counts = json.loads(self.query(*window, "json"))["counts"]
        self.assertEqual(counts, [{"below": "1000", "count": 2}, {"below": "1906", "count": 6}])

    def test_counts_by_factors(self):
        records = self.records()

        def counts_below(bound):
            return {k: sum(n < bound and len(f) == k for n, f in records.items()) for k in range(2, 6)}

        whole = counts_below(10**7)
        self.assertEqual(sum(whole.values()), 750)
        lines = "".join(f"{k} {count}\n" for k, count in whole.items())
        self.assertEqual(self.query("--by-factors"), lines)
        self.assertEqual(self.query("--by-factors", "--format", "bfile"), lines)
        self.assertEqual(self.query("--by-factors", "--format", "csv"), "factors,count\n" + lines.replace(" ", ","))
        rows = json.loads(self.query("--by-factors", "--format", "json"))["counts"]
        self.assertEqual({row["factors"]: row["count"] for row in rows}, whole)
        self.assertEqual(self.query("--by-factors", "--carmichael", "--to", "1e5"), "3 12\n4 4\n")
        self.assertEqual(self.query("--by-factors", "--to", 100), "")

        table = ["--by-factors", "--by-power-of-ten", "--format"]
        expected = [[10**e, sum(counts_below(10**e).values()), *counts_below(10**e).values()] for e in range(1, 8)]
        heading, *rows = [line.split() for line in self.query(*table, "plain").splitlines()]
        self.assertEqual(heading, ["below", "all", "2", "3", "4", "5"])
        self.assertEqual([[10 ** int(row[0][3:]), *map(int, row[1:])] for row in rows], expected)
        heading, *rows = csv.reader(self.query(*table, "csv").splitlines())
        self.assertEqual(heading, ["below", "count", "factors_2", "factors_3", "factors_4", "factors_5"])
        self.assertEqual([list(map(int, row)) for row in rows], expected)
        rows = json.loads(self.query(*table, "json"))["counts"]
        self.assertEqual([[int(row["below"]), row["count"], *row["by_factors"].values()] for row in rows], expected)

    def test_formats(self):
        self.assertEqual(self.query("--to", "600", "--format", "bfile", "--first-index", 0), "0 341\n1 561\n")
        self.assertEqual(self.query("--to", "600", "--format", "bfile"), "1 341\n2 561\n")
        rows = list(csv.DictReader(self.query("--limit", "2", "--format", "CSV").splitlines()))
        self.assertEqual(rows[0], {"n": "341", "factors": "11*31", "tests": "fermat euler"})
        self.assertEqual(rows[1]["tests"], "fermat euler euler-jacobi carmichael")
        for options, count, cut in [(["--to", "100"], 0, False), (["--limit", "2"], 2, True)]:
            answer = json.loads(self.query(*options, "--format", "json"))
            self.assertEqual(
                (len(answer["pseudoprimes"]), answer["count"], answer["cut_by_limit"]), (count, count, cut)
            )

    def test_a_partial_answer_exits_3_in_every_form(self):
        self.psphunt("search", "--bases", "2", "--from", "3000", "--to", "5000", "--store", "window.h5")
        self.psphunt("search", "--bases", "2", "--to", "1e7", "--store", "shard.h5", "--shard", "2/1000000")
        for question, reason in [
            ("window.h5 --to 5001", "does not cover 5001"),
            ("window.h5 --from 1", "does not cover 1 to 2999"),
            ("window.h5 --to 2500", "does not cover 1 to 2500"),
            ("window.h5 --from 6000", "does not cover 6000 to"),
            ("window.h5 --test fermat", "holds only strong pseudoprimes"),
            ("window.h5 --test carmichael", "not every Carmichael number"),
            ("shard.h5", "unfinished"),
        ]:
            for form in ["", "--count", "--by-power-of-ten", "--by-factors", "--suggest-base"]:
                self.assertIn(reason, self.psphunt("query", *question.split(), *form.split(), expect=3).stderr)
            answer = self.psphunt("query", *question.split(), "--format", "json", expect=3).stdout
            self.assertIs(json.loads(answer)["complete"], False)
            self.assertIn(
                "# INCOMPLETE", self.psphunt("query", *question.split(), "--format", "bfile", expect=3).stdout
            )
        self.assertEqual(self.numbers("query", "window.h5", "--to", "4500"), [3277, 4033])

    def test_a_question_that_stands_alone_is_not_narrowed_by_the_store(self):
        self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e5", "--trial-limit", 13, "--store", "trial.h5")
        self.psphunt("search", "--test", "carmichael", "--to", "1e5", "--trial-limit", 13, "--store", "carmichael.h5")
        (self.folder / "routine.toml").write_text('[[rung]]\nto = 1e6\ntest = "fermat"\nbases = 2\nhash = "n % 3"\ntable = [3, 4, 8]\n')
        self.psphunt("verify", "routine.toml", "--store", "saved", expect=1)
        for store in ("trial.h5", "carmichael.h5", *(self.folder / "saved").glob("*.h5")):
            for test in ("carmichael", "baillie-psw"):
                self.assertIn("holds only", self.psphunt("query", store, "--test", test, "--count", expect=3).stderr)
            self.psphunt("query", store, "--carmichael")
        for options in (["--test", "strong"], ["--carmichael"]):
            self.assertIn("no prime factor up to 13", self.psphunt("query", "trial.h5", *options).stderr)

    def test_no_table_has_a_bound_that_was_never_searched(self):
        def rows(store, *options):
            text = self.psphunt("query", store, *options, expect=3).stdout
            return [line for line in text.splitlines() if not line.startswith("#")]

        fermat = ("search", "--test", "fermat", "--bases", 2, "--to", "1e6", "--store")
        self.psphunt(*fermat, "window.h5", "--from", 2000)
        self.psphunt(*fermat, "half.h5", "--engine", "sieve", "--tuning", "intervals=4", "--shard", "1/2")
        bfile = ("--by-power-of-ten", "--format", "bfile")
        self.assertEqual(rows(base_2_store(), *bfile, "--to", "1e12")[-1], "7 750")
        self.assertEqual(rows(base_2_store(), "--by-power-of-ten", "--to", "1e12")[-1], "10^7 750")
        self.assertEqual(rows("half.h5", *bfile)[-1], "5 78")
        for form in (["--by-power-of-ten"], ["--by-factors"], []):
            self.assertEqual(rows("window.h5", *form, "--format", "bfile"), [])
        self.assertEqual(self.psphunt("query", "window.h5", "--format", "bfile", "--first-index", 8).stdout[:7], "8 2047\n")
        self.assertEqual(rows("half.h5", "--by-factors", "--format", "bfile"), [])
        self.assertEqual(rows("half.h5", "--format", "bfile"), self.query("--to", 250000, "--format", "bfile").splitlines())
        self.assertIn("begin where the store does, at 2000", self.psphunt("query", "window.h5", "--by-power-of-ten").stderr)

    def test_suggested_bases_expose_the_divisors_of_the_stores_own(self):
        self.psphunt("search", "--bases", 2 * 7 * 23 * 89, "--to", 5000, "--store", "s.h5")
        for further in ([], ["--bases", 2 * 2047]):
            suggested = self.psphunt("query", "s.h5", "--suggest-base", *further).stdout.strip()
            self.psphunt("verify", "--bases", ",".join(map(str, [2 * 7 * 23 * 89, *further[1:], suggested])), "--to", 5000)

    def test_further_bases_are_added_to_those_of_the_store(self):
        done = self.psphunt("query", base_2_store(), "--test", "strong", "--bases", "3", "--limit", "1")
        self.assertEqual(done.stdout, "1373653\n")
        self.assertIn("strong pseudoprimes to bases 2, 3", done.stderr)

    def test_suggested_bases_expose_all(self):
        bases = self.query("--test", "strong", "--suggest-base").strip()
        self.assertEqual(self.query("--test", "strong", "--bases", bases, "--count"), "0\n")
        self.assertEqual(self.query("--to", "100", "--suggest-base"), "")
        self.assertEqual(self.query("--suggest-base", "--among", "3,5", expect=1), "")

    def test_37_exposes_psi9(self):
        window = ["--from", PSI9, "--to", PSI9, "--engine", "sieve"]
        self.psphunt("search", "--bases", "primes:9", *window, "--store", "psi9.h5")
        self.assertEqual(self.numbers("query", "psi9.h5", "--suggest-base", "--among", "primes"), [37])

    def test_it_is_quiet_when_piped_into_head(self):
        store = self.folder / "many.h5"
        store.write_bytes(base_2_store().read_bytes())
        with forged(store) as file:
            make_up_records(file, 100_000)
        process = self.start_command(command_line(["query", store]))
        self.assertEqual(process.stdout.readline(), "495\n")
        process.stdout.close()
        self.assertEqual(process.stderr.read(), "")

    def test_bad_input(self):
        for options, words in [
            ("--format xml", "plain, csv, json, bfile"),
            ("--test pell", "--test"),
            ("--from 10 --to 5", "empty"),
            ("--to 5 --below 5", "exclude"),
            ("--factors 5..3", "--factors"),
            ("--divisible-by 0", "--divisible-by"),
            ("--fails 1", "--fails"),
            ("--limit 1.5", "--limit"),
            ("--among primes", "--suggest-base"),
            ("--suggest-base --limit 3", "exclude"),
            ("--by-factors --limit 3", "exclude"),
            ("--by-factors --by-power-of-ten --format bfile", "one column"),
            ("--first-index 0", "--format bfile"),
            ("--by-power-of-ten --format bfile --first-index 0", "exclude"),
        ]:
            self.assert_refused("query", base_2_store(), *options.split(), naming=words)
        self.assert_refused("query", "none.h5", naming="No such file")

    @long_test
    def test_base_2_below_10_to_the_12_is_a001567(self):
        published = self.reference_file("fermat_2_below_1e12.txt").read_text().split()
        self.psphunt("search", "--test", "fermat", "--bases", "2", "--below", "1e12", "--store", "s.h5")
        bfile = self.psphunt("query", "s.h5", "--format", "bfile").stdout.splitlines()
        self.assertEqual(len(bfile), 101629)
        self.assertTrue(bfile == [f"{index} {n}" for index, n in enumerate(published, start=1)])
        self.assertEqual(self.numbers("query", "s.h5", "--count", "--test", "euler-jacobi"), [53332])
        self.assertEqual(self.numbers("query", "s.h5", "--count", "--test", "strong"), [22407])

"""`compare`, against Table 5.1 of E. Gradini, "Comparison study of Fermat, Solovay-Strassen and Miller-Rabin
primality test". Its "Solovay-Strassen" is our euler; it prints 47 for base 16, counting n = 15; and it leaves strong
blank for odd bases, where these figures were computed with PARI/GP."""

import csv
import json

from harness import ProgramTest

GRADINI = ("--bases", "2..20", "--to", "10000", "--above-base")
TABLE = {
    "fermat": [22, 23, 47, 19, 27, 15, 70, 49, 30, 28, 33, 25, 32, 19, 63, 25, 40, 38, 32],
    "euler": [14, 12, 22, 9, 17, 12, 39, 22, 16, 14, 17, 14, 22, 9, 46, 14, 24, 25, 20],
    "strong": [5, 6, 10, 5, 8, 6, 13, 15, 6, 5, 9, 6, 8, 3, 36, 11, 13, 12, 8],
}


class CompareTest(ProgramTest):
    def answer(self, *args, **options):
        return json.loads(self.psphunt("compare", *args, "--format", "json", **options).stdout)

    def test_gradinis_table_on_each_engine_and_under_mpirun(self):
        for engine, ranks in [("sieve", None), ("construct", None), ("auto", 2)]:
            answer = self.answer(*GRADINI, "--engine", engine, ranks=ranks)
            self.assertEqual((answer["primes"], answer["carmichael"], answer["complete"]), (1229, 7, True))
            for test, counts in TABLE.items():
                self.assertEqual([row[test]["pseudoprimes"] for row in answer["rows"]], counts)

    def test_text(self):
        lines = self.psphunt("compare", "--bases", "2", "--to", "1e4").stdout.splitlines()
        self.assertIn("1229 primes and 7 Carmichael numbers", lines[0])
        self.assertEqual(lines[-1].split(), "2 22 1.79 1251 14 1.14 1243 12 0.98 1241 5 0.41 1234".split())

    def test_csv_is_chosen_by_the_name_of_the_output(self):
        self.psphunt("compare", "--bases", "16", "--to", "1e4", "--output", "table.CSV")
        (row,) = csv.DictReader((self.folder / "table.CSV").read_text().splitlines())
        self.assertEqual(
            (row["base"], row["euler"], row["euler_reported"], row["primes"]), ("16", "47", "1276", "1229")
        )
        self.assertAlmostEqual(float(row["euler_percent"]), 4700 / 1229, places=4)

    def test_a_base_beyond_the_bound_and_a_bound_without_primes(self):
        (row,) = self.answer("--bases", "2^64-1", "--to", "1", "--above-base")["rows"]
        self.assertEqual(row["fermat"], {"pseudoprimes": 0, "percent_of_primes": 0, "reported_primes": 0})

    def test_a_time_limit_gives_no_table_that_looks_whole(self):
        done = self.psphunt(
            "compare", "--bases", "2", "--to", "1e16", "--engine", "sieve", "--time-limit", "0.2s", expect=3
        )
        self.assertEqual(done.stdout, "")

    def test_bad_input(self):
        self.assert_refused("compare", "--bases", "2", "--to", "1e18", naming="10^17")
        self.assert_refused("compare", "--bases", "2", naming="--to")
        self.assert_refused("compare", *GRADINI, "--format", "bfile", naming="text, csv, json, html")
        self.assert_refused("compare", *GRADINI, "--output", "no/such.html", naming="No such file")

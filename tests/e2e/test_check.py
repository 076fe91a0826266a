import itertools
import json
import math
import random
import re
import sys

from harness import ProgramTest, long_test
from textbook import TESTS, composites_to, passes


class CheckTest(ProgramTest):
    def dossier(self, n, *args):
        (only,) = json.loads(self.psphunt("check", n, "--json", *args).stdout)
        return only

    def factors(self, dossier):
        return [int(factor["value"]) for factor in dossier["factors"] for _ in range(factor["exponent"])]


class Pitfalls(CheckTest):
    def test_a_widely_copied_set_is_fooled(self):
        found = self.dossier(2007193456621, "--bases", "2,3,7,61,24251")
        self.assertEqual((found["passes"], found["verdict"]), (True, "composite"))
        self.assertEqual(self.factors(found), [1001797, 2003593])

    def test_a_base_above_n_is_reduced_and_not_skipped(self):
        for n in (4033, 4681):
            found = self.dossier(n, "--bases", "2,325,9375", "--zero-base", "pass")
            self.assertEqual([base["strong"] for base in found["bases"]], [True, True, False])
            self.assertEqual(found["first_witness"], "9375")

    def test_a_base_that_is_zero_mod_n(self):
        for n, bases, verdict in ((13, "325", "proved prime"), (25, "350,3958281543", "composite")):
            for rule in ("pass", "fail"):
                found = self.dossier(n, "--bases", bases, "--zero-base", rule)
                self.assertEqual((found["passes"], found["verdict"]), (rule == "pass", verdict))
                self.assertIsNone(found["first_witness"])

    def test_which_tests_each_composite_passes(self):
        rows = [(341531, 9345883071009581737, 4), (4, 9, 1), (8, 9, 1), (286, 3, 1), (161038, 2, 0), (341, 2, 2)]
        rows += [(15, 4, 1), (1194649, 2, 4), (12327121, 2, 4), (172947529, 17, 4), (172947529, 23, 3)]
        for n, base, passed in rows:
            found = self.dossier(n, "--bases", base)
            self.assertEqual(found["verdict"], "composite")
            self.assertEqual([test for test in TESTS if found["bases"][0][test]], TESTS[:passed], (n, base))
            self.assertEqual(found["bases"][0]["power_is_base"], pow(base, n, n) == base % n)
        self.assertEqual(self.factors(self.dossier(172947529)), [307, 613, 919])
        self.assertEqual(self.factors(self.dossier(1194649)), [1093, 1093])

    def test_small_numbers_and_primes_at_boundaries(self):
        numbers = [3, 2, 9223372036854775837, 4294967311, 1, 0]
        found = json.loads(self.psphunt("check", *numbers, "--json").stdout)
        self.assertEqual([entry["verdict"] for entry in found], 4 * ["proved prime"] + 2 * ["neither"])
        self.assertEqual([entry["first_witness"] for entry in found], 6 * [None])

    def test_numbers_are_read_exactly(self):
        self.assertEqual(self.dossier("2^64-1e9")["n"], "18446744072709551616")
        self.assertEqual(self.dossier("1e23")["n"], str(10**23))

    def test_numbers_built_to_fool_many_primes(self):
        for line in self.reference_file("many_prime_bases.txt").read_text().splitlines():
            prime, n = line.split()
            count = sum(all(p % d for d in range(2, p)) for p in range(2, int(prime) + 1))
            found = self.dossier(n, "--bases", f"primes:{count}", "--time-limit", "0.02s")
            self.assertEqual((found["verdict"], found["first_witness"]), ("composite", prime))


class Statements(CheckTest):
    def test_a_composite_in_words(self):
        text = self.psphunt("check", 561, "--explain").stdout
        self.assertRegex(text, r"(?s)561 is composite.*3 \* 11 \* 17.*Carmichael +yes.*fermat 320.*strong 10,")
        self.assertRegex(text, r"(?s)d = 35.* = 263 .* = 166 .* = 67 .* = 1 .*\(2/n\) is 1.*67 squares to 1.*factor 33")

    def test_probable_and_proved_are_kept_apart(self):
        self.assertIn("is a proved prime, by the Lucas-Lehmer", self.psphunt("check", "2^607-1").stdout)
        self.assertIn("is a proved prime, by FLINT's proof (APR-CL)", self.psphunt("check", "10^99+289").stdout)
        text = self.psphunt("check", "10^999+7").stdout
        self.assertIn("is a probable prime", text)
        self.assertNotIn("proved", text)

    def test_a_partial_factorisation_says_so(self):
        n = 3 * (2**521 - 1) * (10**99 + 289)
        self.assertIn("partial", self.psphunt("check", n, "--time-limit", "0.01s").stdout)

    def test_random_bases_repeat_and_give_their_bound(self):
        for test, bound in (("strong", "4^-12"), ("solovay-strassen", "2^-12"), ("fermat", None), ("euler", None)):
            rounds = self.dossier(10**9 + 7, "--test", test, "--rounds", 12)["rounds"]
            self.assertEqual((rounds["passes"], rounds["error_bound"]), (True, bound))
        witnesses = [self.dossier(10**9 + 1, "--rounds", 9, "--seed", seed)["rounds"]["witness"] for seed in (5, 5, 6)]
        self.assertEqual(witnesses[0], witnesses[1])
        self.assertNotEqual(witnesses[0], witnesses[2])

    def test_millers_test_names_its_hypothesis(self):
        self.assertIn("(GRH) holds", self.psphunt("check", 10**9 + 7, "--miller").stdout)

    @long_test
    def test_twenty_thousand_digits(self):
        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)
        found = self.dossier("10^19999+1", "--time-limit", "1s")
        self.assertEqual((found["verdict"], len(found["n"]), self.factors(found)[0]), ("composite", 20000, 11))

    def test_bad_input(self):
        self.assert_refused("check", 7, "12x", naming="'12x'")
        self.assert_refused("check", "9^9^9", naming="100000 digits")
        self.assert_refused("check", naming="a number is needed")
        self.assert_refused("check", 7, "--seed", 1, naming="--rounds")
        self.assert_refused("check", 7, "--rounds", "1e9", naming="--rounds")
        self.assert_refused("check", 7, "--passing", "--json", naming="--json")
        self.assert_refused("check", "--file", "absent.txt", naming="absent.txt")
        self.assert_refused("check", "--file", ".", naming="directory")


class LiarsAndWitnesses(CheckTest):
    def finding(self, label, *args):
        return re.search(rf"^  {re.escape(label)}  +(.*)", self.psphunt("check", *args).stdout, re.MULTILINE)[1]

    def test_a_pseudoprime_is_one_only_to_the_bases_named(self):
        text = self.psphunt("check", 2047).stdout
        self.assertEqual(text.splitlines()[0], "2047 is composite: 23 * 89.")
        self.assertIn("passes base 2 (a liar): a pseudoprime to that base", text)
        self.assertIn("least witness  for the strong test, 3\n", text)
        self.assertNotIn("every base", text)

    def test_what_each_base_is_called(self):
        for options, words in [
            ("1373653 --bases 3,2", "passes bases 3, 2 (liars): a pseudoprime to those bases"),
            ("97 --bases 3,2", "passes bases 3, 2"),
            ("221 --bases 137,174", "fails to the witness 137"),
            ("221 --bases 39", "fails to the witness 39, which shares the factor 13 with n"),
            ("25 --bases 50 --zero-base pass", "skips base 50 (0 mod n)"),
            ("13 --bases 26,2 --zero-base pass", "passes base 2; skips base 26 (0 mod n)"),
            ("13 --bases 26,2", "fails only base 26 (0 mod n), which --zero-base pass would skip"),
            ("2 --bases 3", "fails: the test is for odd numbers"),
        ]:
            self.assertEqual(self.finding("strong", *options.split()), words)
        joined = self.finding("fermat+lucas", 6601, "--test", "fermat+fibonacci", "--bases", "3,2")
        self.assertEqual(joined, "passes with bases 3, 2: a pseudoprime")

    def test_the_text_keeps_the_order_typed_and_json_ascends(self):
        text = self.psphunt("check", 221, "--bases", "174,137,174", "--explain").stdout
        self.assertIn("passes base 174 (a liar), then fails to the witness 137\n", text)
        self.assertEqual(re.findall(r"^ +(?:Base )?(\d+)(?::|  pass|  fail)", text, re.MULTILINE), 2 * ["174", "137"])
        found = self.dossier(221, "--bases", "174,137,5")
        self.assertEqual([base["base"] for base in found["bases"]], ["5", "137", "174"])
        self.assertEqual(found["first_witness"], "5")

    def test_the_least_witness_is_the_one_that_trial_finds(self):
        numbers = [*composites_to(400), 561, 1729, 2047, 2465, 15841, 29341, 1373653, 3215031751]
        for test in TESTS:
            found = json.loads(self.psphunt("check", *numbers, "--test", test, "--bases", 7, "--json").stdout)
            for n, entry in zip(numbers, found, strict=True):
                least = next(base for base in itertools.count(2) if not passes(test, n, base))
                self.assertEqual(entry["least_witness"], str(least) if n % 2 or test == "fermat" else None, (test, n))
        self.assertIsNone(self.dossier(97)["least_witness"])

    def test_a_least_witness_that_is_far_off(self):
        self.assertEqual(self.dossier(3825123056546413051, "--time-limit", "0.000001s")["least_witness"], "37")
        found = self.finding("least witness", 3825123056546413051, "--test", "fermat")
        self.assertEqual(found, "for the fermat test, 149491, which is a factor of n")
        self.assertIn("unknown", self.finding("least witness", "2^2039-1", "--time-limit", "0.0001s"))

    def test_a_random_witness_that_shares_a_factor_says_so(self):
        kinds = set()
        for seed in range(12):
            words = self.finding("random bases", 105, "--rounds", 9, "--seed", seed)
            witness, remark = re.search(r"to the witness (\d+)(.*)", words).groups()
            shared = math.gcd(int(witness), 105)
            remarks = {int(witness): ", which is a factor of n", 1: ""}
            self.assertEqual(remark, remarks.get(shared, f", which shares the factor {shared} with n"))
            kinds.add(shared == 1)
        self.assertEqual(kinds, {True, False})


class Lists(ProgramTest):
    def passing(self, numbers, *args):
        return self.numbers("check", "--passing", *args, stdin="".join(f"{n}\n" for n in numbers))

    def test_only_composites_that_pass_are_printed(self):
        self.assertEqual(self.passing(range(2000), "--test", "fermat"), [341, 561, 645, 1105, 1387, 1729, 1905])
        self.assertEqual(self.passing(range(50000), "--test", "fermat", "--bases", "2,3,5,7"), [29341, 46657])
        self.assertEqual(self.passing(range(2000), "--test", "carmichael"), [561, 1105, 1729])

    def test_the_order_is_kept_across_sizes(self):
        fooling = [2047, 2**67 - 1, 2**137 - 1, 3825123056546413051, 2**64 + 1, 2**256 + 1]
        numbers = 40 * [*fooling, 7, 2**89 - 1, 2**521 - 1, 2**200 + 1, 10**20]
        random.Random(1).shuffle(numbers)
        self.assertEqual(self.passing(numbers), [n for n in numbers if n in fooling])

    def test_a_carmichael_number_of_any_size(self):
        k = 10**15 + 1
        while not all(pow(2, m * k, m * k + 1) == 1 for m in (6, 12, 18)):
            k += 1
        n = (6 * k + 1) * (12 * k + 1) * (18 * k + 1)
        self.assertEqual(self.passing([n, 2**137 - 1], "--test", "carmichael", "--time-limit", "1h"), [n])

    def test_an_early_bad_line_is_refused_before_any_result(self):
        (self.folder / "list.txt").write_text("2047\r\n32x77\r\n4033\r\n", encoding="utf-16")
        for mode in (["--passing"], ["--json"], []):
            done = self.psphunt("check", 3277, "--file", "list.txt", *mode, expect=2)
            self.assertEqual(done.stdout, "")
            self.assertIn("list.txt, line 2: '32x77'", done.stderr)

    def test_the_layout_settles_what_is_ambiguous(self):
        check = ["check", "--passing", "--test", "fermat"]
        factors = "29 113\n29 197\n"
        self.assert_refused(*check, stdin=factors, naming="--layout product")
        self.assertEqual(self.numbers(*check, "--layout", "product", stdin=factors), [3277])
        self.assertEqual(self.numbers(*check, "--layout", "all", stdin="341 561\n"), [341, 561])
        self.assertEqual(self.numbers(*check, "--layout", "Grouped", stdin="341 497\n"), [341497])
        self.assert_refused(*check, "--layout", "rows", naming="product, all, grouped")
        self.assert_refused("check", 7, "--layout", "all", naming="--layout needs --file")

    def test_a_list_reads_alike_in_any_encoding(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"):
            (self.folder / "list.csv").write_text("n;é\n" + 9000 * '2047;"é\n3277"\n', encoding=encoding)
            self.assertEqual(self.numbers("check", "--passing", "--file", "list.csv"), 9000 * [2047], encoding)
        (self.folder / "list.csv").write_text("2047\n3277\n", encoding="utf-16-be")
        self.assert_refused("check", "--passing", "--file", "list.csv", naming="save it as that, or with a byte order mark")

    def test_a_late_bad_line_makes_the_answer_incomplete(self):
        for bad_lines, printed in ((1, "2047\n4033\n"), (100, "2047\n")):
            text = "2047\n" + 99_999 * "15\n" + bad_lines * "32x77\n" + "4033\n"
            done = self.psphunt("check", "--passing", stdin=text, expect=3)
            self.assertEqual(done.stdout, printed)
            self.assertIn("line 100001: '32x77'", done.stderr)

    def test_our_own_exports_read_back(self):
        self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e5", "--store", "a.h5")
        strong = self.numbers("query", "a.h5", "--test", "strong")
        self.assertEqual(len(strong), 16)
        for form in ("plain", "csv", "bfile"):
            export = self.psphunt("query", "a.h5", "--format", form).stdout
            self.assertEqual(self.numbers("check", "--file", "-", "--passing", stdin=export), strong)

    def test_the_published_list_filters_to_the_published_counts(self):
        path = self.reference_file("strong_2_3_5_below_2pow64.txt")
        for primes, count in ((3, 131157), (4, 16826), (6, 339), (9, 1)):
            self.assertEqual(len(self.numbers("check", "--file", path, "--passing", "--bases", f"primes:{primes}")), count)

"""`first --pseudoprime` and `--each-base`, and what `first` says while it works. test_verify.py has the rest of it."""

import itertools
import math
import re

from harness import ProgramTest


def is_composite(n):
    return any(n % d == 0 for d in range(2, math.isqrt(n) + 1))


def passes_fermat(n, base):
    return pow(base, n - 1, n) == 1


def passes_strong(n, base):
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return n % 2 == 1 and (pow(base, odd, n) == 1 or any(pow(base, odd << i, n) == n - 1 for i in range(twos)))


def least_pseudoprime(passes, base, start=4):
    return next(n for n in itertools.count(start) if passes(n, base) and is_composite(n))


class Pseudoprime(ProgramTest):
    def test_it_is_never_a_prime_or_a_divisor_of_a_base(self):
        for options, wrong, pseudoprime in [("--bases 9", 9, 91), ("--bases 7 --zero-base fail", 7, 25)]:
            done = self.psphunt("first", *options.split())
            self.assertEqual(done.stdout, f"{wrong}\n")
            self.assertIn("--pseudoprime", done.stderr)
            done = self.psphunt("first", *options.split(), "--pseudoprime")
            self.assertEqual(done.stdout, f"{pseudoprime}\n")
            self.assertNotIn("--zero-base", done.stderr)

    def test_there_is_no_pointer_where_the_answers_agree(self):
        self.assertNotIn("--pseudoprime", self.psphunt("first", "--bases", 7).stderr)

    def test_a_range_without_one(self):
        done = self.psphunt("first", "--bases", 9, "--pseudoprime", "--to", 90, expect=1)
        self.assertIn("no pseudoprime from 1 to 90", done.stderr)

    def test_a_job_file_may_ask_for_it_and_its_zero_base_rule_is_ignored(self):
        for line, answer in [('pseudoprime = "true"', "91\n"), ('pseudoprime = "false"', "9\n"), ('each_base = "true"', "9 91\n")]:
            (self.folder / "job.toml").write_text(f'bases = [9]\nzero_base = "pass"\n{line}\n')
            self.assertEqual(self.psphunt("first", "job.toml").stdout, answer)


class EachBase(ProgramTest):
    def answers(self, bases, *args, **options):
        lines = self.psphunt("first", "--each-base", "--bases", bases, *args, **options).stdout.splitlines()
        return [tuple(map(int, line.split(" "))) for line in lines]

    def test_it_agrees_with_brute_force(self):
        for test, passes in [("strong", passes_strong), ("fermat", passes_fermat)]:
            answers = self.answers("2..10000", "--test", test)
            self.assertEqual([base for base, _ in answers], list(range(2, 10001)))
            for base, n in answers[:500] + answers[500::19]:
                self.assertEqual(n, least_pseudoprime(passes, base), base)

    def test_answers_on_both_sides_of_the_hand_over_to_the_engines(self):
        start = 2**20 - 9000
        expected = [(base, least_pseudoprime(passes_fermat, base, start)) for base in range(2, 12)]
        self.assertEqual({n > 2**20 for _, n in expected}, {False, True})
        self.assertEqual(self.answers("2..11", "--test", "fermat", "--from", start), expected)

    def test_the_other_conditions_hold_for_each_base(self):
        for options in ("--factors 3", "--trial-limit 1100", "--test euler-jacobi", "--test fermat+fibonacci"):
            alone = [(a, *self.numbers("first", "--pseudoprime", "--bases", a, *options.split())) for a in (2, 9)]
            self.assertEqual(self.answers("9,2", *options.split()), alone)

    def test_a_base_without_an_answer_is_named_and_left_out(self):
        done = self.psphunt("first", "--each-base", "--bases", "2..5", "--to", 500, expect=1)
        self.assertEqual(done.stdout, "3 121\n4 341\n")
        self.assertIn("bases 2, 5", done.stderr)

    def test_a_stopped_run_says_where_its_list_ends(self):
        done = self.psphunt("first", "--each-base", "--bases", "2,3", "--from", "1e30", "--time-limit", "0.1s", expect=3)
        self.assertEqual(done.stdout, "")
        self.assertIn("incomplete from base 2 on", done.stderr)

    def test_it_needs_bases_and_takes_no_store(self):
        self.assert_refused("first", "--each-base", "--test", "carmichael", naming="a test with bases")
        self.assert_refused("first", "--each-base", "--bases", "2,3", "--store", "a.h5", naming="--store")


class KnownResults(ProgramTest):
    def test_the_installed_stores_answer(self):
        done = self.psphunt("first", "--bases", "primes:14")
        self.assertEqual(done.stdout, "6003094289670105800312596501\n")
        self.assertIn("relies on results/psi14.h5", done.stderr)
        self.assertNotIn("out of reach", done.stderr)
        selfridges_problem = "--test fermat+lucas --bases 2 --lucas 1,-1 --jacobi -1 --below 2^72".split()
        self.assertIn("results/baillie_psw_72.h5", self.psphunt("first", *selfridges_problem, expect=1).stderr)
        self.assertIn("results/baillie_psw_72.h5", self.psphunt("verify", *selfridges_problem).stdout)

    def test_a_known_store_gives_the_answers_of_a_search_within_it_and_beyond(self):
        self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e8", "--store", "two.h5")
        for options in (
            "--bases 2,3,5",
            "--bases 2,3,5,7",
            "--bases 2,325 --from 14",
            "--bases 2,325 --zero-base fail",
            "--bases 2,4094 --from 24",
            "--bases 2,4094 --pseudoprime",
            "--bases 2 --factors 4",
            "--bases 2 --from 99999999 --trial-limit 100",
            "--test carmichael --factors 5",
        ):
            done = self.psphunt("first", *options.split(), "--known", "two.h5")
            self.assertEqual(done.stdout, self.psphunt("first", *options.split(), "--afresh").stdout, options)
            self.assertIn("relies on two.h5", done.stderr)

    def test_an_answer_from_a_plain_list_says_so(self):
        (self.folder / "list.txt").write_text(self.psphunt("search", "--bases", 2, "--to", "2e6").stdout)
        done = self.psphunt("first", "--bases", "2,3", "--known", "list.txt", "--complete-for", "bases=2 to=2e6")
        self.assertEqual(done.stdout, "1373653\n")
        self.assertIn("if the known list is complete", done.stderr)
        stopped = self.psphunt("first", "--bases", "primes:12", "--known", "list.txt", "--complete-for", "bases=2 to=2e6", "--afresh", "--time-limit", "1s", expect=3)
        self.assertRegex(stopped.stderr, "(?s)if the known list is complete.*there is no counterexample from 1")

    def test_a_rules_store_has_all_of_its_first_class_and_of_no_other(self):
        for test, rule, first_class in (("lucas", "selfridge", "-1,-1"), ("frobenius", "selfridge", "1,-1"), ("lucas", "baillie", "3,1"), ("extra-strong-lucas", "odd-p", "3,1")):
            store, question = f"{test}-{rule}.h5", ("--test", test, "--to", "1e10")
            self.psphunt("search", *question, "--lucas", rule, "--store", store)
            fixed = (*question, f"--lucas={first_class}")
            self.assertEqual(self.numbers("query", store, *fixed, "--jacobi=-1"), self.numbers("search", *fixed, "--jacobi=-1"))
            for others in (fixed, (*fixed, "--jacobi", 1), (*question, "--lucas", "4,1", "--jacobi=-1")):
                self.psphunt("query", store, *others, "--count", expect=3)


class Outlook(ProgramTest):
    def words(self, *args, expect=3):
        return self.psphunt("first", *args, "--time-limit", "1ms", "--threads", 1, "--quiet", expect=expect).stderr

    def test_an_answer_out_of_reach_is_announced_before_any_search(self):
        words = self.words("--bases", "2..100")
        self.assertIn("out of reach", words)
        self.assertIn("all 99 bases at once; --each-base", words)
        self.assertIn("out of reach: no composite is known", self.words("--test", "baillie-psw"))

    def test_the_warning_names_the_range_whose_cost_it_gives(self):
        named = re.search(r"a search from (\d+) to (\d+) takes", self.words("--bases", 6627, "--from", "3.3e24"))
        self.assertEqual(int(named[1]), 33 * 10**23)
        self.assertLess(int(named[2]) - int(named[1]), 10**16)

    def test_an_answer_within_reach_or_a_near_bound_gets_no_warning(self):
        for options in ("--bases primes:12", "--bases 2..100 --to 1e18", "--bases 2..100 --test fermat"):
            self.assertNotIn("out of reach", self.words(*options.split(), expect=None))

    def test_a_long_stage_is_announced_with_what_is_covered(self):
        process = self.start("first", "--bases", "primes:13", "--afresh", "--threads", 1)
        self.assertRegex(process.stderr.readline(), r"none from 1 to \d+; the next stage, up to \d+, takes roughly .* on 1 thread")

"""What `verify` and `first` say where no search can go to the end."""

import math
import random
import re

from routines import RoutineTest, model_calls_prime
from textbook import passes

TWELVE_PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]


def rung(start, below, **keys):
    return {"from": str(start), **({"below": str(below)} if below else {}), **keys}


class Refute(RoutineTest):
    def refutation(self, routine):
        """The one counterexample, which the model must call prime too."""
        verdict = self.verdict(self.write(routine), "--reach", "1s")
        (wrong,) = verdict["counterexamples"]
        n, factors = int(wrong["n"]), [int(factor) for factor in wrong["factors"]]
        (only,) = routine["rungs"]
        below = int(only.get("below", n + 1))
        self.assertTrue(int(only["from"]) <= n < below and math.prod(factors) == n and len(factors) > 1, wrong)
        self.assertTrue(model_calls_prime({**routine, "rungs": [{**only, "below": below}]}, n), n)
        self.assertEqual([verdict["holds"], verdict["count"]], [False, 1])
        return n, verdict["rungs"][0]

    def test_the_start_of_the_range_is_searched(self):
        n, verdict = self.refutation({"rungs": [rung(3, 2**64, bases=[2], **{"except": [2047]})]})
        self.assertEqual([n, verdict["crafted"], verdict["unsettled"]], [3277, False, "out-of-reach"])

    def test_the_rest_is_crafted(self):
        routine = {"trial_limit": 10**5, "rungs": [rung(10**24, 10**25, bases=[5003])]}
        self.assertTrue(self.refutation(routine)[1]["crafted"])
        self.assertIn("may not be the least", self.psphunt("verify", "routine.toml", expect=1).stdout)

    def test_a_table_shapes_and_exceptions_are_heeded(self):
        table = [[base] for base in random.Random(1).sample(range(3, 2**16), 64)]
        keys = {"bases": [2, 3], "hash": "n >> 7 & 63", "table": table, "except_shapes": [2, 3, 4, 5]}
        first, _ = self.refutation({"rungs": [rung(2**63, 2**64, **keys)]})
        second, _ = self.refutation({"rungs": [rung(2**63, 2**64, **keys, **{"except": [str(first)]})]})
        self.assertNotEqual(first, second)

    def test_a_long_search_tells_of_a_counterexample_first_and_keeps_it_at_a_stop(self):
        running = self.start("verify", self.write({"rungs": [rung(2**70, 2**71, bases="primes:5")]}), "--reach", "1000d")
        n = int(next(line for line in running.stderr if "the claim fails for" in line).split(";")[0].split()[-1])
        running.terminate()
        self.assertRegex(running.communicate()[0], r"as the run was stopped.*\nVerdict: +The claim fails")
        self.assertTrue(running.returncode == 1 and all(passes("strong", n, base) for base in TWELVE_PRIMES[:5]), n)

    def test_a_rung_may_lie_above_2_128_or_have_no_end(self):
        for start, below in ((2**127, 2**200), (2**511, 2**512), (2**300, None)):
            _, verdict = self.refutation({"trial_limit": 1000, "rungs": [rung(start, below, bases=TWELVE_PRIMES, except_shapes=[2])]})
            self.assertEqual([verdict["from"], verdict["to"], verdict["unsettled"]], [str(start), below and str(below - 1), "beyond-2^128"])

    def test_such_a_rung_never_holds(self):
        self.write({"rungs": [rung(2**200, 2**200 + 100, bases=[2])]})
        self.assertIsNone(self.verdict("routine.toml")["holds"])
        self.write({"rungs": [rung(3, None, test="baillie-psw")]})
        (verdict,) = self.verdict("routine.toml")["rungs"]
        self.assertTrue(verdict["holds"] is None and 2**72 <= int(verdict["right_up_to"]) + 1 < 2**73, verdict)
        self.assertTrue(self.verdict("routine.toml", "--below", "2^64")["holds"])

    def test_only_the_last_rung_may_lack_its_bound(self):
        self.write({"rungs": [{"bases": [2]}, {"bases": [3], "below": "2^200"}]})
        self.assert_refused("verify", "routine.toml", naming="unless it is the last")

    def test_check_follows_a_rung_above_2_128(self):
        n, _ = self.refutation({"trial_limit": 5, "rungs": [rung(2**200, None, bases=[2])]})
        numbers = f"{n}\n{3 * n}\n{n + 2 * 3 * 5 * 7}\n{2**521 - 1}\n"
        self.assertEqual(self.numbers("check", "--passing", "--routine", "routine.toml", stdin=numbers), [n])

    def test_a_right_rung_is_right_up_to_somewhere_and_names_what_would_settle_it(self):
        self.write({"rungs": [rung(3, 2**64, bases=[2, 325, 9375, 28178, 450775, 9780504, 1795265022])]})
        text = self.psphunt("verify", "routine.toml", "--afresh", "--reach", "1s", expect=3).stdout
        self.assertGreater(int(re.search(r"right up to (\d+), and UNSETTLED above, as its search would take", text)[1]), 10**12)
        self.assertRegex(text, r"To settle: .*Feitsma's list of all 118968378 .* GB .*https://www.cecm.sfu.ca/")

    def test_a_hopeless_plain_claim_is_refuted(self):
        (n,) = self.wrong_numbers("--bases", "2,3,5", "--from", "1e35", "--below", "1e36")
        self.assertTrue(10**35 <= n < 10**36 and all(passes("strong", n, base) for base in (2, 3, 5)), n)

    def test_trial_division_alone_at_any_height(self):
        for limit, start, below, wrong in [
            (65536, 3, 4295300000, [65537**2, 65537 * 65539]),
            (2**32, 3, 2**64, []),
            (10**6, 3, 1000003 * 1000033 + 1, None),
            (2**32, 4294967311**2 - 50, 4294967311**2 + 2, [4294967311**2]),
        ]:
            self.write({"trial_limit": limit, "rungs": [rung(start, below, test="none")]})
            self.assertEqual(self.wrong_numbers("routine.toml"), [1000003**2, 1000003 * 1000033] if wrong is None else wrong)
        self.write({"trial_limit": 1000, "rungs": [rung(3, 2**64, test="none")]})
        self.assertEqual(self.wrong_numbers("routine.toml"), [1009**2])
        for limit, start, below in ((2**32, 3, 2**65), (70000, 2**64, 2**64 + 2**30), (2**40, 5 * 2**78, 6 * 2**78)):
            routine = {"trial_limit": limit, "rungs": [rung(start, below, test="none")]}
            (wrong,) = self.verdict(self.write(routine))["counterexamples"]
            self.assertTrue(start <= int(wrong["n"]) < below and int(wrong["factors"][0]) > limit and not wrong["is_prime"], wrong)

    def test_a_rung_that_the_try_clears_to_its_end_is_settled(self):
        self.assertTrue(self.verdict(self.write({"rungs": [rung(3, 2152302898747, bases="primes:5")]}), "--afresh", "--reach", "0.001s")["holds"])

    def test_what_lies_below_a_high_rung_is_uncovered(self):
        verdict = self.verdict(self.write({"rungs": [rung(2**128, 2**128 + 10, bases=[2])]}), "--from", 5)
        self.assertEqual(verdict["uncovered"], [{"from": "5", "to": str(2**128 - 1)}])

    def test_first_gives_an_upper_bound(self):
        running = self.start("first", "--bases", "primes:20")
        n = int(next(line for line in running.stderr if "a crafted upper bound" in line).split(": ")[-1].split()[0])
        self.assertTrue(all(passes("strong", n, base) for base in [*TWELVE_PRIMES, 41, 43, 47, 53, 59, 61, 67, 71]), n)

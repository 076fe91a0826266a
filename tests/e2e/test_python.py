"""The Python module's answers, mostly set against the program's."""

import doctest
import json
import math
import os
import pickle
import re
from fractions import Fraction
from pathlib import Path

from harness import PATIENCE_SECONDS, SOURCE_DIR
from python_module import ModuleTest, psphunt

PSI12 = 318665857834031151167461


def records_in(text):
    return [(int(r["n"]), tuple(map(int, r["factors"])), tuple(r["tests"])) for r in json.loads(text)["pseudoprimes"]]


class TasksTest(ModuleTest):
    def test_a_search_finds_what_the_program_finds(self):
        self.psphunt("search", "--test", "fermat", "--bases", "2", "--to", "1e8", "--store", "program.h5")
        expected = records_in(self.psphunt("query", "program.h5", "--format", "json").stdout)
        self.assertEqual(len(expected), 2057)
        for store in (None, Path("module.h5")):
            result = psphunt.search(test="fermat", bases=2, to=1e8, store=store)
            self.assertEqual((result.finished, len(result), list(result)), (True, 2057, expected))
            self.assertEqual(result.numbers(), [n for n, _, _ in expected])
            self.assertEqual([item in result for item in (341, 343, expected[1], (341, (), ()))], [True, False, True, False])
        self.psphunt("audit", "module.h5")
        part = psphunt.search(test="fermat", bases=2, from_=500, to=700, store="module.h5")
        self.assertEqual((part.numbers(), len(part.store)), ([561, 645], 2057))

    def test_numbers_beyond_64_bits(self):
        result = psphunt.search(bases="primes:12", from_=PSI12 - 10, to=PSI12 + 10)
        self.assertEqual([find[:2] for find in result], [(PSI12, (399165290221, 798330580441))])
        self.assertEqual(result.to_numpy().tolist(), [PSI12])
        self.assertEqual(result.to_pandas().n.tolist(), [PSI12])
        self.assertEqual(pickle.loads(pickle.dumps(result)).numbers(), [PSI12])

    def test_an_even_search_finds_what_the_program_finds(self):
        expected = records_in(self.psphunt("search", "--even", "--bases", 9, "--to", "1e8", "--format", "json").stdout)
        self.assertGreater(len(expected), 20)
        self.assertEqual(list(psphunt.search_even(bases=9, to=1e8)), expected)

    def test_a_keyword_overrides_the_job_file(self):
        result = psphunt.search(SOURCE_DIR / "config/psi9.toml", bases=[2, 3], below=1530787)
        self.assertEqual(result.numbers(), [1373653])

    def test_verify_is_true_only_if_the_claim_holds(self):
        self.assertIs(bool(psphunt.verify(bases=[2, 3], below=1373653)), True)
        wrong = psphunt.verify(bases=[2, 3], to=1373653, zero_base="fail")
        self.assertEqual((bool(wrong), wrong.holds, wrong.count), (False, False, 2))
        self.assertEqual([(c.n, c.is_prime) for c in wrong.counterexamples], [(3, True), (1373653, False)])
        printed = self.psphunt("verify", "--bases", "2,3", "--to", 1373653, "--zero-base", "fail", expect=1).stdout
        self.assertEqual(f"{wrong}\n", printed)
        unsettled = psphunt.verify(bases="primes:9", below=3e18, stop=lambda: True)
        self.assertEqual((bool(unsettled), unsettled.holds, unsettled.finished), (False, None, False))

    def test_verify_takes_a_routine_and_knows_the_installed_stores(self):
        routine = self.folder / "routine.toml"
        routine.write_text('[[rung]]\nbelow = 3000\nbases = [2]\n[[rung]]\nbelow = "2^64"\ntest = "baillie-psw"\n')
        verdict = psphunt.verify(routine, reach=60)
        self.assertEqual((verdict.finished, [each.n for each in verdict.counterexamples]), (True, [2047]))
        self.assertIn("results/baillie_psw_64.h5", str(verdict))
        self.assertIsNone(psphunt.verify(routine, from_=2048, afresh=True, reach=1).holds)

    def test_first(self):
        self.assertEqual(psphunt.first(test="carmichael", factors=4).found, (41041, (7, 11, 13, 41)))
        none = psphunt.first(bases=2, to=2000)
        self.assertEqual((bool(none), none.n, none.finished, none.right_below), (False, None, True, 2001))

    def test_first_of_each_base_gives_the_programs_table(self):
        lines = self.psphunt("first", "--each-base", "--bases", "2..300").stdout.splitlines()
        self.assertEqual([f"{base} {n}" for base, n in psphunt.first_of_each_base(bases=range(2, 301)).items()], lines)
        self.assertEqual(psphunt.first_of_each_base(bases=[2, 3], to=1000), {2: None, 3: 121})

    def test_first_and_verify_take_several_known_results(self):
        self.assertEqual(psphunt.first(bases="primes:12").n, PSI12)
        for name, ends in (("low.h5", {"to": 1e6}), ("high.h5", {"from_": 10**6 + 1, "to": 2e6})):
            psphunt.search(bases=2, store=name, **ends)
        verdict = psphunt.verify(bases=[2, 3], to=2e6, known=["low.h5", Path("high.h5")])
        self.assertEqual(verdict.count, 3)
        self.assertRegex(str(verdict), r"(?s)low\.h5 has all.*high\.h5 has all")

    def test_design_gives_what_the_program_writes(self):
        self.psphunt("design", "--below", "2^30", "--bases", 2, "--table", 16, "--output", "program.c")
        design = psphunt.design(below=2**30, bases=2, table=16, output="module.c")
        self.assertEqual([str(design), Path("module.c").read_text()], [Path("program.c").read_text()] * 2)
        self.assertEqual((design.bases, len(design.table), design.verdict.holds), ((2,), 16, True))
        self.assertIsNone(psphunt.design(below=2**32, bases=2, table=2, time_limit=0.2))

    def test_craft_gives_what_the_program_prints(self):
        crafted = psphunt.craft(bases=[2, 7, 61], bits=300, count=3, seed=5)
        printed = self.numbers("craft", "--bases", "2,7,61", "--bits", 300, "--count", 3, "--seed", 5)
        self.assertEqual([[number.n for number in crafted], [math.prod(number.factors) for number in crafted]], [printed] * 2)
        Path("high.toml").write_text('[[rung]]\nfrom = "2^300"\nbases = [2]\n')
        self.assertGreater(psphunt.verify("high.toml").counterexamples[0].n, 2**300)

    def test_shards_are_merged_and_audited(self):
        for shard in (1, 2):
            psphunt.search_even(bases=9, to=1e8, shard=f"{shard}/2", store=f"{shard}.h5")
        half = psphunt.merge(["1.h5"], store="all.h5")
        self.assertEqual((half.complete, bool(psphunt.audit(half)), len(psphunt.audit(half).missing)), (False, False, 1))
        self.assertEqual(list(psphunt.merge(Path().glob("2.h5"), store="all.h5")), list(psphunt.search_even(bases=9, to=1e8)))
        audit = psphunt.audit("all.h5", sample=1, seed=5)
        self.assertEqual((bool(audit), audit.replayed), (True, audit.units))
        self.assertEqual(f"{audit}\n", self.psphunt("audit", "all.h5", "--sample", "100%", "--seed", 5).stdout)

    def test_plan_opens_no_store(self):
        plan = psphunt.plan(bases=[2, 3], to=1e8, engine="sieve", threads=3, shard="1/2", store="s.h5")
        self.assertEqual((plan.engine, plan.threads), ("sieve", 3))
        self.assertGreater(plan.core_seconds, 0)
        self.assertIn(plan.details["slurm"]["flags"], str(plan))
        self.assertEqual(os.listdir(), [])

    def test_check_says_what_the_program_says(self):
        dossier = psphunt.check(221, bases=[174, 137], explain=True)
        self.assertEqual(f"{dossier}\n", self.psphunt("check", 221, "--bases", "174,137", "--explain").stdout)
        self.assertEqual((dossier.is_prime, dossier.passes, dossier.first_witness), (False, False, 137))
        self.assertEqual([(base["base"], base["strong"]) for base in dossier.details["bases"]], [(137, False), (174, True)])
        self.assertEqual(dossier.least_witness, 2)
        self.assertRaises(TypeError, bool, dossier)
        self.assertEqual([psphunt.check(n).is_prime for n in range(5)], [False, False, True, True, False])

    def test_check_takes_more_digits_than_str_does(self):
        n = 3 * 2**20000
        dossier = psphunt.check(n, time_limit=0.5)
        self.assertTrue(dossier.n == n)
        self.assertEqual([factor[:2] for factor in dossier.factors], [(2, 20000), (3, 1)])
        self.assertIn("composite", repr(dossier))
        self.assertRaisesRegex(psphunt.InputError, "100000 digits", psphunt.check, 10**100000)


class OptionsTest(ModuleTest):
    def test_each_keyword_is_an_option_of_its_command(self):
        for command in ("search", "verify", "first", "check", "query"):
            flags = set(re.findall(r"^ +(--[a-z-]+)", self.psphunt(command, "--help").stdout, re.MULTILINE))
            keywords = getattr(psphunt.options, f"{command.title()}Options").__annotations__
            self.assertLessEqual(set(map(psphunt.options.flag_of, keywords)), flags, command)

    def test_bases_in_every_form(self):
        import numpy

        for bases in ("2..4", "primes:2, 4", [4, 3, 2], range(2, 5), {2, 3, "2^2"}, numpy.arange(2, 5), iter([2, 3, 4.0])):
            self.assertEqual([base["base"] for base in psphunt.check(9, bases=bases).details["bases"]], [2, 3, 4])

    def test_a_float_stands_for_its_digits_or_is_refused(self):
        for value, n in ((1e24, 10**24), (3.8e18, 38 * 10**17), (2.0**53 - 1, 2**53 - 1), (Fraction(14, 2), 7)):
            self.assertEqual(psphunt.check(value).n, n)
        for value in (2.0**64, 2**64 - 1e9, 2.5, Fraction(10**21 + 1), float("inf"), float("nan"), -7):
            self.assertRaises(psphunt.InputError, psphunt.check, value)

    def test_bad_input_names_its_cause(self):
        for kind, naming, options in (
            (TypeError, "'base'", {"base": 2}),
            (TypeError, "to cannot be of type tuple", {"to": (10, 100)}),
            (psphunt.InputError, "--bases: a base must be at least 2", {"bases": [1]}),
            (psphunt.InputError, "a base is missing", {"bases": []}),
            (psphunt.InputError, "too many bases", {"bases": range(2, 10**18)}),
            (psphunt.InputError, "--to", {"to": 2**128}),
            (psphunt.InputError, "null character", {"store": "a\0b"}),
            (ValueError, "strnog", {"test": "strnog"}),
        ):
            with self.subTest(options=options), self.assertRaisesRegex(kind, naming):
                psphunt.search(**{"bases": 2, "to": 100, **options})
        self.assertEqual(os.listdir(), [])

    def test_an_error_has_its_origin(self):
        Path("routine.toml").write_text("[[rung]]\nbelow = 9\nbases = [1]\n")
        for job, options, origin in (("routine.toml", {}, "routine.toml, line 3: bases"), (None, {"bases": 2, "to": -1}, "--to"), (None, {"to": 9}, "")):
            with self.assertRaises(psphunt.InputError) as raised:
                psphunt.verify(job, **options)
            self.assertEqual(raised.exception.origin, origin)


class StoreTest(ModuleTest):
    def setUp(self):
        super().setUp()
        self.store = psphunt.search(test="fermat", bases=2, to=1e8, store="base2.h5", title="2024").store

    def test_it_describes_itself_as_the_program_does(self):
        self.assertEqual(self.store.info, self.info("base2.h5"))
        self.assertEqual(f"{self.store}\n", self.psphunt("info", "base2.h5").stdout)

    def test_filters_select_what_the_program_selects(self):
        for filters, flags in (
            ({"test": "strong", "fails": [3, 5]}, "--test strong --fails 3,5"),
            ({"factors": range(3, 5), "carmichael": True}, "--factors 3..4 --carmichael"),
            ({"divisible_by": 11, "carmichael": False, "from_": 1000}, "--divisible-by 11 --from 1000 --not-carmichael"),
            ({"carmichael": None, "not_squarefree": False, "baillie_psw": False}, "--squarefree --not-baillie-psw"),
            ({"test": "fermat+lucas", "lucas": (1, -1), "jacobi": 1}, "--test fermat+lucas --lucas 1,-1 --jacobi 1"),
        ):
            expected = records_in(self.psphunt("query", "base2.h5", "--format", "json", *flags.split()).stdout)
            query = self.store.query(**filters)
            self.assertGreater(len(expected), 20)
            self.assertEqual((list(query), len(query)), (expected, len(expected)), flags)

    def test_an_index_or_a_slice_gives_what_that_of_a_list_does(self):
        for records in (self.store, self.store.query(bases=4, from_=400, factors="2..4"), psphunt.search(bases=2, to=1e6)):
            expected = list(records)
            for place in (0, 7, -1, -2, len(expected) - 3, -len(expected), slice(-3, None), slice(1200, 3, -7), slice(5, 2)):
                self.assertEqual(records[place], expected[place], place)
            for place in (len(expected), -len(expected) - 1, 2**70):
                self.assertRaises(IndexError, records.__getitem__, place)
            asked = (expected[-1].n, float(expected[3].n), expected[3].n + 2, 0, -341, 2**200, "341", ())
            self.assertEqual([item in records for item in asked], [True, True] + [False] * 6)
        self.assertNotIn(341, self.store.query(from_=342))

    def test_a_chain_of_queries_has_the_filters_of_all(self):
        for one, other, together in (
            ({"test": "strong"}, {"bases": 3}, {"test": "strong", "bases": 3}),
            ({"bases": 5}, {"test": "euler-jacobi", "bases": 3}, {"test": "euler-jacobi", "bases": [3, 5]}),
            ({"from_": 1e4, "to": 1e7}, {"from_": 1e3, "below": 1e6}, {"from_": 1e4, "below": 1e6}),
            ({"divisible_by": 7, "factors": "3.."}, {"divisible_by": 13, "factors": "2..4"}, {"divisible_by": 91, "factors": "3..4"}),
            ({"carmichael": True}, {"test": "strong"}, {"test": "strong", "carmichael": True}),
            ({"test": "fermat+fibonacci"}, {"jacobi": 1, "test": "euler+fibonacci"}, {"test": "euler+fibonacci", "jacobi": 1}),
        ):
            expected = self.store.query(**together).numbers()
            self.assertGreater(len(expected), 3)
            chain = self.store.query(**one).query(**other)
            self.assertEqual((chain.numbers(), len(chain), chain[-1].n), (expected, len(expected), expected[-1]), together)
        fails_both = [n for n in self.store.numbers() if pow(3, n - 1, n) != 1 and pow(5, n - 1, n) != 1]
        self.assertEqual(self.store.query(fails=3).query(fails=5).numbers(), fails_both)
        strong = set(self.store.query(test="strong").numbers())
        self.assertEqual(self.store.query(fails=3).query(test="strong").numbers(), [n for n in self.store.query(fails=3).numbers() if n in strong])
        counts = psphunt.merge(["base2.h5"], store="counts.h5", keep="counts")
        self.assertEqual(len(counts.query(test="strong").query(carmichael=True)), len(self.store.query(test="strong", carmichael=True)))

    def test_a_chain_of_queries_is_whole_only_if_each_link_is(self):
        strong = self.store.query(test="strong")
        for beyond in ({"to": 1e9}, {"from_": 1e9}, {"test": "fermat"}, {"test": "lucas"}):
            self.assertRaises(psphunt.IncompleteStore, strong.query, **beyond)
        self.assertEqual(self.store.query(to=3000).query(test="strong", to=1e9).numbers(), [2047])
        for partial in ({"to": 1e9}, {"test": "lucas"}):
            self.assertTrue(self.store.query(partial=True, **partial).query(factors=2).shortfalls)

    def test_count_tables(self):
        table = json.loads(self.psphunt("query", "base2.h5", "--by-power-of-ten", "--by-factors", "--format", "json").stdout)["counts"]
        by_both = {int(row["below"]): {int(k): count for k, count in row["by_factors"].items()} for row in table}
        self.assertEqual((self.store.by_power_and_factors(), self.store.by_factors()), (by_both, by_both[10**8]))
        self.assertEqual(self.store.by_power_of_ten(), {int(row["below"]): row["count"] for row in table})
        self.assertEqual(self.store.query(test="strong").by_power_of_two()[2**12], 3)
        counts = psphunt.merge(["base2.h5"], store="counts.h5", keep="counts")
        self.assertEqual(counts.by_power_and_factors(), by_both)

    def test_arrays_and_tables(self):
        array, table = self.store.to_numpy(), self.store.to_pandas()
        self.assertEqual((array.dtype, array.tolist()), ("uint64", self.store.numbers()))
        self.assertEqual(list(zip(table.n, table.factors, table.tests)), list(self.store))
        self.assertEqual(self.store.query(to=100).to_pandas().dtypes.to_dict(), table.dtypes.to_dict())

    def test_iterators_are_independent_and_outlive_the_store(self):
        one, other = (iter(psphunt.Store("base2.h5").query(test="strong")) for _ in range(2))
        self.assertEqual([next(one).n, next(one).n, next(other).n], [2047, 3277, 2047])

    def test_an_unfinished_store_opens_but_refuses_to_be_read(self):
        shard = psphunt.search(test="fermat", bases=2, to=1e8, store="shard.h5", shard="1/2")
        self.assertEqual((shard.finished, shard.stopped, shard.store.complete), (False, False, False))
        for use in (len, iter, psphunt.Store.numbers, psphunt.Store.query):
            self.assertRaises(psphunt.IncompleteStore, use, shard.store)
        self.assertEqual(shard.store.query(partial=True).numbers(), shard.numbers())
        self.assertLess(set(shard.numbers()), set(self.store.numbers()))

    def test_a_switch_that_is_false_is_not_ignored(self):
        self.assertEqual([len(self.store.query(carmichael=wanted)) for wanted in (True, False, None)], [255, 1802, 2057])
        self.assertRaisesRegex(TypeError, "carmichael must be", self.store.query, carmichael="false")
        Path("job.toml").write_text("bases = 9\npseudoprime = true\n")
        self.assertEqual([psphunt.first("job.toml", pseudoprime=wanted).n for wanted in (None, False)], [91, 9])

    def test_a_mistyped_extension_can_be_dropped(self):
        question = {"test": "fermat", "bases": 2, "store": "base2.h5"}
        self.assertTrue(psphunt.search(**question, to=1e13, stop=lambda: True).stopped)
        self.assertEqual(len(psphunt.search(**question, to=1e9, drop_unfinished=True)), 5597)

    def test_a_range_that_a_routine_does_not_cover_is_unfinished(self):
        Path("routine.toml").write_text("[[rung]]\nbelow = 2047\nbases = [2]\n")
        verdict = psphunt.verify("routine.toml", below=3000)
        self.assertEqual((verdict.holds, verdict.finished), (None, False))

    def test_missing_and_damaged_stores(self):
        self.assertRaisesRegex(psphunt.InputError, "caf\udce9.h5", psphunt.Store, "caf\udce9.h5")
        Path("cut.h5").write_bytes(Path("base2.h5").read_bytes()[:-100])
        self.assertRaises(psphunt.DamagedStore, psphunt.Store, "cut.h5")


class ExamplesTest(ModuleTest):
    def test_the_page_and_the_docstrings_print_what_they_show(self):
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        page = doctest.testfile(str(SOURCE_DIR / "docs/python.md"), module_relative=False, optionflags=flags, encoding="utf-8")
        for failed, attempted in (page, doctest.testmod(psphunt), doctest.testmod(psphunt.tasks)):
            self.assertEqual((failed, attempted > 0), (0, True))

    def test_the_example_goes_from_a_search_to_a_plot(self):
        example = self.start_python(SOURCE_DIR / "examples/python/plot_counts.py", "counts.png", "1e9")
        printed, errors = example.communicate(timeout=PATIENCE_SECONDS)
        # OEIS A055550, A055551, A055552 and A055553.
        self.assertEqual(printed.splitlines(), ["fermat: 5597", "euler-jacobi: 2939", "strong: 1282", "carmichael: 646"], errors)
        self.assertEqual(Path("counts.png").read_bytes()[:4], b"\x89PNG")

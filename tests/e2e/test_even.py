"""`search --even`. The engine's own tests compare it with brute force on many more bases."""

import json

from harness import ProgramTest, long_test


class Even(ProgramTest):
    def even(self, bases, *args, **options):
        return self.psphunt("search", "--even", "--bases", bases, *args, **options).stdout

    def test_base_2_is_a006935_from_its_second_term(self):
        lines = self.even(2, "--below", "1e12", "--format", "bfile", "--first-index", 2).splitlines()
        self.assertEqual(lines[:3], ["2 161038", "3 215326", "4 2568226"])
        self.assertEqual(lines[28], "30 3220041826")
        self.assertEqual(len(lines), 155)

    @long_test
    def test_base_2_has_as_many_terms_as_alekseyevs_table(self):
        self.assertEqual(len(self.even(2, "--below", "2e15").splitlines()), 1318)

    def test_several_bases_and_ranks(self):
        expected = [n for n in range(100, 50_001, 2) if all(pow(a, n, n) == a % n for a in (16, 81))]
        self.assertTrue(expected)
        for ranks in (None, 2):
            self.assertEqual(self.even("81,16", "--from", 100, "--to", 50_000, ranks=ranks).split(), list(map(str, expected)))

    def test_json_names_the_question_and_tells_the_fermat_pseudoprimes_apart(self):
        answer = json.loads(self.even(3, "--to", 300, "--test", "fermat", "--format", "json"))
        self.assertEqual((answer["test"], answer["bases"], answer["complete"]), ("even", ["3"], True))
        rows = {row["n"]: (row["factors"], row["tests"]) for row in answer["pseudoprimes"]}
        self.assertEqual(rows, {"6": (["2", "3"], []), "66": (["2", "3", "11"], []), "286": (["2", "11", "13"], ["fermat"])})

    def test_a_job_file(self):
        (self.folder / "job.toml").write_text('even = "true"\nbases = [2]\nto = 2e5\n')
        self.assertEqual(self.numbers("search", "job.toml"), [161038])

    def test_a_stopped_search_says_so(self):
        text = self.even(2, "--below", "2^64", "--time-limit", "0.1s", "--format", "bfile", expect=3)
        self.assertTrue(text.startswith("# INCOMPLETE"))

    def test_what_it_cannot_do_is_refused(self):
        search = ["search", "--even", "--bases", 2]
        self.assert_refused(*search, "--to", "2^64", naming="below 2^64")
        for option in ("--trial-limit 3", "--test strong", "--test fermat+lucas", "--factors 3", "--engine sieve"):
            self.assert_refused(*search, "--to", 100, *option.split(), naming=option.split()[0] + " does not go with --even")

    def test_shards_on_ranks_are_merged_extended_audited_and_queried(self):
        for shard in (1, 2):
            self.even(81, "--to", "1e8", "--shard", f"{shard}/2", "--store", f"{shard}.h5", ranks=2)
        self.assertEqual({who["rank"] for who in self.info("1.h5")["contributors"]}, {0, 1})
        self.psphunt("query", "1.h5", expect=3)
        self.psphunt("merge", "--store", "all.h5", "1.h5", "2.h5")
        self.even(81, "--to", "1e9", "--store", "all.h5")
        self.assertIn("The audit passed", self.psphunt("audit", "all.h5", "--sample", "100%").stdout)
        self.assertEqual(self.psphunt("query", "all.h5", "--format", "csv").stdout, self.even(81, "--to", "1e9", "--format", "csv"))
        self.assertEqual(self.psphunt("query", "all.h5", "--bases", 9).stdout, self.even("9,81", "--to", "1e9"))
        self.psphunt("report", "all.h5", "--output", "all.html")

    def test_a_store_of_even_numbers_answers_no_other_question(self):
        self.even(3, "--to", "1e6", "--store", "even.h5")
        self.psphunt("query", "even.h5", "--test", "fermat", expect=3)
        self.assert_refused("search", "--test", "fermat", "--bases", 3, "--to", "1e6", "--store", "even.h5", naming="different question")
        verdict = self.psphunt("verify", "--test", "fermat", "--bases", 3, "--to", 100, "--known", "even.h5", expect=1).stdout
        self.assertIn("91 = 7 * 13", verdict)
        self.assert_refused("verify", "--test", "even", "--bases", 3, "--to", 100, naming="'even' is not one of")

    def test_plan(self):
        plan = json.loads(self.psphunt("plan", "--even", "--bases", 2, "--below", "1e11", "--json").stdout)
        self.assertEqual((plan["engine"], plan["finds"]), ("even", len(self.even(2, "--below", "1e11").split())))

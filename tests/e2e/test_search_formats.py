"""`search --format`, which must print what `query` does."""

import json

from harness import ProgramTest


class SearchFormats(ProgramTest):
    def test_each_format_is_that_of_query_with_a_store_or_without(self):
        for number, question in enumerate(["--test fermat --bases 2", "--test fermat+fibonacci --bases 2 --factors 3"]):
            search = ["search", *question.split(), "--to", "1e5"]
            store = f"{number}.h5"
            for style in ("plain", "csv", "json", "bfile", "bfile --first-index 0"):
                listed = self.psphunt(*search, "--format", *style.split()).stdout
                self.assertIn("6601", listed)
                stored = self.psphunt(*search, "--store", store, "--format", *style.split())
                self.assertEqual(stored.stdout, listed)
                self.assertIn("there are exactly", stored.stderr)
                factors = question.split()[4:]
                queried = self.psphunt("query", store, *factors, "--format", *style.split()).stdout
                self.assertEqual(queried.replace(', "factors 3..3"', ""), listed)

    def test_a_job_file_may_hold_the_style(self):
        (self.folder / "job.toml").write_text('bases = [2]\nto = 4000\nformat = "bfile"\nfirst_index = 7\n')
        self.assertEqual(self.psphunt("search", "job.toml").stdout, "7 2047\n8 3277\n")

    def test_a_list_that_may_lack_numbers_says_so(self):
        stopped = ["--bases", "primes:9", "--to", "1e22", "--time-limit", "1ms"]
        shard = ["--bases", 2, "--to", "1e7", "--store", "b.h5", "--shard", "1/2"]
        for options in (stopped, [*stopped, "--store", "a.h5"], shard):
            self.assertIs(json.loads(self.psphunt("search", *options, "--format", "json", expect=3).stdout)["complete"], False)
        self.assertRegex(self.psphunt("search", *shard, "--format", "bfile", expect=3).stdout, r"\A(# .*\n){20,}\Z")
        self.assertIn("Shard 1/2 is finished", self.psphunt("search", *shard).stdout)

    def test_a_bad_style_is_refused_before_the_search(self):
        search = ["search", "--bases", 2, "--to", 4000, "--store", "a.h5"]
        self.assert_refused(*search, "--format", "xml", naming="plain, csv, json, bfile")
        self.assert_refused(*search, "--first-index", 0, naming="--format bfile")

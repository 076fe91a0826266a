"""No command destroys a file that it was not asked to, and unfinished work can be given up."""

import itertools
import os
import shutil

from harness import faulty
from routines import RoutineTest
from searches import PROLIFIC, SearchTest

FERMAT = ("search", "--test", "fermat", "--bases", 2)
RUNG = {"below": 2000, "bases": [2], "hash": "n & 1", "table": "table.txt"}


class Runs(SearchTest):
    def setUp(self):
        super().setUp()
        self.psphunt(*PROLIFIC, "--to", "1e8", "--store", "older.h5")
        self.extension = (*PROLIFIC, "--to", "1.001e8", "--store", self.store)

    def test_an_older_copy_in_a_stores_place_leaves_its_runs_alone(self):
        shutil.copy(self.folder / "older.h5", self.store)
        self.psphunt(*self.extension, "--time-limit", "0.001ms", expect=3)
        self.store.rename(self.folder / "newer.h5")
        shutil.copy(self.folder / "older.h5", self.store)
        self.assertIn("does not list", self.psphunt(*self.extension).stderr)
        self.assertIn("holds this work already", self.psphunt(*self.extension).stderr)
        (self.folder / "store.h5.runs").rename(self.folder / "newer.h5.runs")
        self.assertEqual(self.numbers("query", "newer.h5", "--to", "1e8"), self.numbers("query", "older.h5"))

    def test_wherever_kills_come_no_run_is_left_behind(self):
        counts = set()
        for changes in itertools.count():
            shutil.copy(self.folder / "older.h5", self.store)
            if self.psphunt(*self.extension, env=faulty(kill_after=changes), expect=None).returncode == 0:
                break
            # These come while the debris of the first is cleared away.
            for more in (1, 2):
                self.psphunt(*self.extension, env=faulty(kill_after=more), expect=None)
            self.assertNotIn("warning", self.psphunt(*self.extension).stderr)
            self.assertEqual(list(self.folder.glob("store.h5.runs/*")), [], changes)
            counts.add(self.info(self.store)["count"])
        self.assertGreater(changes, 6)
        self.assertEqual(counts, {self.info(self.store)["count"]})


class MistypedBounds(SearchTest):
    def mistype(self):
        search = self.start_search((*FERMAT[1:], "--to", "1e14", "--threads", 1))
        self.wait_until(lambda: self.info(self.store)["count"] > 6000, "finds of the mistyped search")
        search.terminate()
        self.assert_ends(search, 3)

    def test_an_extension_is_dropped_with_its_finds(self):
        expected = self.numbers(*FERMAT, "--to", "1e9")
        self.psphunt(*FERMAT, "--to", "1e8", "--store", self.store)
        for bound in (10**8, 10**9):
            self.mistype()
            meant = (*FERMAT, "--to", bound, "--store", self.store)
            if bound > 10**8:
                self.assert_refused(*meant, naming="--drop-unfinished")
            self.assert_refused("search", "--bases", 3, *meant[5:], "--drop-unfinished", naming="a different question")
            self.assertIn("dropped the unfinished search from 100000001 to", self.psphunt(*meant, "--drop-unfinished").stderr)
            self.assertEqual(self.numbers("query", self.store), [n for n in expected if n <= bound])
            self.psphunt("audit", self.store)

    def test_a_first_search_is_dropped_too(self):
        self.mistype()
        self.psphunt(*FERMAT, "--to", "1e7", "--store", self.store, "--drop-unfinished")
        self.assertEqual(self.numbers("query", self.store, "--count"), [750])

    def test_work_that_is_not_in_the_way_is_kept(self):
        self.mistype()
        above = (*FERMAT, "--store", self.store, "--drop-unfinished", "--to", "1e14+9", "--from")
        self.assert_refused(*above, "1e14+2", naming="does not adjoin")
        self.psphunt(*above, "1e14+1")
        self.assertGreater(self.info(self.store)["count"], 6000)

    def test_the_way_that_a_verdict_names_works(self):
        question = ("--bases", "2,3,5,7,11", "--store", self.store, "--to")
        self.psphunt("verify", *question, "1e20", "--time-limit", "1ms", expect=3)
        flags = self.psphunt("verify", *question, "1e10", expect=2).stderr.split("want and ")[1].split()
        self.psphunt("search", *question, "1e10", *flags)
        self.psphunt("verify", *question, "1e10")

    def test_work_that_can_go_on_is_kept(self):
        shard = (*FERMAT, "--to", "1e7", "--store", self.store, "--drop-unfinished", "--shard")
        for share in ("1/2", "2/2"):
            self.assertNotIn("dropped", self.psphunt(*shard, share).stderr)
        self.assertEqual(self.numbers("query", self.store, "--count"), [750])
        self.assert_refused(*FERMAT, "--to", 9, "--drop-unfinished", naming="needs --store")


class Outputs(RoutineTest):
    def setUp(self):
        super().setUp()
        self.write("3\n5\n", "table.txt")
        self.write("2047\n", "list.py")
        self.write({"rungs": [RUNG]})
        self.known = ("--known", "list.py", "--complete-for", "bases=2 to=3000")

    def assert_all_kept(self, *args, naming):
        before = {path: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}
        self.assert_refused(*args, naming=naming)
        self.assertEqual({path: path.read_bytes() for path in before}, before)

    def test_no_output_replaces_an_input_by_any_path(self):
        (self.folder / "link.csv").symlink_to("routine.toml")
        (self.folder / "here").symlink_to(".")
        os.link(self.folder / "table.txt", self.folder / "hard.csv")
        for path in ("routine.toml", "./table.txt", self.folder / "list.py", "link.csv", "here/list.py", "hard.csv"):
            self.assert_all_kept("verify", "routine.toml", *self.known, "--vectors", path, naming="also uses it")
        self.assert_all_kept("design", "--below", 3000, "--bases", 2, "--more", 1, *self.known, "--output", "list.py", naming="also uses it")

    def test_no_output_replaces_another(self):
        (self.folder / "link.csv").symlink_to("new.h5")
        for path in ("./new.h5", "link.csv"):
            self.assert_all_kept("verify", "--bases", 2, "--to", 99, "--store", "new.h5", "--vectors", path, naming="also uses it")
        routines = [self.write({"vectors": "v.csv", "rungs": [RUNG]}, name) for name in ("a.toml", "b.toml")]
        self.assert_all_kept("verify", *routines, naming="also uses it")

    def test_a_key_replaces_only_vectors(self):
        self.write("my thesis", "thesis.tex")
        self.write("mine too", "v.csv.saving")
        (self.folder / "link.csv").symlink_to("thesis.tex")
        for path in ("thesis.tex", "link.csv"):
            self.assert_all_kept("verify", self.write({"vectors": path, "rungs": [RUNG]}), naming="holds no test vectors")
            self.assert_all_kept("verify", self.write({"vectors": path, "bases": 2, "to": 99, "rungs": []}), naming="holds no test vectors")
        for _ in range(2):
            self.psphunt("verify", self.write({"vectors": "v.csv", "rungs": [RUNG]}))
        self.psphunt("verify", "routine.toml", "--vectors", "thesis.tex")
        self.assertEqual((self.folder / "thesis.tex").read_text(), (self.folder / "v.csv").read_text())
        self.assertEqual((self.folder / "v.csv.saving").read_text(), "mine too")

    def test_a_merge_does_not_clear_its_input_away_as_a_draft(self):
        self.psphunt(*FERMAT, "--to", 999, "--store", "a.h5.saving")
        self.assert_all_kept("merge", "--store", "a.h5", "a.h5.saving", naming="rename it first")

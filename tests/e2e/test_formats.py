"""Stores with runs, folded segments or block sums, as docs/store.md describes them; and those of format 1."""

import re
import shutil
import zlib

import h5py
import numpy as np
from harness import SOURCE_DIR
from searches import PROLIFIC, SearchTest
from stores import forged, replace_column


class FormatTest(SearchTest):
    def assert_documented(self, store):
        names = set()
        with h5py.File(store, "r") as file:
            file.visit(lambda path: names.add(path.split("/")[-1]))
        quoted = " ".join(re.findall("`(.*?)`", (SOURCE_DIR / "docs/store.md").read_text("utf-8")))
        self.assertEqual(names - set(re.findall(r"\w+", quoted)), set())


class Format2(FormatTest):
    def test_a_large_store_has_runs_only_while_a_search_is_unfinished(self):
        runs = self.folder / "store.h5.runs"
        self.psphunt(*PROLIFIC, "--to", "1e8", "--store", self.store)
        found = self.numbers("query", self.store)
        extension = (*PROLIFIC, "--to", "1.1e8", "--store", self.store, "--tuning", "intervals=20")
        self.psphunt(*extension, "--time-limit", "0.001ms", expect=3)
        self.assertEqual(self.numbers("query", self.store, "--to", "1e8"), found)
        self.assert_documented(self.store)
        with h5py.File(self.store, "r") as file:
            self.assertEqual((file.attrs["complete"], file.attrs["count"]), (0, self.info(self.store)["count"]))
            ((name, seal),) = zip(file["runs/name"], file["runs/seal"])
        self.assertTrue((runs / name.decode()).read_bytes().endswith(seal))

        shutil.copy(self.store, self.folder / "alone.h5")
        self.assertIn("alone.h5.runs", self.psphunt("info", "alone.h5", expect=4).stderr)
        self.psphunt("merge", "--store", "alone2.h5", self.store, expect=3)
        self.assertEqual(self.numbers("query", "alone2.h5", "--to", "1e8"), found)

        self.psphunt(*extension, "--shard", "1/2")
        self.assertFalse(runs.exists())
        self.psphunt(*extension)
        self.assertFalse(runs.exists())
        found += self.numbers(*PROLIFIC, "--from", "1e8+1", "--to", "1.1e8")
        self.assertEqual(self.numbers("query", self.store), found)
        self.psphunt("audit", self.store, "--sample", "5%")

    def test_a_file_above_a_mebibyte_has_block_sums(self):
        self.psphunt("search", "--bases", 2, "--to", 4000, "--store", self.store)
        with forged(self.store) as file:
            file.attrs["title"] = np.bytes_("x" * 2**20)
        self.psphunt("merge", "--store", "large.h5", self.store)
        data = (self.folder / "large.h5").read_bytes()
        self.assertEqual(data[-16:], b"\npsphunt%08x" % zlib.crc32(data[:-16]))
        length = int(data[-32:-16], 16)
        sums = (zlib.crc32(data[: min(end, length)]) for end in range(2**15, length + 2**15, 2**15))
        self.assertEqual(data[length:-32], b"".join(b"%08x" % crc for crc in sums) + b"\nblocks ")

    def test_many_extensions_are_folded_and_still_audited(self):
        search = ("search", "--bases", "2,3", "--engine", "construct", "--to")
        for step in range(1, 7):
            self.psphunt(*search, f"{step}e7", "--store", self.store)
        with h5py.File(self.store, "r") as file:
            self.assertEqual((len(file["segments"]), len(file["folded/from"])), (0, 6))
        self.assert_documented(self.store)
        self.assertEqual(len(self.info(self.store)["segments"]), 6)
        self.assertEqual(self.numbers("query", self.store), self.numbers(*search, "6e7"))
        self.psphunt("audit", self.store, "--sample", "100%")


class Format1(FormatTest):
    # The fixture is its shard 1/2, by commit e29168cb18a4.
    SEARCH = ("--bases", "2,3,5", "--to", "1e12", "--engine", "construct", "--tuning", "units=12")

    def setUp(self):
        super().setUp()
        shutil.copy(SOURCE_DIR / "tests/store/format_1_unfinished.h5", self.store)

    def test_an_unfinished_store_resumes(self):
        self.assertEqual(self.info(self.store)["format_version"], 1)
        self.psphunt("search", *self.SEARCH, "--store", self.store)
        self.assertEqual(self.info(self.store)["format_version"], 2)
        self.assert_undisturbed(self.store, self.SEARCH)

    def test_all_of_its_tables_are_read_and_kept(self):
        found = self.numbers("query", self.store, expect=3)
        with forged(self.store) as file:
            table, more = file["pseudoprimes"], file.create_group("pseudoprimes_1")
            split = table["factor_start"][10]
            for name, end in (("n", 10), ("passed", 10), ("factors", split)):
                more[name] = table[name][:end]
                replace_column(table, name, table[name][end:])
            more["factor_start"] = table["factor_start"][:11]
            replace_column(table, "factor_start", table["factor_start"][10:] - split)
        self.assertEqual(self.numbers("query", self.store, expect=3), found)
        self.psphunt("search", *self.SEARCH, "--store", self.store)
        self.assert_undisturbed(self.store, self.SEARCH)

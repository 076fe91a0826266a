import h5py
from harness import ProgramTest


class Audit(ProgramTest):
    def search(self, *args, store="a.h5", to="1e9"):
        self.psphunt("search", "--bases", "2,3", "--to", to, "--engine", "construct", "--store", store, *args)

    def test_a_sound_store_passes_bare_and_on_ranks(self):
        self.search("--tuning", "units=20")
        for ranks in (None, 2):
            text = self.psphunt("audit", "a.h5", "--sample", "100%", ranks=ranks).stdout
            self.assertRegex(text, r"(?s)Checked:.*3401 pivots.*portable kernel.*Assumed:.*The audit passed")

    def test_an_extended_store_passes(self):
        self.search(to="1e6")
        self.search()
        self.psphunt("audit", "a.h5", "--sample", "100%")

    def test_shards_are_incomplete_until_merged(self):
        for index in (1, 2):
            self.search("--tuning", "units=20", "--shard", f"{index}/2", store=f"{index}.h5")
        self.assertIn("incomplete", self.psphunt("audit", "1.h5", "--sample", "100%", expect=3).stdout)
        self.psphunt("merge", "--store", "a.h5", "1.h5", "2.h5")
        self.psphunt("audit", "a.h5", "--sample", "100%")

    def test_overlapping_ranges_pass_once_merged(self):
        self.search(store="low.h5", to="1e8")
        self.search("--from", "1e7", store="high.h5")
        self.psphunt("merge", "--store", "a.h5", "low.h5", "high.h5")
        self.psphunt("audit", "a.h5", "--sample", "100%")

    def test_a_unit_dropped_with_h5py_is_a_fault(self):
        self.search("--tuning", "units=20")
        with h5py.File(self.folder / "a.h5", "r+") as store:
            units = store["segments/0/units"]
            for name in list(units):
                column = units.pop(name)[...]
                units.create_dataset(name, data=column[:-1])
        self.assertIn("The audit failed", self.psphunt("audit", "a.h5", expect=1).stdout)

    def test_bad_input(self):
        self.search(to="1e4")
        for sample in ("1", "101%", "-1%", "half%"):
            self.assert_refused("audit", "a.h5", f"--sample={sample}", naming="--sample")
        self.assert_refused("audit", "absent.h5", naming="absent.h5")

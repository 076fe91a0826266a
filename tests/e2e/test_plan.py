import json

from harness import SOURCE_DIR, ProgramTest, long_test


class Plan(ProgramTest):
    def plan(self, *args):
        return json.loads(self.psphunt("plan", *args, "--json").stdout)

    def test_it_times_samples_and_writes_nothing(self):
        for engine, bound in (("construct", "1e15"), ("sieve", "1e9")):
            plan = self.plan("--bases", "primes:5", "--to", bound, "--engine", engine, "--store", "a.h5")
            self.assertEqual(plan["engine"], engine)
            for key in ("core_seconds", "memory_bytes", "samples"):
                self.assertGreater(plan[key], 0)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_shard_has_its_share_of_the_units(self):
        job = ["--bases", 2, "--to", "1e6", "--engine", "sieve", "--tuning", "intervals=12"]
        self.assertEqual(self.plan(*job, "--shard", "2/4")["units"], "3")

    def test_it_suggests_slurm_resources(self):
        self.assertRegex(self.psphunt("plan", "--bases", 2, "--to", "1e6").stdout, r"sbatch --nodes=1 .*--mem=.*--time=")

    @long_test
    def test_jobs_beyond_any_machine_get_an_answer(self):
        year = 365 * 86400
        self.assertGreater(self.plan(SOURCE_DIR / "config/psi14.toml")["core_seconds"], 3600)
        for engine in ("construct", "sieve"):
            self.assertGreater(self.plan("--bases", 2, "--below", "2^128", "--engine", engine)["core_seconds"], year)

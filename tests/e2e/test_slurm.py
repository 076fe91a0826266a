"""The scripts in jobs/, unedited, on a real Slurm."""

import re
import time

from harness import PSPHUNT, SOURCE_DIR, long_test
from searches import ENDLESS, SearchTest, contributors, finished_units, job_file_text
from slurm import Slurm

JOBS = SOURCE_DIR / "jobs"

# Some seconds of work, so that a signal sent after the first save finds it running.
QUESTION = ("--test", "fermat", "--bases", "2", "--to", "5e9")
SEARCH = (*QUESTION, "--engine", "sieve")


class SlurmJobs(SearchTest):
    def setUp(self):
        super().setUp()
        self.slurm = Slurm(self)
        self.store = self.folder / "my job.h5"

    def write_job(self, search):
        (self.folder / "my job.toml").write_text(job_file_text(search) + "threads = 1\n")
        return "my job.toml"

    def submit(self, search, *options):
        return self.slurm.output("sbatch", "--parsable", *options, JOBS / "search.sbatch", self.write_job(search))

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.folder.glob("slurm-*.out")))

    def diagnosis(self):
        return self.logs() + "".join(path.read_text() for path in sorted(self.folder.glob("slurm/*.log")))

    def wait_for_state(self, job_id, wanted, restarts=0):
        def reached():
            time.sleep(0.3)
            job = self.slurm.job(job_id)
            self.assertIn(job["JobState"], ("PENDING", "RUNNING", "COMPLETING", wanted), self.diagnosis())
            return job["JobState"] == wanted and int(job["Restarts"]) == restarts

        self.wait_until(reached, f"job {job_id} to be {wanted}")

    def warn_of_the_limit(self, job_id, store):
        self.wait_until(store.exists, "the first save")
        self.slurm.output("scancel", "--batch", "--signal=USR1", job_id)

    def restart_at_once(self, job_id):
        self.wait_for_state(job_id, "PENDING", restarts=1)
        self.assertIn("stopped by SIGUSR1", self.logs())
        # A node refuses a job whose credential dates from the second in which the last one was revoked.
        self.slurm.output("scontrol", "update", f"jobid={job_id}", "StartTime=now+3")

    def assert_answered(self):
        self.assertEqual(self.numbers("query", self.store), self.numbers("search", *QUESTION, "--engine", "construct"))

    def test_a_job_on_two_nodes_saves_requeues_itself_and_finishes(self):
        job_id = self.submit(SEARCH)
        self.warn_of_the_limit(job_id, self.store)
        self.restart_at_once(job_id)
        self.wait_for_state(job_id, "COMPLETED", restarts=1)
        self.assert_answered()
        self.assertEqual(set(contributors(self.store, "host")), {b"node1", b"node2"})

    def test_an_array_of_shards_is_merged_once_all_are_done(self):
        answer = self.slurm.output(JOBS / "submit-shards", self.write_job(SEARCH), 2, "--partition=main")
        array, merge = re.findall(r"job (\d+)", answer)
        self.warn_of_the_limit(f"{array}_1", self.folder / "my job.shards/1-of-2.h5")
        self.restart_at_once(f"{array}_1")
        self.wait_for_state(merge, "COMPLETED")
        self.assert_answered()

    def test_a_cancelled_or_bad_job_is_not_requeued(self):
        job_id = self.submit(ENDLESS)
        self.wait_until(self.store.exists, "the first save")
        self.slurm.output("scancel", job_id)
        self.wait_for_state(job_id, "CANCELLED")
        self.wait_for_state(self.submit(("--bases", "1", "--to", "9")), "FAILED")
        self.assertEqual(self.logs().count("at least 2"), 1)

    def test_srun_needs_pmix_and_says_so(self):
        search = ("--nodes=2", PSPHUNT, "search", "--bases", 2, "--to", 4000)
        self.assertEqual(self.slurm.output("srun", "--mpi=pmix", *search), "2047\n3277")
        unlinked = self.slurm.run("srun", "--mpi=none", *search)
        self.assertEqual((unlinked.returncode, unlinked.stdout, unlinked.stderr.count("--mpi=pmix")), (2, "", 1))

    @long_test
    def test_the_real_time_limit_requeues_the_job(self):
        job_id = self.submit(ENDLESS, "--time=3", "--nodes=1")
        self.restart_at_once(job_id)
        saved = finished_units(self.store)
        self.assertGreater(saved, 0)
        self.wait_for_units(saved)

"""Stores on file systems whose locks are local or absent, and whose reads fail."""

import errno
import itertools
import os
import resource
import signal

from harness import faulty
from searches import ENDLESS, SearchTest, finished_units

SMALL = ("search", "--bases", 2, "--to", 4000)
ENOTSUPP = 524  # the kernel's own code, which some file systems let out


class Locks(SearchTest):
    def test_a_file_of_the_users_with_the_locks_name_is_kept(self):
        (self.folder / "store.h5.lock").write_text("mine")
        self.psphunt(*SMALL, "--store", self.store)
        self.assertEqual((self.folder / "store.h5.lock").read_text(), "mine")

    def test_where_all_locks_are_local_a_writer_stops_rather_than_undo_anothers_work(self):
        local = faulty(fcntl=0)
        first = self.start_search(ENDLESS, "--threads", 1, env=local)
        self.wait_for_units()
        first.send_signal(signal.SIGSTOP)
        self.addCleanup(first.send_signal, signal.SIGCONT)
        os.waitpid(first.pid, os.WUNTRACED)
        before = finished_units(self.store)
        second = self.start("search", *ENDLESS, "--store", self.store, "--threads", 1, env=local)
        self.wait_for_units(before)
        second.terminate()
        self.assert_ends(second, 3)
        saved = self.store.read_bytes()

        first.send_signal(signal.SIGCONT)
        self.assertIn("another psphunt is writing it too", self.assert_ends(first, 4))
        self.assertTrue(self.store.read_bytes() == saved)
        self.assertEqual(list(self.folder.iterdir()), [self.store])

    def test_without_locks_it_works_with_a_warning(self):
        for error in (ENOTSUPP, errno.ENOLCK, errno.ENOSYS):
            for command in ((*SMALL, "--store", "a.h5"), ("merge", "--store", "b.h5", "a.h5")):
                done = self.psphunt(*command, env=faulty(fcntl=error))
                self.assertEqual(done.stderr.count("warning: the file system cannot lock"), 1)
            self.assertEqual(self.numbers("query", "b.h5"), [2047, 3277])
            self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.h5", "b.h5"])
            for store in self.folder.iterdir():
                store.unlink()


class FailedReads(SearchTest):
    def setUp(self):
        super().setUp()
        self.psphunt(*SMALL, "--store", self.store)

    def runs_with_each_read_failing(self, error, *command):
        """Runs the command on the same store with its first read failing, then its second, and so on."""
        mark, saved = self.folder / "read-failed", self.store.read_bytes()
        for after in itertools.count():
            self.store.write_bytes(saved)
            done = self.psphunt(*command, env=faulty(read=error, read_after=after), expect=None)
            if not mark.exists():
                self.assertGreater(after, 2, "the faults do not reach the reads of HDF5")
                return
            mark.unlink()
            yield done

    def test_a_stale_handle_is_retried_wherever_it_shows(self):
        for done in self.runs_with_each_read_failing(errno.ESTALE, "query", self.store):
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "2047\n3277\n", ""))

    def test_a_handle_that_stays_stale_is_named(self):
        done = self.psphunt("query", self.store, env=faulty(read=errno.ESTALE, read_count=1000), expect=4)
        self.assertRegex(done.stderr, r"\Apsphunt: \S*store.h5: cannot read the store: Stale file handle\n\Z")

    def test_a_failure_of_the_system_is_named_and_not_called_damage(self):
        for error, words in ((errno.EIO, "Input/output error"), (errno.ENOMEM, "memory")):
            for done in self.runs_with_each_read_failing(error, "query", self.store):
                self.assertEqual(done.returncode, 4)
                self.assertIn(words, done.stderr)
                self.assertNotIn("damaged", done.stderr)

    def test_too_many_open_files_are_named(self):
        # Beside the three standard streams there is room for the first opening of the store, but not for HDF5's.
        done = self.psphunt(
            "query", self.store, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (4, 4)), expect=4
        )
        self.assertRegex(done.stderr, r"store.h5: cannot read the store: Too many open files\n\Z")

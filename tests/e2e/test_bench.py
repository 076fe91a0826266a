"""How the benchmarks measure a program."""

import shutil
import sys
import unittest

from harness import SOURCE_DIR

sys.path.append(str(SOURCE_DIR / "bench"))
import measure


@unittest.skipUnless(shutil.which("time"), "GNU time is not installed")
class Measure(unittest.TestCase):
    def test_the_peak_memory_is_the_programs_own(self):
        held_here = b"x" * 200 * 2**20
        done = measure.run(sys.executable, "-c", "print(len(b'x' * 50 * 2**20))")
        self.assertEqual(done.numbers(), [50 * 2**20])
        self.assertGreater(done.megabytes, 50)
        self.assertLess(done.megabytes, len(held_here) / 2**20)

"""One binary on older CPUs, as qemu emulates them."""

import platform
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PSPHUNT, ProgramTest

KERNELS = {"Nehalem": "portable", "Haswell": "avx2"}


@unittest.skipUnless(platform.machine() == "x86_64" and shutil.which("qemu-x86_64"), "needs qemu-x86_64")
class CpuDispatchTest(ProgramTest):
    def emulate(self, cpu, *command):
        done = subprocess.run(
            ["qemu-x86_64", "-cpu", cpu, *command], cwd=self.folder, capture_output=True, encoding="utf-8", check=False
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_arithmetic_is_right(self):
        for cpu in KERNELS:
            self.assertIn("[  PASSED  ]", self.emulate(cpu, Path(PSPHUNT).parent / "tests/arith_tests"))

    def test_each_cpu_takes_its_kernel_and_finds_the_same(self):
        for engine in ("construct", "sieve"):
            search = ("search", "--engine", engine, "--bases", "2,3", "--to", "3e7")
            expected = self.numbers(*search)
            self.assertEqual(expected[0], 1373653)
            for cpu, kernel in KERNELS.items():
                store = f"{engine}-{cpu}.h5"
                self.emulate(cpu, PSPHUNT, *search, "--store", store)
                self.assertEqual(self.numbers("query", store), expected)
                self.assertIn(kernel, self.psphunt("info", store).stdout)
                # The portable kernel replays the work on this CPU, which must cut and route it alike.
                self.psphunt("audit", store, "--sample", "100%")

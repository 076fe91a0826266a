"""scripts/run on a machine where it can install nothing."""

import shutil
import subprocess

from harness import SOURCE_DIR, ProgramTest


class ScriptsTest(ProgramTest):
    def run_with_only(self, *programs):
        """Runs a copy of the script, with a path that holds no package manager."""
        shutil.copytree(SOURCE_DIR / "scripts", self.folder / "scripts")
        (self.folder / "bin").mkdir()
        for program in ("dirname", "nproc", *programs):
            (self.folder / "bin" / program).symlink_to(shutil.which(program))
        command, bare = [self.folder / "scripts/run"], {"PATH": str(self.folder / "bin")}
        return subprocess.run(command, env=bare, capture_output=True, encoding="utf-8", check=False)

    def test_it_names_the_missing_programs(self):
        done = self.run_with_only("mpirun")
        self.assertEqual((done.returncode, done.stdout), (4, ""))
        missing = [line.split()[-1] for line in done.stderr.splitlines() if "missing: the program" in line]
        self.assertEqual(missing, ["cmake", "c++", "make"])
        self.assertIn("libflint-dev", done.stderr)

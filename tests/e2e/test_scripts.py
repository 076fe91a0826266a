"""scripts/run, in copies that need no real build."""

import shutil
import subprocess

from harness import SOURCE_DIR, ProgramTest

# The real rules of installation, for programs that take a moment to compile.
SMALL_PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(psphunt VERSION 1.0.0 LANGUAGES CXX)
add_executable(psphunt main.cpp)
add_library(psphunt_library SHARED main.cpp)
add_library(psphunt_cli INTERFACE)
include(cmake/Install.cmake)
"""
WRITES_THE_MANUAL = """
#include <fstream>
int main() { std::ofstream("psphunt.1"), std::ofstream("psphunt.bash"); }
"""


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

    def test_it_builds_all_that_is_installed(self):
        for name in ("scripts", "cmake", "packaging", "include", "config", "jobs", "results", "docs", "examples"):
            shutil.copytree(SOURCE_DIR / name, self.folder / name)
        for name in ("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "CITATION.cff", "LICENSE"):
            shutil.copy(SOURCE_DIR / name, self.folder)
        (self.folder / "CMakeLists.txt").write_text(SMALL_PROJECT)
        (self.folder / "main.cpp").write_text("int main() {}")
        (self.folder / "packaging/describe_commands.cpp").write_text(WRITES_THE_MANUAL)
        for command in (["scripts/run", "--version"], ["cmake", "--install", "build", "--prefix", "prefix"]):
            done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", check=False)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertTrue((self.folder / "prefix/share/man/man1/psphunt.1").exists())

    def test_cmake_refuses_an_hdf5_without_the_control_of_locks(self):
        (self.folder / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.22)\nproject(a C CXX)\ninclude({SOURCE_DIR}/cmake/Dependencies.cmake)\n"
        )
        for version, is_refused in {"1.10.8": False, "1.12.0": True, "1.12.1": False}.items():
            (self.folder / "FindHDF5.cmake").write_text(f"set(HDF5_FOUND ON)\nset(HDF5_VERSION {version})\n")
            command = ["cmake", "-B", "build", f"-DCMAKE_MODULE_PATH={self.folder}"]
            done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", check=False)
            self.assertEqual("missing: HDF5" in done.stderr, is_refused, done.stderr)

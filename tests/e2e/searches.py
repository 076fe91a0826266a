"""Standard searches for the tests that interrupt them, and ways to look at a run from outside."""

import contextlib
import functools
import subprocess
import tempfile
from pathlib import Path

import h5py
from harness import PATIENCE_SECONDS, PSPHUNT, ProgramTest

# About a second of CPU time, in a hundred units, with thousands of finds.
MEDIUM = ("--test", "fermat", "--bases", "2", "--to", "2e9", "--engine", "sieve", "--tuning", "intervals=100")
# Neither ends while a test runs. The first finishes units all the time, and the second never one.
ENDLESS = ("--bases", "2", "--to", "1e14", "--engine", "sieve", "--tuning", "intervals=16000000")
ONE_LONG_UNIT = ("--bases", "2", "--to", "1e15", "--engine", "sieve", "--tuning", "intervals=2,parts=1")
# Every divisor of the base less one is a find, and so are many multiples of them: 66,554 up to 10^8.
PROLIFIC = ("search", "--test", "fermat", "--bases", 18401055938125660801, "--engine", "sieve")

EVIDENCE = ("id", "first", "last", "part", "pivots", "order_digest", "work_digest", "finds")


def contents(store):
    """All of a finished store that no interruption may change: its records, and the evidence of each unit."""
    with h5py.File(store, "r") as file:
        records = {name: column[:].tolist() for name, column in file["pseudoprimes"].items()}
        units = [[segment["units"][name][:].tolist() for name in EVIDENCE] for segment in file["segments"].values()]
        return {"complete": int(file.attrs["complete"]), "records": records, "units": units}


@functools.cache
def undisturbed(search):
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder) / "undisturbed.h5"
        subprocess.run([PSPHUNT, "search", *search, "--store", store], check=True, capture_output=True)
        return contents(store)


def finished_units(store):
    if not store.exists():
        return 0
    # Through one open file, since a save may replace the store between two looks at its name.
    with store.open("rb") as opened, h5py.File(opened, "r") as file:
        return sum(len(segment["units/id"]) for segment in file["segments"].values())


def contributors(store, column):
    """A column of the contributors' table, for each finished unit of the first segment."""
    with h5py.File(store, "r") as file:
        values = file["contributors"][column][:].tolist()
        return [values[index] for index in file["segments/0/units/contributor"][:]]


def ranks_of(mpirun):
    """The process ids of the ranks that this mpirun has started so far, by rank."""
    ranks = {}
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if int((process / "stat").read_text().rpartition(")")[2].split()[1]) != mpirun.pid:
                continue
            for variable in (process / "environ").read_bytes().split(b"\0"):
                name, _, value = variable.partition(b"=")
                if name == b"OMPI_COMM_WORLD_RANK":
                    ranks[int(value)] = int(process.name)
    return ranks


def job_file_text(search):
    return "".join(f'{flag.removeprefix("--")} = "{value}"\n' for flag, value in zip(search[::2], search[1::2]))


class SearchTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.store = self.folder / "store.h5"

    def start_search(self, search, *more, **options):
        """Returns once the store exists, and so once the search heeds signals."""
        process = self.start("search", *search, "--store", self.store, *more, **options)
        self.wait_until(lambda: self.store.exists() or process.poll() is not None, "the first save")
        return process

    def wait_for_units(self, more_than=0):
        self.wait_until(lambda: finished_units(self.store) > more_than, "a save with more units")

    def assert_ends(self, process, code):
        """Gives its standard error."""
        errors = process.communicate(timeout=PATIENCE_SECONDS)[1]
        self.assertEqual(process.returncode, code, errors)
        return errors

    def assert_undisturbed(self, store, search=MEDIUM):
        self.assertTrue(contents(store) == undisturbed(search), "the store differs from an undisturbed run's")

import shutil
import signal
import subprocess
import tomllib

from routines import RoutineTest, least_factors

C_MAIN = """#include <inttypes.h>
#include <stdio.h>
#include "is_prime.c"
int main(void) {
    for (uint64_t n; scanf("%" SCNu64, &n) == 1;) printf("%d", is_prime(n));
}
"""
RUST_MAIN = """include!("is_prime.rs");
fn main() {
    for line in std::io::stdin().lines() {
        print!("{}", is_prime(line.unwrap().parse().unwrap()) as u8);
    }
}
"""
REQUESTS = ["--below 2^31 --bases 2 --table 16 --trial-limit 7", "--below 2^20 --table 9", "--below 2^26 --more 3"]
# It is hard enough to need the longer form of the hash.
WITH_SEEDS = "--below 2^36 --bases 2 --table 32 --trial-limit 7"


class Design(RoutineTest):
    truths = {}  # by request, for all three languages

    def design(self, request, *more, output="routine.toml", **options):
        self.psphunt("design", *request.split(), *more, "--output", output, **options)
        return (self.folder / output).read_text()

    def test_each_kind_has_the_size_asked_for_and_is_right(self):
        table, alone, more, single = (tomllib.loads(self.design(request))["rung"][0] for request in [*REQUESTS, "--below 5000 --more 1"])
        self.assertEqual([table["bases"], len(table["table"]), "bases" in alone, len(alone["table"])], [[2], 16, False, 9])
        self.assertLess(max(table["table"] + alone["table"]), 2**16)
        self.assertLessEqual(len(more["bases"]), 3)
        self.assertEqual(len(single["bases"]), 1)
        self.design(REQUESTS[1])
        self.psphunt("verify", "routine.toml", "--engine", "sieve")

    def test_the_seed_alone_decides(self):
        for request in ("--below 2^32 --bases 2 --table 20", REQUESTS[2]):
            first = self.design(request, "--threads", 1)
            self.assertEqual(self.design(request, "--threads", 2, ranks=2), first)
        self.assertNotEqual(tomllib.loads(self.design(REQUESTS[0], "--seed", 2))["rung"], tomllib.loads(self.design(REQUESTS[0]))["rung"])

    def test_a_known_store_gives_the_same_design(self):
        self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "2^31", "--store", "two.h5")
        done = self.psphunt("design", *REQUESTS[0].split(), "--known", "two.h5", "--output", "known.toml")
        self.assertIn("filtering two.h5", done.stdout)
        self.assertEqual((self.folder / "known.toml").read_text(), self.design(REQUESTS[0]))

    def test_a_design_from_a_plain_list_says_what_it_rests_on(self):
        self.write(self.psphunt("search", "--bases", 2, "--to", "1e6").stdout, "list.txt")
        request = "--below 1e6 --bases 2 --more 1"
        self.assertIn("psphunt has verified it", self.design(request, output="is_prime.c"))
        for output in ("routine.toml", "is_prime.c", "is_prime.rs", "is_prime.py"):
            text = self.design(request, "--known", "list.txt", "--complete-for", "bases=2 to=1e6", output=output)
            self.assertIn("right only if the list that it was designed from is complete", text)
            self.assertNotIn("verified", text)

    def test_nothing_is_written_without_a_success(self):
        hopeless = ["design", "--below", "2^32", "--bases", 2, "--table", 2, "--output", "routine.toml"]
        self.assertIn("no routine was found", self.psphunt(*hopeless, "--time-limit", "0.5s", expect=1).stderr)
        self.psphunt("design", "--below", "2^32", "--more", 1, "--output", "routine.toml", expect=1)
        process = self.start(*hopeless)
        next(line for line in process.stderr if "to be exposed" in line)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 3)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_bad_requests(self):
        for request, cause in {
            "--below 2^32 --output a.toml": "--more K or --table N",
            "--more 2 --output a.toml": "a bound",
            "--below 2^65 --more 2 --output a.toml": "up to 2^64",
            "--below 2^32 --table 0 --output a.toml": "--table must be from 1",
            "--below 2^32 --more 2 --output a.java": ".rs or .py",
            "--below 2^32 --more 2 --output absent/a.c": "cannot write",
        }.items():
            self.assert_refused("design", *request.split(), naming=cause)

    def check_code(self, suffix, answers_to):
        for request in (WITH_SEEDS, *REQUESTS[1:]):
            truth = self.truths.setdefault(request, {})
            if not truth:
                self.assertEqual("seeds" in self.design(request), request == WITH_SEEDS)
                truth.update({n: prime for n, (prime, _) in self.vectors("routine.toml").items() if n < 2**64})
                truth.update({n: n > 1 and least == n for n, least in enumerate(least_factors(70000))})
            self.design(request, output=f"is_prime.{suffix}")
            answers = answers_to(list(truth))
            self.assertEqual([n for n, answer in zip(truth, answers, strict=True) if answer != truth[n]], [], request)

    def compiled_answers(self, main_file, main, command):
        def answers_to(numbers):
            self.write(main, main_file)
            subprocess.run([*command, main_file, "-o", "main"], cwd=self.folder, check=True)
            done = subprocess.run([self.folder / "main"], input="\n".join(map(str, numbers)), capture_output=True, text=True, check=True)
            return [digit == "1" for digit in done.stdout]

        return answers_to

    def test_the_c_passes_the_vectors(self):
        self.check_code("c", self.compiled_answers("main.c", C_MAIN, ["cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]))

    def test_the_rust_passes_the_vectors(self):
        if shutil.which("rustc") is None:
            self.skipTest("there is no rustc")
        self.check_code("rs", self.compiled_answers("main.rs", RUST_MAIN, ["rustc", "-D", "warnings"]))

    def test_the_python_passes_the_vectors(self):
        def answers_to(numbers):
            names = {}
            exec((self.folder / "is_prime.py").read_text(), names)
            self.assertRaises(ValueError, names["is_prime"], 2**64 + 13)
            return map(names["is_prime"], numbers)

        self.check_code("py", answers_to)

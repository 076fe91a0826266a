"""`craft`, against the definitions of the tests in plain Python."""

import json
import math
import random
import signal

from harness import ProgramTest, numbers_in
from routines import least_factors
from textbook import composites_to, jacobi, passes

PRIMES = [p for p in range(2, 400) if all(p % q for q in range(2, p))]


def lucas_terms(p, q, index, n):
    """U and V, from the power of x mod x^2 - Px + Q."""
    u, w = 0, 1
    for bit in bin(index)[2:]:
        u, w = (u * u * p + 2 * u * w) % n, (w * w - u * u * q) % n
        if bit == "1":
            u, w = (u * p + w) % n, -u * q % n
    return u, (u * p + 2 * w) % n


def passes_lucas(test, p, q, n):
    symbol = jacobi(p * p - 4 * q, n)
    twos = ((n - symbol) & -(n - symbol)).bit_length() - 1
    chain = [lucas_terms(p, q, (n - symbol) >> (twos - i), n) for i in range(twos + 1)]
    (first_u, first_v), (last_u, last_v) = chain[0], chain[-1]
    vanishes_early = any(v == 0 for _, v in chain[:-2])
    return math.gcd(n, q) == 1 and symbol != 0 and {
        "lucas": last_u == 0,
        "strong-lucas": first_u == 0 or any(v == 0 for _, v in chain[:-1]),
        "extra-strong-lucas": (first_u == 0 and first_v in (2, n - 2)) or vanishes_early,
        "almost-extra-strong-lucas": first_v in (2, n - 2) or vanishes_early,
        "frobenius": last_u == 0 and (last_v - 2 * (1 if symbol == 1 else q)) % n == 0,
    }[test]


class Craft(ProgramTest):
    def crafted(self, *args, bits=None, count=1, **options):
        """The factors of each number, which must be as many and as long as was asked."""
        length = ["--bits", bits] if bits else []
        listing = json.loads(self.psphunt("craft", *args, *length, "--count", count, "--format", "json", **options).stdout)
        numbers = {int(row["n"]): [int(factor) for factor in row["factors"]] for row in listing["pseudoprimes"]}
        self.assertEqual([len(numbers), listing["count"], list(numbers)], [count, count, sorted(numbers)])
        for n, factors in numbers.items():
            self.assertEqual([math.prod(factors), n.bit_length()], [n, bits or n.bit_length()])
            self.assertGreater(len(factors), 1)
            self.assertTrue(all(p in PRIMES or passes("strong", p, base) for p in factors for base in PRIMES[:13]), factors)
        return numbers

    def test_any_bases_at_any_length(self):
        rng = random.Random(1)
        for case in range(40):
            test = ["strong", "fermat", "euler", "euler-jacobi", "strong"][case % 5]
            bases = sorted({rng.choice([rng.randrange(2, 30), rng.randrange(2, 2**64), rng.randrange(2, 9) ** 4]) for _ in range(1 + case % 6)})
            with self.subTest(test=test, bases=bases):
                for n in self.crafted("--test", test, "--bases", ",".join(map(str, bases)), bits=rng.randrange(110, 330), count=5):
                    self.assertTrue(all(passes(test, n, base) for base in bases), n)

    def test_many_bases(self):
        for primes, bits in ((12, 104), (20, 200), (46, 700), (46, 1024)):
            for n in self.crafted("--bases", f"primes:{primes}", bits=bits, count=2):
                self.assertTrue(all(passes("strong", n, base) for base in PRIMES[:primes]), n)

    def test_thousands_of_numbers_are_all_different(self):
        for n in self.crafted("--bases", "2,3", bits=64, count=3000):
            self.assertTrue(passes("strong", n, 2) and passes("strong", n, 3), n)

    def test_without_a_length_they_are_small(self):
        self.assertEqual(self.numbers("craft", "--bases", 2, "--count", 3), [2047, 3277, 4033])
        (n,) = self.crafted("--bases", "primes:15")
        self.assertTrue(n < 10**36 and all(passes("strong", n, base) for base in PRIMES[:15]), n)

    def test_a_short_length_gives_all_that_there_are(self):
        of_14_bits = [n for n in composites_to(2**14) if n >= 2**13 and n % 2 == 1 and passes("strong", n, 2)]
        done = self.psphunt("craft", "--bases", 2, "--bits", 14, "--count", 50, expect=1)
        self.assertEqual(numbers_in(done.stdout), of_14_bits)
        self.assertIn("no others have 14 bits", done.stderr)

    def test_carmichael_numbers(self):
        for bits in (10, 40, 300):
            for n, factors in self.crafted("--test", "carmichael", bits=bits).items():
                self.assertTrue(len(set(factors)) == len(factors) and all((n - 1) % (p - 1) == 0 for p in factors), n)

    def test_a_quarter_of_the_bases_lie(self):
        for n, (p, q) in self.crafted("--quarter", count=2).items():
            self.assertEqual(4 * sum(passes("strong", n, base) for base in range(1, n)), (p - 1) * (q - 1))
        ((p, q),) = self.crafted("--quarter", bits=512).values()
        self.assertEqual([q, p % 4], [2 * p - 1, 3])

    def test_the_sieve_loses_no_member_of_a_family(self):
        least = least_factors(6_000_000)
        pairs = (p * (2 * p - 1) for p in range(3, 3_000_000, 4) if least[p] == p and least[2 * p - 1] == 2 * p - 1)
        of_44_bits = [n for n in pairs if n.bit_length() == 44]
        self.assertGreater(len(of_44_bits), 2000)
        self.assertEqual(self.numbers("craft", "--quarter", "--bits", 44, "--count", 10**4, expect=1), of_44_bits)

    def test_each_lucas_test_under_its_rules(self):
        for test, rule, p, q in [
            *((test, "selfridge", 1, -1) for test in ("lucas", "strong-lucas", "frobenius")),
            *((test, rule, 3, 1) for test in ("extra-strong-lucas", "almost-extra-strong-lucas") for rule in ("baillie", "odd-p")),
        ]:
            for n in self.crafted("--test", test, "--lucas", rule, bits=200, count=3):
                # So the rule takes its first parameters.
                self.assertEqual(jacobi(5, n), -1)
                self.assertTrue(passes_lucas(test, p, q, n), (test, n))

    def test_fixed_parameters_with_either_symbol(self):
        for test, p, q in [("lucas", 2, -1), ("strong-lucas", 5, 7), ("strong-lucas", 4, 4 * 9), ("extra-strong-lucas", 7, 1), ("frobenius", 4, 1)]:
            for symbol in (1, -1):
                for n in self.crafted("--test", test, "--lucas", f"{p},{q}", "--jacobi", symbol, bits=160, count=3):
                    self.assertTrue(jacobi(p * p - 4 * q, n) == symbol and passes_lucas(test, p, q, n), (test, p, q, n))

    def test_a_joined_test_with_fixed_parameters(self):
        for n in self.crafted("--test", "strong+frobenius", "--bases", "primes:8", "--lucas", "3,-5", bits=256, count=2):
            self.assertTrue(passes_lucas("frobenius", 3, -5, n) and all(passes("strong", n, base) for base in PRIMES[:8]), n)

    def test_the_factors_are_above_the_trial_limit(self):
        for bits in (None, 62):
            for factors in self.crafted("--bases", 2, "--trial-limit", "1.3e9", bits=bits, count=20).values():
                self.assertGreater(factors[0], 1.3e9)

    def test_the_seed_alone_decides(self):
        request = ["craft", "--bases", "primes:30", "--bits", 600, "--count", 6]
        numbers = self.numbers(*request, "--seed", 7, "--threads", 1)
        self.assertEqual(self.numbers(*request, "--seed", 7, "--threads", 5), numbers)
        self.assertEqual(self.numbers(*request, "--seed", 7, ranks=3), numbers)
        self.assertEqual(self.numbers(*request, "--seed", 7, env={"PSPHUNT_KERNEL": "portable"}), numbers)
        self.assertNotEqual(self.numbers(*request, "--seed", 8), numbers)

    def test_csv_has_the_factors(self):
        self.assertEqual(self.psphunt("craft", "--bases", 2, "--bits", 11, "--format", "csv").stdout, "n,factors\n2047,23*89\n")

    def test_it_stops_when_asked(self):
        request = ["craft", "--bases", "primes:100", "--bits", 8192, "--count", 100]
        self.assertIn("of 100 numbers", self.psphunt(*request, "--time-limit", "0.3s", expect=1).stderr)
        running = self.start(*request)
        self.assertIn("with average luck", running.stderr.readline())
        running.send_signal(signal.SIGTERM)
        self.assertEqual(running.wait(), 3)

    def test_the_length_that_a_refusal_names_will_do(self):
        for bases, bits in (("2", 10), ("primes:13", 40), ("primes:46", 256)):
            advice = self.psphunt("craft", "--bases", bases, "--bits", bits, expect=2).stderr
            self.crafted("--bases", bases, bits=int(advice.split("--bits ")[1].split()[0]))

    def test_bad_requests_get_the_reason(self):
        for request, reason in [
            ("--test baillie-psw", "Either half alone would do"),
            ("--test fermat+lucas --bases 2 --lucas 1,-1 --jacobi -1", "Either half alone would do"),
            ("--test frobenius --lucas 1,3 --jacobi -1", "Q is 1 or -1"),
            ("--bases 2..10000", "fewer bases would do"),
            ("--bases primes:350", "fewer bases would do"),
            ("--bases primes:320 --bits 4096", "fewer bases would do"),
            ("--bases 2 --trial-limit 2^40 --bits 64", "none has 64 bits"),
            ("--test fermat --quarter", "no other test"),
            ("--bases 2 --bits 8193", "from 1 to 8192 bits"),
            ("--bases 2 --count 0", "the count"),
            ("--bases 2 --quarter", "exclude each other"),
            ("--test carmichael --quarter", "--quarter"),
            ("--test lucas --bases 2", "has no bases"),
            ("--bits 64", "--bases is needed"),
        ]:
            with self.subTest(request):
                self.assert_refused("craft", *request.split(), naming=reason)

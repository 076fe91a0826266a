"""The searches that have targets. The expected counts are those of the published lists."""

from dataclasses import dataclass

PSI9 = 3825123056546413051
PSI12 = 318665857834031151167461
PSI13 = 3317044064679887385961981
NINE_PRIMES = "2,3,5,7,11,13,17,19,23"
SINCLAIR = "2,325,9375,28178,450775,9780504,1795265022"


@dataclass(frozen=True)
class Search:
    question: str  # options
    to: int
    count: int
    most_units: float
    most_megabytes: int = 1000
    ranks: int = 0  # 0 for a bare run

    def options(self, shrink: int = 1) -> list[str]:
        return [*self.question.split(), "--to", str(self.to // shrink)]


@dataclass(frozen=True)
class Record:
    """A search too long to repeat here, whose store lies in results/."""

    bases: str
    to: int
    count: int
    most_units: float


@dataclass(frozen=True)
class LeastByFactors:
    """`first --factors K` for each K, with one target for them all."""

    question: str  # options
    counts: range
    published: dict[int, int]  # some of the answers, by K
    most_units: float


@dataclass(frozen=True)
class Window:
    bases: str
    start: int
    width: int
    least_ratio: int


@dataclass(frozen=True)
class LucasWindow:
    """`lucas` with Selfridge's parameters. The peer takes the stretch around a pseudoprime in the window."""

    start: int
    width: int
    pseudoprime: int
    least_ratio: int


SEARCHES = {
    "psi9": Search("--bases primes:9", PSI9, 1, 5, most_megabytes=200, ranks=2),
    "primes8": Search("--bases primes:8", 2**64, 15, 20),
    "primes5": Search("--bases primes:5", 10**17, 268, 15),
    "fermat2": Search("--test fermat --bases 2", 10**13, 264239, 12),
    "fermat2-1e15": Search("--test fermat --bases 2", 10**15, 1801533, 200),
    "strong2-1e15": Search("--bases 2", 10**15, 419489, 70),
    # For its memory. This count is psphunt's own.
    "many-finds": Search("--test fermat --bases 2^60", 10**13, 6850972, 200, most_megabytes=300),
    "fermat23": Search("--test fermat --bases 2,3", 10**15, 318729, 50),
    "strong235": Search("--bases 2,3,5", 10**16, 4603, 100),
    "sinclair16": Search(f"--bases {SINCLAIR}", 10**16, 0, 40),
    "carmichael": Search("--test carmichael", 10**16, 246683, 30),
    "lucas": Search("--test lucas", 10**13, 319687, 60),
    "extra-strong": Search("--test extra-strong-lucas", 10**13, 42547, 60),
}

# A search too long to run here, and the most U that `plan` may give it.
PLANS = {
    "strong2-2^64": ("--bases 2 --below 2^64", 120_000),
    "fermat2-2^64": ("--test fermat --bases 2 --below 2^64", 250_000),
    "fermat2-1e17": ("--test fermat --bases 2 --to 1e17", 4000),
    "lucas-1e16": ("--test lucas --to 1e16", 5000),
    "baillie-psw-2^64": ("--test fermat+lucas --bases 2 --below 2^64", 600),
    "baillie-psw-2^72": ("--test fermat+lucas --bases 2 --below 2^72", 30_000),
}

# What `design` is asked for, and the most U that it may take.
# The options of `craft`, the seeds to average over, the target in U, and what the numbers must stay below.
CRAFTS = {
    "primes46": ("--bases primes:46 --bits 1024", 50, 0.1, 2**1024),
    "primes64": ("--bases primes:64 --bits 2048", 30, 1, 2**2048),
    "primes168": ("--bases primes:168", 6, 100, 2**4499),
    "quarter": ("--quarter --bits 2048", 30, 1, 2**2048),
    "primes15": ("--bases primes:15", 5, 2, 10**36),
}

DESIGNS = {
    "table40": ("--below 2^40 --bases 2 --table 512", 20),
    "more40": ("--below 2^40 --bases 2 --more 3", 100),
    "table32": ("--below 2^32 --table 224", 2000),
}

# The hash of Forišek and Jančina. Their table is not ours to ship, and random bases cost the same.
HASHED_32 = "h = (n ^ n >> 16) * 0x45d9f3b; h = (h ^ h >> 16) * 0x45d9f3b; (h ^ h >> 16) & 255"

# The bases, and their least counterexample (Jaeschke, 1993).
FIRSTS = {"first32": ("2,7,61", 4759123141), "first40": ("2,13,23,1662803", 1122004669633)}

# OEIS A006931, A007011 and A180065. The last two have 60 U between them.
LEAST_BY_FACTORS = {
    "carmichael": LeastByFactors(
        "--test carmichael",
        range(12, 20),
        {12: 7156857700403137441, 14: 87674969936234821377601, 19: 2810864562635368426005268142616001},
        1,
    ),
    "fermat2": LeastByFactors("--test fermat --bases 2", range(2, 16), {2: 341, 13: 606395069520916762801}, 30),
    "strong2": LeastByFactors("--test strong --bases 2", range(2, 13), {2: 2047, 10: 5993318051893040401}, 30),
}

RECORDS = {
    "psi12": Record("2,3,5,7,11,13,17,19,23,29,31,37", PSI12, 1, 1600),
    "psi13": Record("2,3,5,7,11,13,17,19,23,29,31,37,41", PSI13, 1, 5000),
    "sinclair": Record(SINCLAIR, 2**64 - 1, 0, 5000),
}

WINDOWS = {
    "1e12": Window("2", 10**12, 10**10, 100),
    "psi9-wide": Window(NINE_PRIMES, PSI9 - 10**6, 10**10, 100),
    "psi9-narrow": Window(NINE_PRIMES, PSI9 - 10**6, 10**8, 10),
}

# The bases of `check --file`, written out for the peer.
CHECKS = {"2": "2", "primes:9": NINE_PRIMES}

LUCAS_WINDOWS = {"1e18": LucasWindow(10**18 + 10**10, 10**10, 1000000007 * 1000000009, 50)}


@dataclass(frozen=True)
class StoreCommand:
    """A command on the store of made-up records, which `{}` stands for."""

    words: str
    most_seconds: float | None = None
    exit_code: int = 0


STORE_COMMANDS = {
    "info": StoreCommand("info {}", 0.5),
    "count": StoreCommand("query {} --count", 0.5),
    "narrow": StoreCommand("query {} --from 3e16 --to 3.0001e16 --format csv", 0.5),
    "powers": StoreCommand("query {} --by-power-of-ten", 0.5),
    "strong": StoreCommand("query {} --count --test strong", 5),
    "factors": StoreCommand("query {} --count --factors 3", 5),
    "carmichael": StoreCommand("query {} --count --carmichael"),
    "bases": StoreCommand("query {} --count --bases 2,3"),
    "suggest": StoreCommand("query {} --suggest-base"),
    "plain": StoreCommand("query {} --format plain"),
    "json": StoreCommand("query {} --format json"),
    "report": StoreCommand("report {} --output -"),
    "verify": StoreCommand("verify --test fermat --bases 2 --zero-base fail --to 2^56 --store {}", exit_code=1),
    "audit": StoreCommand("audit {} --sample 0", exit_code=1),
    "merge": StoreCommand("merge --store {}.merged {}"),
}

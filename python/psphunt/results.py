"""What the tasks give."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .records import Pseudoprime, Records
from .store import Query, Store


@dataclass(frozen=True, eq=False, repr=False)
class SearchResult(Records):
    """Every pseudoprime that a search found in its range. With a store, they are read from it as they are needed.

    finished:             false if numbers may be missing: the search was stopped, or was only one shard.
    stopped:              whether `time_limit` or `stop` ended it. If not, a shard is ready for its merge.
    from_, to:            the range, with both ends.
    store:                the Store, if the search had one.
    theorems:             the outside results that the search relies on.
    rests_on_baillie_psw: whether it took primes on the word of that unproved test.
    """

    finished: bool
    stopped: bool
    from_: int
    to: int
    store: Store | None
    theorems: tuple[str, ...]
    rests_on_baillie_psw: bool
    _finds: Query | list[Pseudoprime]

    def __iter__(self) -> Iterator[Pseudoprime]:
        return iter(self._finds)

    def __len__(self) -> int:
        return len(self._finds)

    def _numbers(self) -> Iterator[int]:
        return self._finds._numbers() if isinstance(self._finds, Query) else (find.n for find in self._finds)

    def _after(self, skipped: int) -> Iterator[Pseudoprime]:
        finds = self._finds
        return finds._after(skipped) if isinstance(finds, Query) else (finds[i] for i in range(skipped, len(finds)))

    def _find(self, n: int) -> Pseudoprime | None:
        if isinstance(self._finds, Query):
            return self._finds._find(n)
        find = next(self._after(bisect_left(self._finds, n, key=lambda each: each.n)), None)
        return find if find and find.n == n else None

    def _last(self) -> int:
        return self.to

    def __repr__(self) -> str:
        return f"<SearchResult of {len(self)}{'' if self.finished else ', unfinished'}: {self._preview()}>"


class Counterexample(NamedTuple):
    """A number that the test gets wrong: a composite that passes, or a prime that is rejected."""

    n: int
    factors: tuple[int, ...]

    @property
    def is_prime(self) -> bool:
        return len(self.factors) == 1


@dataclass(frozen=True)
class Verdict:
    """Whether a test is right in a range. It is true only if the claim holds, and str() gives what the program prints.

    holds:           True, False, or None if there is no counterexample yet, but some of the range is unsettled.
    count:           of the counterexamples that were found.
    counterexamples: the least thousand of them, ascending.
    rests_on_a_list: whether a plain list was taken as complete, which psphunt cannot check.
    finished, theorems and rests_on_baillie_psw are as in SearchResult.
    """

    holds: bool | None
    count: int
    finished: bool
    counterexamples: tuple[Counterexample, ...] = field(repr=False)
    theorems: tuple[str, ...] = field(repr=False)
    rests_on_baillie_psw: bool = field(repr=False)
    rests_on_a_list: bool = field(repr=False)
    text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.holds is True

    def __str__(self) -> str:
        return self.text.rstrip()


@dataclass(frozen=True)
class First:
    """The outcome of first(). It is true if the least number was found.

    found:       the least number, or None if the range has none. If the search is unfinished, the least met so far.
    right_below: the range has no such number below this.
    finished, theorems and rests_on_baillie_psw are as in SearchResult, and rests_on_a_list as in Verdict.
    """

    found: Counterexample | None
    finished: bool
    right_below: int = field(repr=False)
    theorems: tuple[str, ...] = field(repr=False)
    rests_on_baillie_psw: bool = field(repr=False)
    rests_on_a_list: bool = field(repr=False)

    @property
    def n(self) -> int | None:
        """The least number, or None if there is none or the search is unfinished."""
        return self.found.n if self.found and self.finished else None

    def __bool__(self) -> bool:
        return self.n is not None


@dataclass(frozen=True)
class Plan:
    """The estimated cost of a search. str() gives what the program prints.

    core_seconds: of all threads together.
    wall_seconds: on `threads` threads.
    memory_bytes: of one process, without the finds.
    finds:        scaled up from those of the samples, so rare ones come out as 0.
    store_bytes:  of the finished store.
    engine:       "construct" or "sieve".
    details:      all that `psphunt plan --json` gives, such as details["slurm"]["flags"].
    """

    core_seconds: float
    wall_seconds: float
    threads: int
    memory_bytes: float
    finds: float
    store_bytes: float
    engine: str
    details: dict[str, Any] = field(repr=False)
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text.rstrip()


@dataclass(frozen=True)
class Design:
    """A routine that design() has found and verified. str() gives its routine file, or its code.

    bases:       those that every n meets.
    hash, table: the C expression that names a row, and the base of each row; None and empty if there is no table.
    verdict:     of its verification, with what that rests on.
    """

    bases: tuple[int, ...]
    hash: str | None
    table: tuple[int, ...] = field(repr=False)
    verdict: Verdict = field(repr=False)
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Audit:
    """What audit() has shown. It is true only if the audit passed, and str() gives what the program prints.

    passed:   there is no fault, the store is complete, and the audit was not stopped.
    faults:   the first few of the `fault_count` faults, in words.
    missing:  what the store lacks to be complete, in words.
    replayed: how many of its `units` were computed again; `seed` picks the same ones once more.
    """

    passed: bool
    fault_count: int
    faults: tuple[str, ...]
    missing: tuple[str, ...]
    stopped: bool
    units: int
    replayed: int
    seed: int
    text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.text.rstrip()

"""The program's commands as functions."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from dataclasses import fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from .arguments import Number, Path, Progress, Stop, as_arguments
from .dossier import Dossier, Factor
from .options import (
    AuditOptions,
    CheckOptions,
    CraftOptions,
    DesignOptions,
    FirstOptions,
    MergeOptions,
    SearchOptions,
    VerifyOptions,
)
from .records import Pseudoprime
from .results import Audit, Counterexample, Design, First, Plan, SearchResult, Verdict
from .store import Query, Store

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Result = TypeVar("_Result", Audit, Design, Dossier, First, Plan, SearchResult, Verdict)


def search(
    job: Path | None = None,
    *,
    progress: Progress | None = None,
    stop: Stop | None = None,
    **options: Unpack[SearchOptions],
) -> SearchResult:
    """Finds every composite in a range that passes a test.

    >>> search(bases=[2, 3, 5], to=1e9).numbers()
    [25326001, 161304001, 960946321]

    job:       a job file, whose keys are the options; a keyword overrides it.
    test:      "strong" by default; or "fermat", "euler-jacobi", "carmichael", "strong-lucas", "baillie-psw", ...
    bases:     such as [2, 7, 61], range(2, 21) or "primes:9".
    lucas:     a Lucas test's rule, such as "selfridge", or its parameters (P, Q).
    from_, to: the range, with both ends, below 2^128. below=B stands for to=B-1.
    store:     a file to save the search in. The same call resumes it, and a larger `to` extends it.
    keep:      with "counts", the store keeps no numbers. The result then has a length, but cannot be iterated.
    progress:  is called a few times a second with the share that is done, from 0 to 1, and the number of finds.
    stop:      is asked as often. If it says yes, or at the `time_limit`, the result is not `finished`.

    The other options are those of `psphunt search`: jacobi, zero_symbol, zero_base, trial_limit, factors, engine,
    prime_rule, tuning, title, shard, drop_unfinished, threads and time_limit. One shard is not `finished` either, since
    it has only some of the numbers. Ctrl-C saves the store and raises KeyboardInterrupt.
    """
    return _search_result(_native.search(as_arguments(options, SearchOptions, ("JOB", job)), progress, stop))


def search_even(
    job: Path | None = None,
    *,
    progress: Progress | None = None,
    stop: Stop | None = None,
    **options: Unpack[SearchOptions],
) -> SearchResult:
    """Finds the even composites n below 2^64 with a^n = a (mod n) for every base a, as `psphunt search --even` does.

    >>> search_even(bases=2, to=1e6).numbers()
    [161038, 215326]

    It is search() with even=True, and takes the options of the range, of the store and of the run.
    """
    return _search_result(_native.search(as_arguments({**options, "even": True}, SearchOptions, ("JOB", job)), progress, stop))


def verify(
    job: Path | None = None,
    *,
    progress: Progress | None = None,
    stop: Stop | None = None,
    **options: Unpack[VerifyOptions],
) -> Verdict:
    """Decides whether a test, or the routine of a routine file, is right for every n in a range.

    >>> verify(bases=[2, 7, 61], below=2**32).holds
    True

    It takes the arguments of search(), except for `factors` and `shard`. As in most is_prime routines, a base that is
    0 mod n is skipped, unless zero_base="fail". `known` names stores or lists to filter in place of a search, and
    `vectors` a CSV file for a regression suite.
    """
    return _verdict(_native.verify(as_arguments(options, VerifyOptions, ("JOB", job)), progress, stop))


def first(
    job: Path | None = None,
    *,
    progress: Progress | None = None,
    stop: Stop | None = None,
    **options: Unpack[FirstOptions],
) -> First:
    """Finds the least number that a test gets wrong.

    >>> first(bases=[2, 7, 61]).n
    4759123141

    It takes the arguments of search(), except for `shard`, and the known results of verify(). The answer may be a prime, or a divisor of a base. With
    pseudoprime=True it is neither, but the least pseudoprime, as in the OEIS.

    It searches ever wider ranges, so it needs no bound. `progress` starts again with each range that takes a while.
    """
    values = _native.first(as_arguments(options, FirstOptions, ("JOB", job)), progress, stop)
    return _make(First, values, found=values["found"] and Counterexample(*values["found"]))


def first_of_each_base(
    job: Path | None = None,
    *,
    progress: Progress | None = None,
    stop: Stop | None = None,
    **options: Unpack[FirstOptions],
) -> dict[int, int | None]:
    """Finds the least pseudoprime to each base alone, as `psphunt first --each-base` does.

    >>> first_of_each_base(bases=range(2, 6))
    {2: 2047, 3: 121, 4: 341, 5: 781}

    It takes the arguments of first(), except for `store`. A base has None if the range holds no pseudoprime to it.
    After a stop, the bases that were not settled are missing.
    """
    return _native.first_of_each_base(as_arguments(options, FirstOptions, ("JOB", job)), progress, stop)


def craft(
    *, progress: Progress | None = None, stop: Stop | None = None, **options: Unpack[CraftOptions]
) -> list[Counterexample]:
    """Builds composites of any size that pass a test, and gives them in ascending order with their factors.

    >>> [number.n.bit_length() for number in craft(bases="primes:12", bits=256, count=2)]
    [256, 256]

    test, bases, lucas, jacobi, trial_limit: as for search().
    quarter: in place of bases, numbers to which a quarter of all bases lie in the strong test.
    bits:    their exact length, up to 8192. By default they are as small as a short search finds.
    seed:    the same one gives the same numbers.

    There are fewer than `count` if it was stopped, which by default is after an hour, or if that length gave no more.
    The factors pass Baillie-PSW, and are not proved prime.
    """
    return list(map(Counterexample._make, _native.craft(as_arguments(options, CraftOptions), progress, stop)))


def plan(job: Path | None = None, **options: Unpack[SearchOptions]) -> Plan:
    """Estimates what search() would cost with these options, by timing samples of it for under a minute."""
    as_json, text = _native.plan(as_arguments(options, SearchOptions, ("JOB", job)))
    details = json.loads(as_json, object_hook=_with_ints)
    return _make(Plan, details, details=details, text=text)


def check(n: Number, **options: Unpack[CheckOptions]) -> Dossier:
    """Examines one number of up to 100,000 digits: its primality, its factors and the tests that it passes.

    >>> check(2047).passes, check(2047).is_prime
    (True, False)

    test, bases, lucas, jacobi, zero_symbol, zero_base: as for search(), but with base 2 by default.
    routine:      a routine file in place of those; `passes` is then its answer, or None if it has none for n.
    rounds, seed: also try so many random bases.
    miller:       also try every base up to 2 ln^2 n, which is a proof if the generalised Riemann hypothesis holds.
    baillie_psw:  run that test even where it overruns the time limit.
    time_limit:   for the proof or the factors; 10 seconds by default.
    explain:      add each chain of powers, and the reasons, to the text and the details.

    Ctrl-C is heard only when it has finished.
    """
    as_json, text = _native.check(as_arguments(options, CheckOptions, ("N", n)))
    details = json.loads(as_json, object_hook=_with_ints)
    factors = tuple(Factor(**factor) for factor in details["factors"])
    return _make(Dossier, details, factors=factors, details=details, text=text)


def design(
    *, progress: Progress | None = None, stop: Stop | None = None, **options: Unpack[DesignOptions]
) -> Design | None:
    """Finds further bases, or a hash and a table, that make the strong test right below a bound.

    >>> len(design(below=2**32, bases=2, table=64).table)
    64

    more, table: look for at most so many further bases, or for a table of so many.
    output:      a file to write it to: a routine file if it ends in .toml, and an is_prime if in .c, .rs or .py.

    It gives None if it was stopped first, which by default is after an hour.
    """
    values = _native.design(as_arguments(options, DesignOptions), progress, stop)
    return None if values is None else _make(Design, values, verdict=_verdict(values["verdict"]))


def merge(inputs: Iterable[Path], **options: Unpack[MergeOptions]) -> Store:
    """Joins shards, or ranges of one question, into the store that `store` names, and opens that.

    What that store holds already is joined too. Its `complete` says whether any work is missing.
    """
    if isinstance(inputs, str | os.PathLike):
        raise TypeError("inputs must be several paths, and not one")
    operands = (("INPUTS", path) for path in inputs)
    return Store(os.fsdecode(_native.merge(as_arguments(options, MergeOptions, *operands))))


def audit(
    store: Path | Store, *, progress: Progress | None = None, stop: Stop | None = None, **options: Unpack[AuditOptions]
) -> Audit:
    """Checks a store's ledger, its records, and a sample of its work, which it computes again.

    sample: the share of the units to compute again, from 0 to 1; 0.01 by default.
    seed:   picks the same sample as the audit that had this seed.
    """
    path = store.path if isinstance(store, Store) else store
    return _make(Audit, _native.audit(as_arguments(options, AuditOptions, ("STORE", path)), progress, stop))


def _verdict(values: dict[str, Any]) -> Verdict:
    return _make(Verdict, values, counterexamples=tuple(map(Counterexample._make, values["counterexamples"])))


def _search_result(values: dict[str, Any]) -> SearchResult:
    store = Store(os.fsdecode(values["store"])) if "store" in values else None
    finds: Query | list[Pseudoprime]
    if store is None:
        finds = [Pseudoprime(*find) for find in values["finds"]]
    else:
        finds = store.query(from_=values["from"], to=values["to"], partial=True)
    return _make(SearchResult, values, from_=values["from"], store=store, _finds=finds)


def _make(kind: type[_Result], values: dict[str, Any], **others: Any) -> _Result:
    values = values | others
    return kind(**{member.name: values[member.name] for member in fields(kind)})


def _with_ints(members: dict[str, Any]) -> dict[str, Any]:
    """The program's JSON holds large numbers as strings. Unlike int(), Decimal() takes any number of digits."""
    return {
        key: int(Decimal(value)) if isinstance(value, str) and re.fullmatch("-?[0-9]+", value) else value
        for key, value in members.items()
    }

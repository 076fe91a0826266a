"""Reading a store, whole or through the filters of `psphunt query`."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from .arguments import Path, as_arguments, as_bytes
from .errors import IncompleteStore, InputError
from .options import QueryOptions
from .records import Pseudoprime, Records

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Query(Records):
    """Some of a store's pseudoprimes, from Store.query(). They are read as they are needed, in constant memory.

    shortfalls: the reasons why numbers may be missing. With none, the answer is whole.
    """

    def __init__(self, query: _native.Query, partial: bool) -> None:
        self._query = query
        self._partial = partial
        self.shortfalls = query.shortfalls()

    def query(self, *, partial: bool = False, **filters: Unpack[QueryOptions]) -> Query:
        """The pseudoprimes that pass all the filters, as in `store.query(test="strong", bases=3, to=1e9)`.

        The filters are those of `psphunt query`: from_, to, below, test, bases, lucas, jacobi, zero_symbol, fails,
        factors and divisible_by; and the switches carmichael, squarefree and baillie_psw, each also with not_ before it.
        For a switch, False selects the other numbers, and None all.

        The query of a query takes its numbers, and its test and bases, as those of a store.

        Raises IncompleteStore if the store may lack some of the answer, unless `partial` is true.
        """
        query = Query(self._narrowed(as_arguments(filters, QueryOptions)), partial or self._partial)
        query._answerable()
        return query

    def by_power_of_ten(self) -> dict[int, int]:
        """How many lie below each power of ten, and below the end of the range."""
        return {bound: count for bound, count, _ in self._answerable().counts_below(10, False)}

    def by_power_of_two(self) -> dict[int, int]:
        """How many lie below each power of two, and below the end of the range."""
        return {bound: count for bound, count, _ in self._answerable().counts_below(2, False)}

    def by_factors(self) -> dict[int, int]:
        """How many have each number of prime factors, counted with repeats."""
        return next(reversed(self.by_power_and_factors().values()), {})

    def by_power_and_factors(self, radix: Literal[2, 10] = 10) -> dict[int, dict[int, int]]:
        """The table of both, so [10**6][3] counts those below 10^6 with three factors."""
        if radix not in (2, 10):
            raise InputError("the radix is 2 or 10")
        return {bound: by_factors for bound, _, by_factors in self._answerable().counts_below(radix, True)}

    def __iter__(self) -> Iterator[Pseudoprime]:
        return self._after(0)

    def __len__(self) -> int:
        return self._answerable().count()

    def _numbers(self) -> Iterator[int]:
        batches = iter(_native.Stream(self._answerable(), 0).read_numbers, ())
        return (n for batch in batches for n in batch)

    def _after(self, skipped: int) -> Iterator[Pseudoprime]:
        batches = iter(_native.Stream(self._answerable(), skipped).read_records, ())
        return (Pseudoprime(*record) for batch in batches for record in batch)

    def _find(self, n: int) -> Pseudoprime | None:
        record = self._answerable().find(n >> 64, n % 2**64)
        return None if record is None else Pseudoprime(*record)

    def _narrowed(self, filters: list[tuple[str, bytes]]) -> _native.Query:
        return self._query.narrowed(filters)

    def _last(self) -> int:
        return self._query.last()

    def __repr__(self) -> str:
        return f"<Query{', partial' if self.shortfalls else ''}: {self._preview()}>"

    def _answerable(self) -> _native.Query:
        if self.shortfalls and not self._partial:
            raise IncompleteStore("; ".join(self.shortfalls) + "; query(partial=True) gives the numbers that it has")
        return self._query


class Store(Query):
    """The pseudoprimes in a store, as it was saved when it was opened. Another process may still be writing it.

    An unfinished store opens, but raises IncompleteStore when it is counted or read. str() gives what `psphunt info`
    prints. A store that keeps only counts gives the len() of many queries, but raises IncompleteStore when it is read.

    path:      as it was given.
    test:      such as "strong" or "fermat+lucas".
    bases:     ascending.
    from_, to: the range, with both ends.
    complete:  whether all of that range has been searched.
    keep:      "records" or "counts".
    info:      all that `psphunt info --json` gives, unchanged.
    """

    def __init__(self, path: Path) -> None:
        self._store = _native.Store(as_bytes(path, "the path"))
        super().__init__(_native.Query(self._store, []), partial=False)
        self.path = pathlib.Path(os.fsdecode(path))
        self.info: dict[str, Any] = json.loads(self._store.summary_json())
        self.test: str = self.info["test"]
        self.bases = tuple(map(int, self.info["bases"]))
        self.from_ = int(self.info["from"])
        self.to = int(self.info["to"])
        self.complete: bool = self.info["complete"]
        self.keep: str = self.info["keep"]

    def _narrowed(self, filters: list[tuple[str, bytes]]) -> _native.Query:
        # A filter may ask for more than the store has, and must then be told so.
        return _native.Query(self._store, filters)

    def __repr__(self) -> str:
        return f"Store({str(self.path)!r})"

    def __str__(self) -> str:
        return self._store.summary_text().rstrip()

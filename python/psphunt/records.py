"""Pseudoprimes, one by one or as an array or a table."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, overload

from .errors import IncompleteStore

if TYPE_CHECKING:
    import numpy.typing
    import pandas


class Pseudoprime(NamedTuple):
    """A composite that passes.

    factors: its proved prime factors, ascending, with repeats.
    tests:   the tests that it passes with the question's bases or parameters, and "carmichael" if it is such a number.
    """

    n: int
    factors: tuple[int, ...]
    tests: tuple[str, ...]


class Records(ABC):
    """Pseudoprimes in ascending order. It has a length, takes an index or a slice, and can be iterated again."""

    @abstractmethod
    def __iter__(self) -> Iterator[Pseudoprime]:
        """Each with its factors."""

    @abstractmethod
    def __len__(self) -> int:
        """How many there are."""

    @abstractmethod
    def _numbers(self) -> Iterator[int]:
        """Each n alone."""

    @abstractmethod
    def _after(self, skipped: int) -> Iterator[Pseudoprime]:
        """All but the first so many."""

    @abstractmethod
    def _find(self, n: int) -> Pseudoprime | None:
        """The record of n, if it is among them."""

    @abstractmethod
    def _last(self) -> int:
        """The end of the range that was asked about."""

    def __contains__(self, item: object) -> bool:
        """Takes a number or a Pseudoprime."""
        if isinstance(item, tuple):
            return bool(item) and item[0] in self and self._find(int(item[0])) == item
        if isinstance(item, float) and item.is_integer():
            item = int(item)
        return isinstance(item, SupportsIndex) and 0 < index(item) < 2**128 and self._find(index(item)) is not None

    @overload
    def __getitem__(self, place: SupportsIndex) -> Pseudoprime: ...

    @overload
    def __getitem__(self, place: slice) -> list[Pseudoprime]: ...

    def __getitem__(self, place: SupportsIndex | slice) -> Pseudoprime | list[Pseudoprime]:
        """As for a list, so [-1] is the greatest."""
        if isinstance(place, slice):
            places = range(len(self))[place]
            rising = places if places.step > 0 else places[::-1]
            records = list(islice(self._after(rising[0]), 0, rising[-1] - rising[0] + 1, rising.step)) if places else []
            return records if places.step > 0 else records[::-1]
        skipped = index(place) + (len(self) if index(place) < 0 else 0)
        record = next(self._after(skipped), None) if 0 <= skipped < 2**63 else None
        if record is None:
            raise IndexError("there are not so many pseudoprimes")
        return record

    def numbers(self) -> list[int]:
        """The numbers alone."""
        return list(self._numbers())

    def to_numpy(self) -> numpy.typing.NDArray[Any]:
        """The numbers, as uint64 if the range ends below 2^64, and else as Python ints in an array of objects."""
        return self._array_of(self._numbers())

    def to_pandas(self) -> pandas.DataFrame:
        """A table with the columns n (as in to_numpy), factors, factor_count and tests."""
        import pandas

        records = list(iter(self))  # without iter(), they would be counted first
        return pandas.DataFrame(
            {
                "n": self._array_of(record.n for record in records),
                "factors": pandas.Series([record.factors for record in records], dtype=object),
                "factor_count": pandas.Series([len(record.factors) for record in records], dtype="int64"),
                "tests": pandas.Series([record.tests for record in records], dtype=object),
            }
        )

    def _preview(self) -> str:
        """For repr(). It reads only the first few, since a count may take long."""
        try:
            least = [str(n) for n in islice(self._numbers(), 6)]
        except IncompleteStore:
            return "counts only"
        return f"[{', '.join(least[:5])}{', ...' if least[5:] else ''}]"

    def _array_of(self, numbers: Iterator[int]) -> numpy.typing.NDArray[Any]:
        import numpy

        if self._last() < 2**64:
            return numpy.fromiter(numbers, dtype=numpy.uint64)
        return numpy.array(list(numbers), dtype=object)

"""The values that keywords take, and how each becomes the text of a command-line option."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from numbers import Real
from operator import index
from typing import Any, SupportsIndex, TypeAlias, get_type_hints

from .errors import InputError

# Text is read exactly, as in "2^64-1e9". A float stands for its digits as typed, so 1e24 is 10^24.
Number: TypeAlias = SupportsIndex | float | str
# Such as [2, 7, 61], range(2, 21), "primes:9" or 2.
Numbers: TypeAlias = Number | Iterable[Number]
# Such as 3, range(3, 6) or "4..".
Interval: TypeAlias = int | range | str
# From 0 to 1, or text such as "5%".
Share: TypeAlias = int | float | str
# Seconds, or text such as "90m".
Duration: TypeAlias = float | str
Path: TypeAlias = str | os.PathLike[str]
# Hears the share of the work that is done, from 0 to 1, and the number of finds.
Progress: TypeAlias = Callable[[float, int], object]
# Says whether to stop.
Stop: TypeAlias = Callable[[], object]


def flag_of(keyword: str) -> str:
    return "--" + keyword.rstrip("_").replace("_", "-")


def as_arguments(options: Mapping[str, object], known: type, *operands: tuple[str, object]) -> list[tuple[str, bytes]]:
    """The options' names, each with the text of a value. `known` is one of the classes of psphunt.options."""
    types = _types_in(known)
    texts = [(name, _text_of(value, name.lower())) for name, value in operands if value is not None]
    for keyword, value in options.items():
        if keyword not in types:
            raise TypeError(f"unexpected keyword argument {keyword!r}; the options are {', '.join(types)}")
        texts += [(flag_of(keyword), text) for text in _texts_of(keyword, value, types[keyword])]
    return [(name.lstrip("-"), as_bytes(text, name)) for name, text in texts]


def as_bytes(text: Path, what: str) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{what} has a null character")
    return encoded


@cache
def _types_in(known: type) -> dict[str, Any]:
    return get_type_hints(known)


def _texts_of(keyword: str, value: object, declared: Any) -> list[str]:
    """There are none for None, and several for a list that stands for a repeated option."""
    if value is None:
        return []
    if declared == bool | None:
        if value not in (True, False):
            raise TypeError(f"{keyword} must be True, False or None, and not {value!r}")
        return ["true" if value else "false"]
    if isinstance(value, list | tuple) and declared in (Path | list[Path] | None, str | list[str] | None):
        return [_text_of(item, keyword) for item in value]
    if isinstance(value, Real) and declared == Duration | None:
        return [f"{float(value):.9f}s"]
    if isinstance(value, Real) and declared == Share | None:
        return [f"{100 * float(value):.15f}%"]
    if isinstance(value, range) and value.step == 1 and keyword != "lucas" and declared in (Numbers | None, Interval | None):
        return [f"{value.start}..{value.stop - 1}"]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes) and declared == Numbers | None:
        return [",".join(_text_of(item, keyword) for item in value)]
    return [_text_of(value, keyword)]


def _text_of(value: object, keyword: str) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, SupportsIndex):
        n = index(value)
        # Python may refuse to write more than 640 decimal digits.
        return str(n) if n.bit_length() <= 2000 else hex(n)
    if isinstance(value, Real):
        return _float_text(value, keyword)
    raise TypeError(f"{keyword} cannot be of type {type(value).__name__}")


def _float_text(value: Real, keyword: str) -> str:
    """Any 15 digits survive the rounding to a float. More come from a formula such as 2.0**64, and may be wrong."""
    x = float(value)
    text = f"{x:.17g}" if abs(x) < 2**53 and x.is_integer() else f"{x:.15g}"
    if float(text) != value:
        raise InputError(f"{keyword}: {value!r} is not exact enough; give an int, or text such as '2^64-1e9'")
    return text

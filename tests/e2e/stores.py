"""Changes stores from outside, by the layout in docs/store.md."""

import contextlib
import zlib

import h5py
import numpy as np

WORD_PAIR = np.dtype([("hi", "u8"), ("lo", "u8")])


@contextlib.contextmanager
def forged(store):
    """The store, open for writing. Afterwards it is sealed anew, so psphunt takes it for its own."""
    with h5py.File(store, "r+") as file:
        yield file
    data = store.read_bytes()
    store.write_bytes(data + b"\npsphunt%08x" % zlib.crc32(data))


def replace_column(group, name, values):
    del group[name]
    group[name] = values


def word_pairs(values):
    pairs = np.zeros(len(values), WORD_PAIR)
    pairs["lo"] = values
    return pairs


def make_up_records(file, count):
    """Puts `count` odd products below 10^14 in place of the records; they are no pseudoprimes."""
    small = 2 * np.arange(count, dtype="u8") + 11
    large = 4 * small + 1
    table = file["pseudoprimes"]
    replace_column(table, "n", word_pairs(small * large))
    replace_column(table, "passed", (2 ** (1 + np.arange(count) % 4) - 1).astype("u1"))
    replace_column(table, "factor_start", 2 * np.arange(count + 1, dtype="u8"))
    replace_column(table, "factors", word_pairs(np.column_stack([small, large]).ravel()))

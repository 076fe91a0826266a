"""Finds every composite that fools a primality test, up to a bound.

search  Which composites in this range pass?
verify  Is this test right for every n below this bound?
first   What is the least number that it gets wrong?
craft   Which numbers of this length pass?
design  Which bases, or which table, make a test right?
plan    What will this search cost?
check   What about this number?
Store   What does this store hold?
merge   What do these stores hold together?
audit   Can this store be trusted?

They take the options of the program `psphunt` as keywords:

>>> search(test="strong", bases="primes:2", below=2e6).numbers()
[1373653, 1530787, 1987021]
"""

import os as _os

# OpenMP may come with the compiled half. If OMP_PROC_BIND is set, it pins this thread to one core as it loads, and
# every search would then have only that core.
_allowed_cores = _os.sched_getaffinity(0)
from . import _native

_os.sched_setaffinity(0, _allowed_cores)

from .dossier import Dossier, Factor
from .errors import DamagedStore, Error, IncompleteStore, InputError, StoppedEarly
from .records import Pseudoprime, Records
from .results import Audit, Counterexample, Design, First, Plan, SearchResult, Verdict
from .store import Query, Store
from .tasks import audit, check, craft, design, first, first_of_each_base, merge, plan, search, search_even, verify

__version__ = _native.version
__commit__ = _native.commit

__all__ = [
    "Audit",
    "Counterexample",
    "DamagedStore",
    "Design",
    "Dossier",
    "Error",
    "Factor",
    "First",
    "IncompleteStore",
    "InputError",
    "Plan",
    "Pseudoprime",
    "Query",
    "Records",
    "SearchResult",
    "StoppedEarly",
    "Store",
    "Verdict",
    "audit",
    "check",
    "craft",
    "design",
    "first",
    "first_of_each_base",
    "merge",
    "plan",
    "search",
    "search_even",
    "verify",
]

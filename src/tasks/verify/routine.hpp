// What a routine says of a number. This plain form defines what `verify` must find.
#pragma once

#include <string>
#include <vector>

#include "arith/big.hpp"
#include "primality/base_divisors.hpp"
#include "primality/dossier/dossier.hpp"
#include "psphunt/routines.hpp"
#include "psphunt/types.hpp"

namespace psphunt {

// All of a rung's numbers, below 2^128 and above.
BigRange whole_range_of(const Rung& rung);
BigRange whole_range_of(const Routine& routine);
void set_whole_range(Rung& rung, const BigRange& range);

// Both give the one form: with ascending lists, and with a trial limit of at least 2 unless a rung includes the even
// numbers. They throw InputError for what is impossible.
Rung checked(Rung rung);
Routine checked(Routine routine);

// Whether the routine calls a composite n composite before any test: by a further trial prime, an exception or a shape.
bool is_turned_away(const Routine& routine, const Rung& rung, u128 n);

// Whether n > 1 comes as far as the rung's test, and is not settled by trial division or turned away.
bool meets_test(const Routine& routine, const Rung& rung, u128 n);

// The routine's answer for n > 1 by this rung, wherever n lies.
bool calls_prime(const Routine& routine, const Rung& rung, u128 n);
// The same for any size, if n has no factor up to the trial limit.
bool calls_rough_number_prime(const Routine& routine, const Rung& rung, const mpz_class& n);

// The primes of the rung's range that divide a fixed Q or D, ascending. Its Lucas test fails them.
std::vector<u128> primes_of_parameters(const Rung& rung);

// The primes of the rung's claim that the routine calls composite, ascending. Nothing if it was stopped.
std::optional<std::vector<u128>> rejected_primes(const Routine& routine, const Rung& rung,
                                                 const ShouldStop& should_stop);

// What a routine says of given numbers: of one, with the reason, and of many at once.

struct RoutineAnswer {
  std::optional<bool> calls_prime;  // nothing if no rung covers the number, or its hash leaves the table
  std::optional<std::size_t> rung;  // counted from 0
  std::string reason;
};

RoutineAnswer answer_of(const Routine& routine, const mpz_class& n);

// The inquiry, with the test and the bases that the routine has for n in place of its own.
Inquiry inquiry_under(const Routine& routine, const mpz_class& n, Inquiry inquiry);

// Keeps, in their order, the composites that the routine calls prime. Gives the numbers from 4 up for which it has no
// answer. A table of bases wants a large batch, with many numbers in each row.
std::vector<u128> keep_composites_called_prime(std::vector<u128>& numbers, const Routine& routine);

}  // namespace psphunt

// FLINT's integers, caches and allocators behind C++ types, for its versions 2.9 and 3.
#include "primality/flint.hpp"

// FLINT 3 declares its GMP conversions only after gmp.h.
#include <flint/aprcl.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>

#include <cstdlib>

namespace psphunt::flint {
namespace {

// FLINT keeps caches for each thread, and frees them only when told to.
struct ThreadCaches {
  ThreadCaches() = default;
  ThreadCaches(const ThreadCaches&) = delete;
  ThreadCaches& operator=(const ThreadCaches&) = delete;
  ~ThreadCaches() { flint_cleanup(); }
};

struct RandomState {
#if __FLINT_RELEASE >= 30200
  RandomState() { flint_rand_init(state); }
  ~RandomState() { flint_rand_clear(state); }
#else
  RandomState() { flint_randinit(state); }
  ~RandomState() { flint_randclear(state); }
#endif
  RandomState(const RandomState&) = delete;
  RandomState& operator=(const RandomState&) = delete;

  flint_rand_t state{};
};

class Integer {
 public:
  explicit Integer(const mpz_class& n) {
    thread_local const ThreadCaches caches;
    fmpz_set_mpz(&value_, n.get_mpz_t());
  }
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;
  ~Integer() { fmpz_clear(&value_); }

  fmpz* get() { return &value_; }

  [[nodiscard]] mpz_class big() const {
    mpz_class n;
    fmpz_get_mpz(n.get_mpz_t(), &value_);
    return n;
  }

 private:
  fmpz value_ = 0;
};

void (*end_for_lack_of_memory)() = std::abort;

void* granted(void* block) {
  if (block == nullptr) end_for_lack_of_memory();
  return block;
}

void* allocate_or_end(std::size_t bytes) { return granted(std::malloc(bytes)); }
void* zeroed_or_end(std::size_t count, std::size_t bytes) { return granted(std::calloc(count, bytes)); }
void* resize_or_end(void* block, std::size_t bytes) { return granted(std::realloc(block, bytes)); }

}  // namespace

bool is_prime_by_aprcl(const mpz_class& n) { return aprcl_is_prime(Integer(n).get()) == 1; }

bool passes_baillie_psw(const mpz_class& n) { return fmpz_is_probabprime_BPSW(Integer(n).get()) != 0; }

mpz_class divisor_by_curves(const mpz_class& n, u64 curves, u64 stage_one_bound) {
  // One generator for the life of a thread, so that each call tries new curves.
  thread_local RandomState random;
  Integer divisor(1);
  const int found =
      fmpz_factor_ecm(divisor.get(), curves, stage_one_bound, 50 * stage_one_bound, random.state, Integer(n).get());
  return found != 0 ? divisor.big() : 1;
}

void on_out_of_memory(void (*end_process)()) {
  end_for_lack_of_memory = end_process;
  const auto resize = [](void* block, std::size_t /*was*/, std::size_t bytes) { return resize_or_end(block, bytes); };
  mp_set_memory_functions(allocate_or_end, resize, nullptr);
  __flint_set_memory_functions(allocate_or_end, zeroed_or_end, resize_or_end, std::free);
}

}  // namespace psphunt::flint

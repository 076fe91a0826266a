// The commands, and the options of each.
#include "request/options.hpp"

#include <algorithm>

namespace psphunt::request {
namespace {

std::vector<const AnyOption*>& declared_options() {
  static std::vector<const AnyOption*> options;
  return options;
}

}  // namespace

AnyOption::AnyOption(std::string_view the_name, std::string_view the_value_name, Shape the_shape,
                     std::vector<Use> the_uses, std::vector<std::string_view> the_words)
    : name(the_name),
      value_name(the_value_name),
      shape(the_shape),
      uses(std::move(the_uses)),
      words(std::move(the_words)) {
  declared_options().push_back(this);
}

const Use* AnyOption::use_in(Places place) const {
  const auto use = std::ranges::find_if(uses, [place](const Use& one) { return (one.places & place) != 0; });
  return use == uses.end() ? nullptr : &*use;
}

const std::vector<const AnyOption*>& all_options() { return declared_options(); }

std::vector<std::pair<const AnyOption*, const Use*>> Command::options() const {
  std::vector<std::pair<const AnyOption*, const Use*>> options;
  for (const AnyOption* option : all_options()) {
    if (const Use* use = option->use_in(place)) options.emplace_back(option, use);
  }
  return options;
}

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = {
      {place::kSearch,
       "search",
       "List every pseudoprime in a range, or keep them in a store",
       {"psphunt search --bases 2,3 --to 1e9", "mpirun -np 2 psphunt search config/psi9.toml --store psi9.h5",
        "psphunt search --test fermat --bases 2 --from 2^64-1e9 --below 2^64",
        "psphunt search --even --bases 2 --to 1e12 --format bfile --first-index 2",
        "psphunt search --bases primes:12 --to 3.2e23 --store part3.h5 --shard 3/16 --time-limit 12h"}},
      {place::kVerify,
       "verify",
       "Decide whether a test, or a whole is_prime routine, is right below a bound",
       {"psphunt verify --bases 2,7,61 --below 4759123141", "psphunt verify --bases 2,3,7,61,24251 --below 1e16",
        "psphunt verify --bases 2,325,9375 --below 1e9 --zero-base fail",
        "psphunt verify --test baillie-psw --below 1e12", "psphunt verify routine.toml --vectors vectors.csv"}},
      {place::kDesign,
       "design",
       "Find bases, or a hashed table, that make the strong test right below a bound",
       {"psphunt design --below 2^40 --bases 2 --table 512 --output routine.toml",
        "psphunt design --below 2^32 --bases 2 --more 2 --output is_prime.c"}},
      {place::kFirst,
       "first",
       "Find the least number that a test gets wrong",
       {"psphunt first --bases 2,7,61", "psphunt first --bases primes:6 --to 1e15",
        "psphunt first --test fermat --bases 2,3,5,7 --trial-limit 100", "psphunt first --bases 9 --pseudoprime",
        "psphunt first --bases 2..10000 --each-base"}},
      {place::kCraft,
       "craft",
       "Build composites of any size that pass a test",
       {"psphunt craft --bases primes:46 --bits 1024", "psphunt craft --bases primes:15 --format csv",
        "psphunt craft --test strong-lucas --bits 256 --count 10", "psphunt craft --quarter --bits 2048"}},
      {place::kPlan,
       "plan",
       "Estimate a search's core time and memory, and suggest Slurm resources",
       {"psphunt plan --bases primes:12 --to 318665857834031151167461", "psphunt plan config/psi14.toml --json"}},
      {place::kTrace,
       "trace",
       "List the nodes and powers of the construct engine for some pivots",
       {"psphunt trace --bases 2,3,5 --to 1e9 --pivots 2251..2251",
        "psphunt trace config/psi14.toml --pivots 1e12..1e12+1000,5e13..5e13+1e6"}},
      {place::kQuery,
       "query",
       "List, count or export the numbers in a store",
       {"psphunt query psi9.h5", "psphunt query base2.h5 --test strong --by-power-of-ten",
        "psphunt query base2.h5 --bases 2,3 --factors 3 --format csv",
        "psphunt query psi9.h5 --suggest-base --among primes"}},
      {place::kInfo,
       "info",
       "Show a store's question, what it covers, and who computed it",
       {"psphunt info psi9.h5", "psphunt info psi9.h5 --json"}},
      {place::kAudit,
       "audit",
       "Check a store's ledger, its records, and a replayed sample of its work",
       {"psphunt audit psi9.h5", "psphunt audit psi9.h5 --sample 100%"}},
      {place::kMerge,
       "merge",
       "Join shards, or ranges of one question, into one store",
       {"psphunt merge --store all.h5 shard-*.h5", "psphunt merge --keep counts --store total.h5 shard-17.h5"}},
      {place::kCompare,
       "compare",
       "Count the composites that pass each test, base by base",
       {"psphunt compare --bases 2..20 --to 10000 --above-base",
        "psphunt compare --bases primes:10 --to 1e10 --output tests.html",
        "psphunt compare --test strong,strong-lucas,baillie-psw --bases 2,3 --to 1e8",
        "psphunt compare --liars --to 10000 --output liars.html"}},
      {place::kReport,
       "report",
       "Write one self-contained web page about a store, with plots",
       {"psphunt report psi9.h5 --output psi9.html"}},
      {place::kCheck,
       "check",
       "Test single numbers of any size, or filter a list",
       {"psphunt check 3825123056546413051 --bases primes:12", "psphunt check 561 --bases 2,5 --explain",
        "psphunt check 2^521-1 --rounds 20 --seed 1", "psphunt check --file list.txt --passing --bases 2,3,5",
        "psphunt check 5459 --test baillie-psw --explain",
        "psphunt check --file list.txt --passing --routine routine.toml"}},
  };
  return commands;
}

}  // namespace psphunt::request

// Typed values as bytes between ranks, and work whose brief and outcomes are such values.
#pragma once

#include <gmpxx.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>
#include <typeinfo>

#include "cluster/work.hpp"

// Lets a struct travel. The structured binding stops the build if it gains a member that is not listed.
#define PSPHUNT_SERIALIZE(Type, ...)                                    \
  template <class Archive>                                              \
  void serialize(Archive& archive, Type& value, unsigned /*version*/) { \
    auto& [__VA_ARGS__] = value;                                        \
    psphunt::cluster::transfer(archive, __VA_ARGS__);                   \
  }

namespace psphunt::cluster {

inline constexpr unsigned kArchiveFlags = boost::archive::no_header | boost::archive::no_codecvt;

template <class Archive, class Member>
void transfer_one(Archive& archive, Member& member) {
  archive& member;
}

// Boost reads and writes a std::optional only from version 1.84.
template <class Archive, class Value>
void transfer_one(Archive& archive, std::optional<Value>& member) {
  bool is_there = member.has_value();
  transfer_one(archive, is_there);
  if (is_there) transfer_one(archive, member ? *member : member.emplace());
}

template <class Archive>
void transfer_one(Archive& archive, std::optional<BaseTable>& table) {
  std::string hash = table ? table->hash() : "";
  std::vector<std::vector<u64>> rows;
  if (table) rows = table->rows();
  transfer_one(archive, hash);
  transfer_one(archive, rows);
  if (!table && !rows.empty()) table.emplace(hash, std::move(rows));
}

template <class Archive>
void transfer_one(Archive& archive, mpz_class& number) {
  std::string digits = number.get_str(16);
  transfer_one(archive, digits);
  if (Archive::is_loading::value) number.set_str(digits, 16);
}

template <class Archive, class... Members>
void transfer(Archive& archive, Members&... members) {
  (transfer_one(archive, members), ...);
}

template <class Value>
std::string to_bytes(const Value& value) {
  std::stringbuf bytes;
  boost::archive::binary_oarchive archive(bytes, kArchiveFlags);
  transfer(archive, value);
  return std::move(bytes).str();
}

template <class Value>
Value from_bytes(std::string bytes) try {
  std::stringbuf source(std::move(bytes));
  boost::archive::binary_iarchive archive(source, kArchiveFlags);
  Value value;
  transfer(archive, value);
  return value;
} catch (const boost::archive::archive_exception&) {
  throw std::runtime_error("a rank sent a message that this psphunt cannot read; all ranks must run the same build");
}

// A kind of work derives from this, is made from its terms alone, and is listed in tasks::work_for().
template <class TermsType, class OutcomeType>
class TypedWork : public Work {
 public:
  using Terms = TermsType;
  using Outcome = OutcomeType;

  explicit TypedWork(Terms terms) : terms_(std::move(terms)) {}

  // Nothing if `stop` was raised.
  [[nodiscard]] virtual std::optional<Outcome> compute(u64 ticket, const StopFlag& stop) const = 0;

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] static Outcome take_outcome(Completion& done) { return from_bytes<Outcome>(std::move(done.outcome)); }

  [[nodiscard]] Brief brief() const final { return {typeid(*this).name(), to_bytes(terms_)}; }
  [[nodiscard]] std::optional<std::string> run(u64 ticket, const StopFlag& stop) const final {
    const std::optional<Outcome> outcome = compute(ticket, stop);
    return outcome ? std::optional(to_bytes(*outcome)) : std::nullopt;
  }

 private:
  Terms terms_;
};

// The work that a brief describes, which is of one of these kinds.
template <class Kind, class... Others>
std::unique_ptr<Work> work_among(const Brief& brief) {
  if (brief.kind == typeid(Kind).name()) return std::make_unique<Kind>(from_bytes<typename Kind::Terms>(brief.bytes));
  if constexpr (sizeof...(Others) > 0) return work_among<Others...>(brief);
  throw std::runtime_error("rank 0 has sent work of an unknown kind");
}

}  // namespace psphunt::cluster

namespace psphunt {

PSPHUNT_SERIALIZE(LucasParameters, rule, p, q, jacobi, zero_symbol)
PSPHUNT_SERIALIZE(LucasCriterion, test, parameters)
PSPHUNT_SERIALIZE(Criterion, test, bases, zero_base, trial_limit, fewest_factors, most_factors, lucas, table)
PSPHUNT_SERIALIZE(Range, from, to)
PSPHUNT_SERIALIZE(Pseudoprime, n, factors, passed, passed_lucas)

}  // namespace psphunt

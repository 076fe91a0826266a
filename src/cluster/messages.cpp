// Messages as bytes.
#include "cluster/messages.hpp"

#include "cluster/wire.hpp"

namespace psphunt::cluster {
namespace {

template <std::size_t Index = 0, class... Bodies>
void choose_body(std::variant<Bodies...>& body, std::size_t index) {
  if constexpr (Index == sizeof...(Bodies)) {
    throw std::runtime_error("a rank sent a message of an unknown kind");
  } else if (index == Index) {
    body.template emplace<Index>();
  } else {
    choose_body<Index + 1>(body, index);
  }
}

}  // namespace

PSPHUNT_SERIALIZE(Machine, host, cpus, launcher_cpu_count, cpu_quota, host_memory, process_memory)
PSPHUNT_SERIALIZE(Brief, kind, bytes)
PSPHUNT_SERIALIZE(Completion, ticket, outcome, core_seconds)
PSPHUNT_SERIALIZE(Invocation, words, folder)
PSPHUNT_SERIALIZE(Hello, build, machine, invocation)
PSPHUNT_SERIALIZE(Start, brief, threads)
PSPHUNT_SERIALIZE(Joined, kernel)
PSPHUNT_SERIALIZE(Assign, tickets)
PSPHUNT_SERIALIZE(Report, completions)
PSPHUNT_SERIALIZE(Failed, cause)

template <class Archive>
void serialize(Archive& archive, Message& message, unsigned /*version*/) {
  std::size_t kind = message.body.index();
  transfer(archive, message.run, kind);
  if (Archive::is_loading::value) choose_body(message.body, kind);
  const auto transfer_body = [&]<class Body>(Body& body) {
    if constexpr (!std::is_empty_v<Body>) transfer(archive, body);
  };
  std::visit(transfer_body, message.body);
}

std::string encode(const Message& message) { return to_bytes(message); }

Message decode(const std::string& bytes) { return from_bytes<Message>(bytes); }

}  // namespace psphunt::cluster

// How the ranks share their hosts. Each vector has an element a rank.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cluster/machine.hpp"
#include "engine/engine.hpp"

namespace psphunt::cluster {

// `asked` threads each; or for 0, each allowed CPU goes to one of the ranks that may use it, and every rank has one.
std::vector<unsigned> threads_of_ranks(const std::vector<Machine>& machines, unsigned asked);

// A sentence for the user if a launcher's pinning crowds threads together, or leaves cores idle that were wanted.
std::optional<std::string> pinning_advice(const std::vector<Machine>& machines, unsigned asked);

// Throws InputError, with the figures, if the engine's tables would not fit on some host.
void require_memory(const Engine& engine, const std::vector<Machine>& machines, const std::vector<unsigned>& threads);

}  // namespace psphunt::cluster

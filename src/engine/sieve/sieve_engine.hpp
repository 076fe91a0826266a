#pragma once

#include "engine/engine.hpp"

namespace psphunt {

// The engine that goes through a range of n, at a cost linear in its width. docs/sieve.md has the method and its proof.
std::unique_ptr<Engine> make_sieve_engine(const Job& job, const PowerKernel& kernel);

}  // namespace psphunt

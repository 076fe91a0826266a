#pragma once

#include "engine/engine.hpp"

namespace psphunt {

// Builds the pseudoprimes from their prime factors, at a cost of about B^(2/3) with several bases (docs/method.md).
std::unique_ptr<Engine> make_construct_engine(const Job& job, const PowerKernel& kernel);

}  // namespace psphunt

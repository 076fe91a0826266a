// A design as a routine file, or as source code that needs no library.
#pragma once

#include "tasks/design/design.hpp"

namespace psphunt {

// Code needs a design that was made for it, and so goes on to 2^64.
std::string design_text(const tasks::DesignedRoutine& design, DesignForm form);

}  // namespace psphunt

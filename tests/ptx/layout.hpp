#pragma once

#include "tests/ptx/program.hpp"

namespace standin::ptx {

/// The code in a weak topological order (Bourdoncle 1993): each loop is in one piece and ends in a
/// latch, and only latches jump backwards. A warp that always runs its earliest lanes then joins
/// them up again as soon as the control flow allows.
std::vector<Instruction> laid_out(const std::vector<Instruction>& code);

}  // namespace standin::ptx

#pragma once

#include "tests/ptx/module.hpp"

namespace standin::ptx {

/// Fills `program`, with its code in the order of the text. Calls are inlined.
void parse_kernel(const Module::Index& index, Lexer head, Program& program);

}  // namespace standin::ptx

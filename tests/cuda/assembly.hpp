// Reads what nvcc and ptxas make of kernels.
#pragma once

#include <string>
#include <vector>

namespace throng::assembly {

struct Instruction {
  std::string function;  ///< The mangled name of the kernel or function that holds it.
  std::string opcode;    ///< With its modifiers, such as "add.rn.f32".
  std::string operands;
};

std::vector<Instruction> read_ptx(const std::string& ptx);

bool is_approximate(const Instruction& instruction);
bool flushes_to_zero(const Instruction& instruction);
/// A float add, subtract or multiply that names no rounding mode: ptxas may fuse it with another.
bool is_unrounded(const Instruction& instruction);
/// A float minimum or maximum that may have to choose between the two zeros. It takes -0 for the
/// smaller, where the comparison that nvcc made it from takes them for equal.
bool orders_zeros(const Instruction& instruction);

struct Usage {
  std::string function;
  int bytes;          ///< Stored and loaded; 0 if all its values fit in registers.
  int stack;          ///< Bytes of local memory for each thread: its arrays, and what it spills.
  int registers = 0;  ///< Only for a kernel.
};

/// One for each function and architecture in the output of `ptxas --verbose`.
std::vector<Usage> read_report(const std::string& report);

}  // namespace throng::assembly

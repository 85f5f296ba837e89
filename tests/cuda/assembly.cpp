#include "tests/cuda/assembly.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <initializer_list>
#include <sstream>
#include <string_view>

namespace throng::assembly {
namespace {

bool has_part(const Instruction& instruction, std::initializer_list<std::string_view> parts) {
  const std::string dotted = fmt::format(".{}.", instruction.opcode);
  return std::ranges::any_of(parts, [&](std::string_view part) {
    return dotted.find(fmt::format(".{}.", part)) != std::string::npos;
  });
}

/// In ".entry name(" and in ".func (result) name(" alike, it comes before the last bracket.
std::string function_name(const std::string& line) {
  const std::string head = line.substr(0, line.rfind('('));
  return head.substr(head.rfind(' ') + 1);
}

}  // namespace

std::vector<Instruction> read_ptx(const std::string& ptx) {
  std::vector<Instruction> instructions;
  std::string function;
  std::istringstream lines(ptx);
  for (std::string line; std::getline(lines, line);) {
    line = line.substr(0, line.find("//"));
    if (line.find(".entry ") != std::string::npos || line.find(".func ") != std::string::npos) {
      function = function_name(line);
      continue;
    }
    std::ranges::replace_if(
        line, [](char c) { return c == '{' || c == '}'; }, ' ');
    std::istringstream statements(line);
    for (std::string statement; std::getline(statements, statement, ';');) {
      std::istringstream words(statement);
      std::string word;
      while (words >> word && (word.starts_with('@') || word.ends_with(':'))) word.clear();
      if (!word.empty() && std::islower(static_cast<unsigned char>(word.front())) != 0) {
        std::getline(words, instructions.emplace_back(Instruction{function, word, ""}).operands);
      }
    }
  }
  return instructions;
}

bool is_approximate(const Instruction& instruction) {
  return has_part(instruction, {"approx"}) || instruction.opcode.starts_with("div.full");
}

bool flushes_to_zero(const Instruction& instruction) {
  // Atomic float sums flush without saying so.
  return has_part(instruction, {"ftz"}) ||
         (has_part(instruction, {"atom", "red"}) && has_part(instruction, {"f32"}));
}

bool is_unrounded(const Instruction& instruction) {
  return has_part(instruction, {"add", "sub", "mul", "mad"}) &&
         has_part(instruction, {"f32", "f32x2", "f64"}) &&
         !has_part(instruction, {"rn", "rz", "rm", "rp"});
}

bool orders_zeros(const Instruction& instruction) {
  if (!has_part(instruction, {"min", "max"}) || !has_part(instruction, {"f32", "f64"}))
    return false;
  // Against a constant it is harmless, unless that is the zero which loses to the other.
  const std::string_view operands = instruction.operands;
  const std::size_t constant = operands.find(" 0f");
  const char* loser = has_part(instruction, {"min"}) ? " 0f00000000" : " 0f80000000";
  return constant == std::string_view::npos || operands.substr(constant).starts_with(loser);
}

std::vector<Usage> read_report(const std::string& report) {
  std::vector<Usage> usages;
  std::string function;
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) {
    int stack = 0;
    int stored = 0;
    int loaded = 0;
    if (line.find("Function properties for ") != std::string::npos) {
      function = line.substr(line.rfind(' ') + 1);
    } else if (std::sscanf(line.c_str(), " %d bytes stack frame, %d bytes spill stores, %d", &stack,
                           &stored, &loaded) == 3) {
      usages.push_back({function, stored + loaded, stack});
    } else if (const std::size_t at = line.find(": Used ");
               at != std::string::npos && !usages.empty()) {
      usages.back().registers = std::stoi(line.substr(at + 7));
    }
  }
  return usages;
}

}  // namespace throng::assembly

#include "tests/cuda/assembly.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <initializer_list>
#include <sstream>

namespace throng::assembly {
namespace {

bool has_part(std::string_view opcode, std::initializer_list<std::string_view> parts) {
  const std::string dotted = fmt::format(".{}.", opcode);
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
        instructions.push_back({function, word});
      }
    }
  }
  return instructions;
}

bool is_approximate(std::string_view opcode) {
  return has_part(opcode, {"approx"}) || opcode.starts_with("div.full");
}

bool flushes_to_zero(std::string_view opcode) {
  // Atomic float sums flush without saying so.
  return has_part(opcode, {"ftz"}) ||
         (has_part(opcode, {"atom", "red"}) && has_part(opcode, {"f32"}));
}

bool is_unrounded(std::string_view opcode) {
  return has_part(opcode, {"add", "sub", "mul", "mad"}) &&
         has_part(opcode, {"f32", "f32x2", "f64"}) && !has_part(opcode, {"rn", "rz", "rm", "rp"});
}

std::vector<Spill> read_report(const std::string& report) {
  std::vector<Spill> spills;
  std::string function;
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) {
    int stored = 0;
    int loaded = 0;
    if (line.find("Function properties for ") != std::string::npos) {
      function = line.substr(line.rfind(' ') + 1);
    } else if (std::sscanf(line.c_str(), " %*d bytes stack frame, %d bytes spill stores, %d",
                           &stored, &loaded) == 2) {
      spills.push_back({function, stored + loaded});
    }
  }
  return spills;
}

}  // namespace throng::assembly

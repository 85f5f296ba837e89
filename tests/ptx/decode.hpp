// From an instruction's words to the function that executes it.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include "tests/ptx/program.hpp"

namespace standin::ptx {

struct Type {
  char kind;  ///< The first letter of its name: b, u, s, f, or p for a predicate.
  int bits;

  static std::optional<Type> named(std::string_view name);
  [[nodiscard]] bool is_float() const { return kind == 'f'; }
};

std::optional<Space> space_named(std::string_view name);

/// An instruction as it is written. A decoder takes the modifiers that it knows.
struct Statement {
  Statement(std::string_view word, const Instruction& guarded);

  bool take(std::string_view modifier);
  /// The position in `choices` of the one that is there, or `none`.
  int take_one_of(std::initializer_list<std::string_view> choices);
  std::optional<Type> take_type();
  [[nodiscard]] bool has_operands(int count) const { return std::ssize(operands) == count; }

  std::string_view opcode;
  std::vector<std::string_view> modifiers;
  std::vector<int> operands;
  bool starts_with_vector = false;
  Instruction made;
};

/// Completes `made`. False if the opcode, a modifier or the number of operands is not known.
bool decode(Statement& statement);

// Each returns null for what is not its own.
Execute decode_arithmetic(Statement& statement);
Execute decode_conversion(Statement& statement);
Execute decode_access(Statement& statement);
Execute decode_collective(Statement& statement);

/// A call to a function of the device runtime. Each argument has the address of a parameter.
Instruction runtime_call(std::string_view name, const std::vector<int>& arguments);

/// `execute`, in the rounding mode that the statement names. It must name one if `is_needed`.
Execute with_rounding(Statement& statement, Execute execute, bool is_needed);

// These give `choose` a value of the C++ type, and return null for a type of another kind.

template <class Choose>
Execute for_integer(Type type, Choose choose) {
  const auto either = [&]<class Signed>(Signed) -> Execute {
    return type.kind == 's' ? choose(Signed{}) : choose(std::make_unsigned_t<Signed>{});
  };
  if (type.is_float() || type.kind == 'p') return nullptr;
  if (type.bits <= 16) return type.bits == 8 ? either(std::int8_t{}) : either(std::int16_t{});
  return type.bits == 32 ? either(std::int32_t{}) : either(std::int64_t{});
}

template <class Choose>
Execute for_float(Type type, Choose choose) {
  if (!type.is_float()) return nullptr;
  return type.bits == 32 ? choose(float{}) : choose(double{});
}

template <class Choose>
Execute for_number(Type type, Choose choose) {
  return type.is_float() ? for_float(type, choose) : for_integer(type, choose);
}

}  // namespace standin::ptx

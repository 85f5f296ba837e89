// Arithmetic, logic, comparisons and moves, as the PTX ISA defines them.
#include <algorithm>
#include <functional>

#include "tests/ptx/decode.hpp"
#include "tests/ptx/lanewise.hpp"

namespace standin::ptx {
namespace {

using U32 = std::uint32_t;
using U64 = std::uint64_t;
__extension__ using Wide = __int128;
__extension__ using UnsignedWide = unsigned __int128;

template <class T>
constexpr U32 bits_of = 8 * sizeof(T);

U64 low_bits(U32 count) { return count >= 64 ? ~U64{0} : (U64{1} << count) - 1; }

/// Of two numbers, of which one may be a NaN, which loses. -0 is less than +0.
template <bool greatest>
constexpr auto extreme = []<class T>(T a, T b) {
  if constexpr (std::is_floating_point_v<T>) {
    if (std::isnan(a) || std::isnan(b)) return std::isnan(a) ? b : a;
    if (a == b) return std::signbit(a) == greatest ? b : a;
  }
  return (a < b) == greatest ? b : a;
};

constexpr auto high_product = []<class T>(T a, T b) {
  return static_cast<UnsignedWide>(a) * static_cast<UnsignedWide>(b) >> bits_of<T>;
};

/// The ISA leaves the result of a division by zero to the machine.
template <class Divide>
constexpr auto checked = []<class T>(T a, T b) {
  if (b == 0) throw Fault("a whole number is divided by zero");
  return bits_of<T> < 64 ? Divide{}(std::int64_t(a), std::int64_t(b)) : Divide{}(Wide{a}, Wide{b});
};

constexpr auto shift_left = [](U64 a, U32 by) { return by >= 64 ? 0 : a << by; };
constexpr auto shift_right = []<class T>(T a, U32 by) {
  if (by < bits_of<T>) return static_cast<T>(a >> by);
  return static_cast<T>(std::cmp_less(a, 0) ? -1 : 0);
};

constexpr auto extract_field = []<class T>(T a, U32 position, U32 length) {
  position &= 0xFFU;
  length &= 0xFFU;
  const U64 field = static_cast<U64>(shift_right(a, position)) & low_bits(length);
  const bool is_negative = std::is_signed_v<T> && length > 0 &&
                           (a >> std::min(position + length - 1, bits_of<T> - 1) & 1) != 0;
  return is_negative ? field | ~low_bits(length) : field;
};

constexpr auto insert_field = [](U64 field, U64 into, U32 position, U32 length) {
  const U64 mask = shift_left(low_bits(length & 0xFFU), position & 0xFFU);
  return (into & ~mask) | (shift_left(field, position & 0xFFU) & mask);
};

constexpr auto permute_bytes = [](U32 a, U32 b, U32 selectors) {
  U32 result = 0;
  for (U32 k = 0; k < 4; ++k, selectors >>= 4U) {
    const auto byte = static_cast<U32>((U64{b} << 32U | a) >> 8 * (selectors & 7U) & 0xFFU);
    result |= ((selectors & 8U) == 0 ? byte : (byte >> 7U) * 0xFFU) << 8 * k;
  }
  return result;
};

constexpr auto reverse_bits = []<class T>(T a) {
  U64 result = 0;
  for (U32 k = 0; k < bits_of<T>; ++k) result = result << 1U | (static_cast<U64>(a) >> k & 1U);
  return result;
};

/// Chooses the function for a statement from its type, once its operands are counted.
class Chooser {
 public:
  Chooser(Statement& statement, Type type) : statement_(statement), type_(type) {}

  template <class Out, class... In, class Formula>
  [[nodiscard]] Execute typed(Formula /*formula*/) const {
    return statement_.has_operands(1 + sizeof...(In)) ? lanewise<Formula, Out, In...> : nullptr;
  }

  /// For what wraps round, where the low bits of the result need only those of the sources.
  template <int sources, class Formula>
  [[nodiscard]] Execute modular(Formula formula) const {
    return on<sources, U64>(formula);
  }

  template <int sources, class Formula>
  [[nodiscard]] Execute integer(Formula formula) const {
    return for_integer(type_, [&]<class T>(T) { return on<sources, T>(formula); });
  }

  template <int sources, class Formula>
  [[nodiscard]] Execute real(Formula formula) const {
    return for_float(type_, [&]<class T>(T) { return on<sources, T>(formula); });
  }

 private:
  template <int sources, class T, class Formula>
  [[nodiscard]] Execute on(Formula formula) const {
    if constexpr (sources == 1) return typed<T, T>(formula);
    if constexpr (sources == 2) return typed<T, T, T>(formula);
    if constexpr (sources == 3) return typed<T, T, T, T>(formula);
  }

  Statement& statement_;
  Type type_;
};

Execute decode_real(Statement& statement, const Chooser& with) {
  const std::string_view op = statement.opcode;
  const auto rounded = [&](Execute execute) { return with_rounding(statement, execute, true); };
  if (op == "add") return with_rounding(statement, with.real<2>(std::plus{}), false);
  if (op == "sub") return with_rounding(statement, with.real<2>(std::minus{}), false);
  if (op == "mul") return with_rounding(statement, with.real<2>(std::multiplies{}), false);
  if (op == "div") return rounded(with.real<2>(std::divides{}));
  if (op == "rcp") return rounded(with.real<1>([](auto a) { return 1 / a; }));
  if (op == "sqrt") return rounded(with.real<1>([](auto a) { return std::sqrt(a); }));
  if (op == "fma" || op == "mad") {
    return rounded(with.real<3>([](auto a, auto b, auto c) { return std::fma(a, b, c); }));
  }
  if (op == "abs") return with.real<1>([](auto a) { return std::abs(a); });
  if (op == "neg") return with.real<1>(std::negate{});
  if (op == "min") return with.real<2>(extreme<false>);
  if (op == "max") return with.real<2>(extreme<true>);
  if (op == "copysign") return with.real<2>([](auto a, auto b) { return std::copysign(b, a); });
  return nullptr;
}

Execute decode_product(Statement& statement, Type type, const Chooser& with) {
  const bool adds = statement.opcode == "mad";
  if (statement.take("lo")) {
    return adds ? with.modular<3>([](U64 a, U64 b, U64 c) { return a * b + c; })
                : with.modular<2>(std::multiplies{});
  }
  if (statement.take("hi")) {
    return adds ? with.integer<3>([](auto a, auto b, auto c) { return high_product(a, b) + c; })
                : with.integer<2>(high_product);
  }
  if (!statement.take("wide") || type.bits > 32) return nullptr;
  return for_integer(type, [&]<class T>(T) {
    return adds ? with.typed<U64, T, T, U64>([](U64 a, U64 b, U64 c) { return a * b + c; })
                : with.typed<U64, T, T>([](U64 a, U64 b) { return a * b; });
  });
}

Execute decode_whole(Statement& statement, Type type, const Chooser& with) {
  const std::string_view op = statement.opcode;
  if (op == "add") return with.modular<2>(std::plus{});
  if (op == "sub") return with.modular<2>(std::minus{});
  if (op == "neg") return with.modular<1>(std::negate{});
  if (op == "mul" || op == "mad") return decode_product(statement, type, with);
  if (op == "div") return with.integer<2>(checked<std::divides<>>);
  if (op == "rem") return with.integer<2>(checked<std::modulus<>>);
  if (op == "min") return with.integer<2>(extreme<false>);
  if (op == "max") return with.integer<2>(extreme<true>);
  if (op == "abs") {
    return with.integer<1>([](auto a) { return std::cmp_less(a, 0) ? 0 - U64(a) : U64(a); });
  }
  return nullptr;
}

/// The ISA's funnel shift, of `b` above `a`.
template <bool left, bool clamps>
constexpr auto funnel = [](U32 a, U32 b, U32 by) {
  by = clamps ? std::min(by, 32U) : by & 31U;
  return left ? (U64{b} << 32U | a) << by >> 32U : (U64{b} << 32U | a) >> by;
};

Execute decode_bits(Statement& statement, Type type, const Chooser& with) {
  const std::string_view op = statement.opcode;
  if (op == "and") return with.modular<2>(std::bit_and{});
  if (op == "or") return with.modular<2>(std::bit_or{});
  if (op == "xor") return with.modular<2>(std::bit_xor{});
  if (op == "not") return with.modular<1>(std::bit_not{});
  if (op == "shl") return with.typed<U64, U64, U32>(shift_left);
  if (op == "bfi") return with.typed<U64, U64, U64, U32, U32>(insert_field);
  if (op == "prmt") return with.typed<U32, U32, U32, U32>(permute_bytes);
  if (op == "brev") return with.integer<1>(reverse_bits);
  if (op == "shr")
    return for_integer(type, [&]<class T>(T) { return with.typed<T, T, U32>(shift_right); });
  if (op == "bfe") {
    return for_integer(type, [&]<class T>(T) { return with.typed<T, T, U32, U32>(extract_field); });
  }
  if (op == "popc") {
    return with.integer<1>([]<class T>(T a) { return std::popcount(std::make_unsigned_t<T>(a)); });
  }
  if (op == "clz") {
    return with.integer<1>(
        []<class T>(T a) { return std::countl_zero(std::make_unsigned_t<T>(a)); });
  }
  if (op == "bfind" && type.kind == 'u') {
    return statement.take("shiftamt")
               ? with.integer<1>([]<class T>(T a) {
                   return a == 0 ? ~U64{0} : bits_of<T> - std::bit_width(U64(a));
                 })
               : with.integer<1>([](U64 a) { return std::bit_width(a) - 1; });
  }
  const bool clamps = statement.take("clamp");
  if (!clamps && !statement.take("wrap")) return nullptr;
  if (op == "bmsk") {
    return clamps ? with.typed<U32, U32, U32>(
                        [](U32 at, U32 size) { return shift_left(low_bits(size), at); })
                  : with.typed<U32, U32, U32>(
                        [](U32 at, U32 size) { return low_bits(size & 31U) << (at & 31U); });
  }
  if (op != "shf") return nullptr;
  const auto shifting = [&](auto formula) { return with.typed<U32, U32, U32, U32>(formula); };
  if (statement.take("l"))
    return clamps ? shifting(funnel<true, true>) : shifting(funnel<true, false>);
  if (statement.take("r"))
    return clamps ? shifting(funnel<false, true>) : shifting(funnel<false, false>);
  return nullptr;
}

Execute decode_comparison(Statement& statement, Type type, const Chooser& with) {
  const auto number = [&](auto formula) {
    return for_number(type, [&]<class T>(T) { return with.typed<bool, T, T>(formula); });
  };
  const auto real = [&](auto formula) {
    return for_float(type, [&]<class T>(T) { return with.typed<bool, T, T>(formula); });
  };
  const auto differ = [](auto a, auto b) { return a < b || a > b; };
  const auto are_unordered = [](auto a, auto b) { return std::isunordered(a, b); };
  if (statement.take("eq")) return number(std::equal_to{});
  if (statement.take("ne")) return number(differ);
  if (statement.take("lt")) return number(std::less{});
  if (statement.take("le")) return number(std::less_equal{});
  if (statement.take("gt")) return number(std::greater{});
  if (statement.take("ge")) return number(std::greater_equal{});
  if (statement.take("nan")) return real(are_unordered);
  // These are true of a NaN, so each is the opposite of one above.
  const auto opposite = [&]<class Formula>(Formula) {
    return real([](auto a, auto b) { return !Formula{}(a, b); });
  };
  if (statement.take("equ")) return opposite(differ);
  if (statement.take("neu")) return opposite(std::equal_to{});
  if (statement.take("ltu")) return opposite(std::greater_equal{});
  if (statement.take("leu")) return opposite(std::greater{});
  if (statement.take("gtu")) return opposite(std::less_equal{});
  if (statement.take("geu")) return opposite(std::less{});
  return statement.take("num") ? opposite(are_unordered) : nullptr;
}

/// `mode` is the bits of a part, of which there are `parts`.
template <int parts>
void join(const Instruction& instruction, Warp& warp, Mask lanes) {
  const auto bits = static_cast<U32>(instruction.mode);
  for_each_lane(lanes, [&](int lane) {
    U64 whole = 0;
    for (int k = parts; k > 0; --k) {
      whole = whole << bits | (warp[instruction.operands[k]][lane] & low_bits(bits));
    }
    warp[instruction.operands[0]][lane] = whole;
  });
}

template <int parts>
void split(const Instruction& instruction, Warp& warp, Mask lanes) {
  for_each_lane(lanes, [&](int lane) {
    const U64 whole = warp[instruction.operands[parts]][lane];
    for (int k = 0; k < parts; ++k)
      warp[instruction.operands[k]][lane] = whole >> k * instruction.mode;
  });
}

Execute decode_move(Statement& statement, Type type, const Chooser& with) {
  if (!statement.has_operands(3) && !statement.has_operands(5))
    return with.modular<1>(std::identity{});
  const bool halves = statement.has_operands(3);
  statement.made.mode = type.bits / (halves ? 2 : 4);
  if (statement.starts_with_vector) return halves ? split<2> : split<4>;
  return halves ? join<2> : join<4>;
}

}  // namespace

Execute decode_arithmetic(Statement& statement) {
  const std::optional<Type> type = statement.take_type();
  if (!type || statement.made.is_source_negated) return nullptr;
  const Chooser with(statement, *type);
  if (statement.opcode == "mov") return decode_move(statement, *type, with);
  if (statement.opcode == "setp") return decode_comparison(statement, *type, with);
  if (statement.opcode == "selp") {
    return with.typed<U64, U64, U64, bool>([](U64 a, U64 b, bool first) { return first ? a : b; });
  }
  if (type->is_float()) return decode_real(statement, with);
  const Execute whole = decode_whole(statement, *type, with);
  return whole != nullptr ? whole : decode_bits(statement, *type, with);
}

}  // namespace standin::ptx

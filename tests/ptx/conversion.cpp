// cvt and cvta.
#include <algorithm>
#include <functional>
#include <limits>

#include "tests/ptx/decode.hpp"
#include "tests/ptx/lanewise.hpp"

namespace standin::ptx {
namespace {

/// In the order of .rni, .rzi, .rmi and .rpi.
template <class From>
From whole_number(From value, int mode) {
  if (mode < 2) return mode == 0 ? std::nearbyint(value) : std::trunc(value);
  return mode == 2 ? std::floor(value) : std::ceil(value);
}

template <class To, class From>
To saturated(From value) {
  using Limits = std::numeric_limits<To>;
  if constexpr (std::is_floating_point_v<From>) {
    if (std::isnan(value)) {
      const bool gives_zero = sizeof(From) < 8 && sizeof(To) < 8;
      return gives_zero ? 0 : static_cast<To>(std::uint64_t{1} << (8 * sizeof(To) - 1));
    }
    if (value <= static_cast<From>(Limits::min())) return Limits::min();
    if (value >= static_cast<From>(Limits::max())) return Limits::max();
  } else if (!std::in_range<To>(value)) {
    return std::cmp_less(value, 0) ? Limits::min() : Limits::max();
  }
  return static_cast<To>(value);
}

template <class To, class From>
void to_whole(const Instruction& instruction, Warp& warp, Mask lanes) {
  for_each_lane(lanes, [&](int lane) {
    const From value =
        whole_number(unpack<From>(warp[instruction.operands[1]][lane]), instruction.mode);
    if constexpr (std::is_floating_point_v<To>) {
      warp[instruction.operands[0]][lane] = pack(value);
    } else {
      warp[instruction.operands[0]][lane] = pack(saturated<To>(value));
    }
  });
}

template <class To, class From>
Execute choose(Statement& statement) {
  constexpr bool from_real = std::is_floating_point_v<From>;
  constexpr bool to_real = std::is_floating_point_v<To>;
  if constexpr (from_real && (!to_real || std::is_same_v<To, From>)) {
    statement.made.mode = statement.take_one_of({"rni", "rzi", "rmi", "rpi"});
    if (!to_real) statement.take("sat");  // Such a conversion always saturates.
    if (statement.made.mode != none) return to_whole<To, From>;
  }
  if constexpr (to_real) {
    constexpr auto to_unit = [](From a) {
      return a > 0 ? std::min(static_cast<To>(a), To{1}) : To{0};
    };
    const Execute execute = statement.take("sat") ? lanewise<decltype(to_unit), To, From>
                                                  : lanewise<std::identity, To, From>;
    return with_rounding(statement, execute, !from_real || sizeof(To) < sizeof(From));
  } else if constexpr (!from_real) {
    constexpr auto clamped = [](From a) { return saturated<To>(a); };
    return statement.take("sat") ? lanewise<decltype(clamped), To, From>
                                 : lanewise<std::identity, To, From>;
  }
  return nullptr;
}

}  // namespace

Execute decode_conversion(Statement& statement) {
  const std::optional<Type> to = statement.take_type();
  if (!to || !statement.has_operands(2)) return nullptr;
  if (statement.opcode == "cvta") {
    // The spaces do not overlap here, so an address is the same in its own and in the generic one.
    statement.take("to");
    std::erase_if(statement.modifiers, [](auto name) { return space_named(name).has_value(); });
    return lanewise<std::identity, std::uint64_t, std::uint64_t>;
  }
  const std::optional<Type> from = statement.take_type();
  if (statement.opcode != "cvt" || !from) return nullptr;
  return for_number(*to, [&]<class To>(To) {
    return for_number(*from, [&]<class From>(From) { return choose<To, From>(statement); });
  });
}

}  // namespace standin::ptx

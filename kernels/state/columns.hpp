#pragma once

// The lasting state of the crowd: a column for each quantity, an entry for each slot. Buffers,
// entering, the state hash, checkpoints and the attributes of frames all follow from one table.

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "kernels/maths/packed.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/state/tables.hpp"

// COLUMN(name, type, first value, members of `ColumnInfo`). The first value may use `Newcomer it`.
// The hash takes the columns in this order.
// clang-format off
#define THRONG_COLUMNS(COLUMN)                                                                     \
  /* The serial: never reused. It keys random draws, ties and outputs. */                          \
  COLUMN(id, int, it.who.id, .unit = "")                                                           \
  /* See `settled`. Checkpoints have their own words for these two, which baking numbers. */       \
  COLUMN(leg, int, it.who.leg, .saved = false)                                                     \
  COLUMN(profile, int, it.who.profile, .saved = false)                                             \
  COLUMN(radius, float, it.radius, .unit = "m")                                                    \
  COLUMN(top_speed, float, it.who.top_speed, .unit = "m/s")                                        \
  COLUMN(position, Float2, it.place, .unit = "m")                                                  \
  /* Unit vector along which the person walks; zero until first decided. */                        \
  COLUMN(heading, Float2, Float2(), .unit = "")                                                    \
  /* Along `heading`, before pushes. */                                                            \
  COLUMN(speed, float, it.speed, .unit = "m/s")                                                    \
  /* As seen ahead. Until they have looked, it is enough to give the short rectangle of HiDAC. */  \
  COLUMN(density, float, 2.0F, .unit = "1/m2")                                                     \
  /* In a queue, behind the person ahead; negative while trying again. */                          \
  COLUMN(waited, float, 0.0F, .unit = "s")                                                         \
  /* The last pushes against the desired direction. */                                             \
  COLUMN(resistance, float, 0.0F, .unit = "m/s")                                                   \
  /* Of real movement, smoothed. */                                                                \
  COLUMN(velocity, Float2, Float2(), .unit = "m/s")                                                \
  COLUMN(facing, Packed, (Float2{1, 0}), .unit = "")                                               \
  /* See stages/footwork.hpp. */                                                                   \
  COLUMN(left_foot, Packed, Float2(), .unit = "m")                                                 \
  COLUMN(right_foot, Packed, Float2(), .unit = "m")                                                \
  COLUMN(gait_phase, float, random_unit(it.seed, Purpose::gait, it.who.id, 0), .unit = "")         \
  /* Where the person last made progress, and the time since. */                                   \
  COLUMN(anchor, Float2, it.place, .unit = "m")                                                    \
  COLUMN(stalled, float, 0.0F, .unit = "s")
// clang-format on

namespace throng::kernels {

/// The column `leg` indexes the legs while a person walks, is `settled(index)` once they are at
/// rest at the end of that leg, and is `gone` between their exit and the next binning.
inline constexpr int gone = -0x7FFFFFFF;

/// It is its own inverse.
template <class Int>
THRONG_HD Int settled(Int leg) {
  return leg ^ -1;
}

/// The type of a column of short vectors; see `PackedColumn`.
struct Packed {};

struct ColumnInfo {
  enum class Type { whole, real, vector, packed };

  const char* name = "";
  Type type = Type::real;
  const char* unit = "";
  bool hashed = true;
  /// A checkpoint that lacks the column gives everyone its first value.
  bool saved = true;
  /// Above 0, frames have the column as an attribute, which caches keep to this resolution. Not for
  /// packed columns.
  double shown_to = 0;
  /// Of a model's column: the one whose place it takes in the hash and in checkpoints of format 1.
  const char* former = nullptr;

  [[nodiscard]] constexpr int words() const { return type == Type::vector ? 2 : 1; }
};

template <class T>
inline constexpr ColumnInfo::Type type_of = std::is_same_v<T, int>      ? ColumnInfo::Type::whole
                                            : std::is_same_v<T, float>  ? ColumnInfo::Type::real
                                            : std::is_same_v<T, Float2> ? ColumnInfo::Type::vector
                                                                        : ColumnInfo::Type::packed;

template <class T>
using ColumnOf =
    std::conditional_t<std::is_same_v<T, Float2>, Vec2Column,
                       std::conditional_t<std::is_same_v<T, Packed>, PackedColumn, T*>>;

#define THRONG_INFO(NAME, T, FIRST, ...) ColumnInfo{.name = #NAME, .type = type_of<T>, __VA_ARGS__},
inline constexpr std::array shared_columns{THRONG_COLUMNS(THRONG_INFO)};
#undef THRONG_INFO

inline constexpr int shared_words = [] {
  int words = 0;
  for (const ColumnInfo& column : shared_columns) words += column.words();
  return words;
}();

static_assert(shared_words < 32, "a set of words is a mask");
inline constexpr unsigned all_words = (1U << shared_words) - 1;

/// The words of some shared columns. A wrong name does not compile.
consteval unsigned words_named(std::initializer_list<std::string_view> names) {
  unsigned words = 0;
  for (const std::string_view name : names) {
    std::size_t column = 0;
    int first = 0;
    while (shared_columns.at(column).name != name) first += shared_columns.at(column++).words();
    words |= ((1U << shared_columns.at(column).words()) - 1) << first;
  }
  return words;
}

inline constexpr int most_own_columns = 4;

struct Agents {
#define THRONG_MEMBER(NAME, T, ...) ColumnOf<T> NAME;
  THRONG_COLUMNS(THRONG_MEMBER)
#undef THRONG_MEMBER
  /// The columns that the person's model declares, which start at 0. Nobody changes their model,
  /// so all models use the same memory, and each writes it for its own people only. Null beyond
  /// those that the scene's models need.
  float* own[most_own_columns];
  /// Indexes the tables that are "by row", and is reused once its owner has left. If everyone is
  /// there from the start, this is `id` itself.
  int* row;
};

/// The columns that a scene has after the shared ones.
struct Extras {
  int own_columns = 0;
  bool has_rows = false;

  [[nodiscard]] int words() const { return shared_words + own_columns + (has_rows ? 1 : 0); }
};

/// Memory for columns of 32-bit words.
struct Buffer {
  int* words;
  int stride;

  [[nodiscard]] THRONG_HD int* ints(int word) const {
    return words + static_cast<std::ptrdiff_t>(word) * stride;
  }
  [[nodiscard]] float* reals(int word) const { return reinterpret_cast<float*>(ints(word)); }

  template <class T>
  [[nodiscard]] ColumnOf<T> column(int word) const {
    if constexpr (std::is_same_v<T, Float2>) {
      return {reals(word), reals(word + 1)};
    } else if constexpr (std::is_same_v<T, float>) {
      return reals(word);
    } else {
      return {ints(word)};
    }
  }
};

inline Agents agents_in(Buffer buffer, Extras extras = {}) {
  Agents agents{};
  int word = 0;
#define THRONG_PLACE(NAME, T, ...)      \
  agents.NAME = buffer.column<T>(word); \
  word += ColumnInfo{.type = type_of<T>}.words();
  THRONG_COLUMNS(THRONG_PLACE)
#undef THRONG_PLACE
  for (int own = 0; own < extras.own_columns; ++own) {
    agents.own[own] = buffer.reals(word++);
  }
  agents.row = extras.has_rows ? buffer.ints(word) : agents.id;
  return agents;
}

struct Newcomer {
  Arrival who;
  int row;
  Float2 place;
  float radius, speed;
  std::uint64_t seed;
};

template <class T>
THRONG_HD void set_entry(T* column, int slot, T value) {
  column[slot] = value;
}
template <class Column>
THRONG_HD void set_entry(Column column, int slot, Float2 value) {
  column.set(slot, value);
}

/// Writes a newcomer's whole state.
THRONG_HD void enter(const Agents& agents, int slot, const Newcomer& it) {
#define THRONG_FIRST(NAME, T, FIRST, ...) set_entry(agents.NAME, slot, FIRST);
  THRONG_COLUMNS(THRONG_FIRST)
#undef THRONG_FIRST
  for (float* const column : agents.own) {
    if (column != nullptr) {
      column[slot] = 0;
    }
  }
  agents.row[slot] = it.row;
}

}  // namespace throng::kernels

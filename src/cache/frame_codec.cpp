#include "cache/frame_codec.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace throng::cache {
namespace {

using Track = FrameCodec::Track;
using Values = decltype(Track::value);

/// Indices into `Values`. Each y follows its x.
enum Value : std::size_t {
  place = 0,
  velocity = 2,
  facing = 4,
  phase,
  left_foot,
  right_foot = left_foot + 2,
  influence = right_foot + 2,
  activity,
  state,
  traits,
  value_count
};
static_assert(value_count == FrameCodec::channels);
constexpr std::size_t roll_call = 0;

/// Units in a metre, in a metre a second, and in a whole turn or cycle. Feet count from the origin,
/// so a planted one keeps its value.
constexpr double place_unit = 1000, velocity_unit = 100, foot_unit = 250, influence_unit = 10;
constexpr std::int32_t facing_unit = 1024, phase_unit = 256;
/// No coordinate is further from the origin: twice the longest world. Metres.
constexpr double furthest = 20'000;

std::int32_t whole(double value) { return static_cast<std::int32_t>(std::lrint(value)); }

// Damaged input may overflow, which must not be undefined.
std::int32_t plus(std::int32_t a, std::int32_t b) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(a) + static_cast<std::uint32_t>(b));
}
std::int32_t minus(std::int32_t a, std::int32_t b) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(a) - static_cast<std::uint32_t>(b));
}

/// Takes the shorter way round a circle of `unit`, which is a power of two.
std::int32_t around(std::int32_t difference, std::int32_t unit) {
  return (plus(difference, unit / 2) & (unit - 1)) - unit / 2;
}

/// In `facing_unit`. The library's arctangent differs between machines, and caches should not.
std::int32_t turn_of(double x, double y) {
  const double ratio =
      std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), 1e-9});
  // The arctangent's continued fraction, which is within 0.01 degrees up to a ratio of 1.
  const double r2 = ratio * ratio;
  double angle =
      ratio / (1 + r2 / (3 + 4 * r2 / (5 + 9 * r2 / (7 + 16 * r2 / (9 + 25 * r2 / 11)))));
  if (std::abs(y) > std::abs(x)) angle = std::numbers::pi / 2 - angle;
  if (x < 0) angle = std::numbers::pi - angle;
  return whole(std::copysign(angle, y) * (facing_unit / (2 * std::numbers::pi))) &
         (facing_unit - 1);
}

Values values_of(const Person& person, Point origin) {
  const double x = person.x - origin.x;
  const double y = person.y - origin.y;
  return {whole(x * place_unit),
          whole(y * place_unit),
          whole(person.vx * velocity_unit),
          whole(person.vy * velocity_unit),
          turn_of(person.facing_x, person.facing_y),
          whole(person.gait_phase * phase_unit) & (phase_unit - 1),
          whole((x + person.left_x) * foot_unit),
          whole((y + person.left_y) * foot_unit),
          whole((x + person.right_x) * foot_unit),
          whole((y + person.right_y) * foot_unit),
          whole(person.influence * influence_unit),
          static_cast<std::int32_t>(person.activity),
          person.state + 1,
          person.traits};
}

Person person_of(const Track& track, Point origin) {
  static const auto facings = [] {
    std::array<std::array<float, 2>, facing_unit> table{};
    for (std::size_t k = 0; k < table.size(); ++k) {
      const double angle = static_cast<double>(k) * (2 * std::numbers::pi / facing_unit);
      table[k] = {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
    }
    return table;
  }();
  const Values& value = track.value;
  const auto real = [&](std::size_t k, double unit) { return static_cast<float>(value[k] / unit); };
  const auto foot = [&](std::size_t k, std::size_t axis) {
    return static_cast<float>(value[k + axis] / foot_unit - value[place + axis] / place_unit);
  };
  const auto& [facing_x, facing_y] = facings[static_cast<std::size_t>(value[facing])];
  return {track.id,
          origin.x + value[place] / place_unit,
          origin.y + value[place + 1] / place_unit,
          real(velocity, velocity_unit),
          real(velocity + 1, velocity_unit),
          facing_x,
          facing_y,
          real(phase, phase_unit),
          foot(left_foot, 0),
          foot(left_foot, 1),
          foot(right_foot, 0),
          foot(right_foot, 1),
          real(influence, influence_unit),
          static_cast<Activity>(value[activity]),
          static_cast<std::int16_t>(value[state] - 1),
          static_cast<std::uint16_t>(value[traits])};
}

/// Takes `track` on by a frame. `code(channel, value, predicted, unit)` returns the true value; a
/// `unit` that is not 0 is that of a circle.
template <class Code>
void advance(Track& track, double fps, Code code) {
  Values& value = track.value;
  Values& change = track.change;
  const auto take = [&](std::size_t channel, std::size_t k, std::int32_t expected_change,
                        std::int32_t unit = 0) {
    const std::int32_t next = code(channel, k, plus(value[k], expected_change), unit);
    change[k] = track.is_new ? 0 : minus(next, value[k]);
    value[k] = next;
  };
  for (const std::size_t axis : {0U, 1U}) {
    take(place + axis, place + axis, change[place + axis]);
    // The velocity is the move, smoothed over a quarter of a second.
    const double moved = change[place + axis] * fps * (velocity_unit / place_unit);
    const double catching_up = (moved - value[velocity + axis]) * std::min(4 / fps, 1.0);
    take(velocity + axis, velocity + axis, whole(std::clamp(catching_up, -1e6, 1e6)));
  }
  take(facing, facing, around(change[facing], facing_unit) / 2, facing_unit);
  take(phase, phase, change[phase], phase_unit);
  const bool right_swings = value[phase] < phase_unit / 2;
  const std::size_t planted = right_swings ? left_foot : right_foot;
  const std::size_t swinging = right_swings ? right_foot : left_foot;
  for (const std::size_t axis : {0U, 1U}) {
    const std::int32_t under_body = value[place + axis] / static_cast<int>(place_unit / foot_unit);
    take(left_foot + axis, planted + axis, track.is_new ? under_body : 0);
    take(right_foot + axis, swinging + axis, track.is_new ? under_body : change[swinging + axis]);
  }
  for (const std::size_t k : {influence, activity, state, traits}) take(k, k, 0);
  track.is_new = false;
}

void put(std::string& bytes, std::uint32_t number) {
  for (; number >= 0x80; number >>= 7U) bytes.push_back(static_cast<char>(number | 0x80U));
  bytes.push_back(static_cast<char>(number));
}

std::uint32_t get(std::string_view& bytes) {
  std::uint32_t number = 0;
  for (unsigned shift = 0; shift < 32 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= (byte & 0x7FU) << shift;
    if (byte < 0x80) return number;
  }
  throw Malformed("it ends within a number");
}

/// A count, then the gaps between rising numbers.
void put_list(std::string& bytes, const std::vector<std::uint32_t>& numbers) {
  put(bytes, static_cast<std::uint32_t>(numbers.size()));
  std::uint32_t next = 0;
  for (const std::uint32_t number : numbers) {
    put(bytes, number - next);
    next = number + 1;
  }
}

std::vector<std::uint32_t> get_list(std::string_view& bytes, std::uint64_t end) {
  std::vector<std::uint32_t> numbers;
  std::uint64_t next = 0;
  for (std::uint32_t count = get(bytes); count > 0; --count) {
    next += get(bytes);
    if (next >= end) throw Malformed("it names someone or something that is not in the scene");
    numbers.push_back(static_cast<std::uint32_t>(next++));
  }
  return numbers;
}

void put_flags(std::string& bytes, const std::vector<bool>& flags) {
  std::vector<std::uint32_t> raised;
  for (std::uint32_t k = 0; k < flags.size(); ++k) {
    if (flags[k]) raised.push_back(k);
  }
  put_list(bytes, raised);
}

void get_flags(std::string_view& bytes, std::vector<bool>& flags) {
  flags.assign(flags.size(), false);
  for (const std::uint32_t k : get_list(bytes, flags.size())) flags[k] = true;
}

void check(const Values& value, std::int64_t states) {
  const auto within = [&](std::size_t k, double most) { return std::abs(1.0 * value[k]) <= most; };
  if (!within(place, furthest * place_unit) || !within(place + 1, furthest * place_unit) ||
      value[activity] < static_cast<int>(Activity::walking) ||
      value[activity] > static_cast<int>(Activity::fallen) || value[state] < 0 ||
      value[state] > states) {
    throw Malformed("someone's place or state is impossible");
  }
}

}  // namespace

FrameCodec::FrameCodec(const SceneInfo& scene, double fps)
    : origin_(scene.origin),
      fps_(fps),
      people_(scene.people),
      states_(std::ssize(scene.states)),
      signals_on_(scene.signals.size()),
      doors_shut_(scene.doors.size()) {}

const FrameCodec::Channels& FrameCodec::encode(const Frame& frame) {
  for (std::string& channel : channels_) channel.clear();
  std::vector<std::uint32_t> rows_left, ids_entered;
  spare_.clear();
  std::uint32_t row = 0;
  for (const Person& person : frame.people) {
    for (; row < tracks_.size() && tracks_[row].id < person.id; ++row) rows_left.push_back(row);
    const bool known = row < tracks_.size() && tracks_[row].id == person.id;
    if (!known) ids_entered.push_back(static_cast<std::uint32_t>(person.id));
    const Values wanted = values_of(person, origin_);
    advance(spare_.emplace_back(known ? tracks_[row++] : Track{person.id}), fps_,
            [&](std::size_t channel, std::size_t k, std::int32_t predicted, std::int32_t unit) {
              std::int32_t miss = minus(wanted[k], predicted);
              if (unit != 0) miss = around(miss, unit);
              put(channels_[channel + 1],
                  static_cast<std::uint32_t>(miss) << 1U ^ (miss < 0 ? ~0U : 0U));
              return wanted[k];
            });
  }
  for (; row < tracks_.size(); ++row) rows_left.push_back(row);
  tracks_.swap(spare_);

  std::string& first = channels_[roll_call];
  put_list(first, rows_left);
  put_list(first, ids_entered);
  put_flags(first, frame.signals_on);
  put_flags(first, frame.doors_shut);
  for (std::size_t k = 1; k < channels_.size(); ++k) {
    put(first, static_cast<std::uint32_t>(channels_[k].size()));
  }
  return channels_;
}

void FrameCodec::decode(std::string_view bytes) {
  const std::vector<std::uint32_t> rows_left = get_list(bytes, tracks_.size());
  const std::vector<std::uint32_t> ids_entered =
      get_list(bytes, static_cast<std::uint64_t>(people_));
  get_flags(bytes, signals_on_);
  get_flags(bytes, doors_shut_);
  std::array<std::size_t, channels> sizes{};
  for (std::size_t& size : sizes) size = get(bytes);
  const std::size_t present = tracks_.size() - rows_left.size() + ids_entered.size();
  std::array<std::string_view, channels> from;
  for (std::size_t k = 0; k < channels; ++k) {
    if (sizes[k] > bytes.size() || sizes[k] < present)
      throw Malformed("it is too short for its people");
    from[k] = bytes.substr(0, sizes[k]);
    bytes.remove_prefix(sizes[k]);
  }

  spare_.clear();
  spare_.reserve(present);
  const auto add = [&](const Track& before) {
    if (!spare_.empty() && spare_.back().id == before.id) throw Malformed("it holds someone twice");
    advance(spare_.emplace_back(before), fps_,
            [&](std::size_t channel, std::size_t /*k*/, std::int32_t predicted, std::int32_t unit) {
              const std::uint32_t folded = get(from[channel]);
              const std::int32_t value =
                  plus(predicted, static_cast<std::int32_t>(folded >> 1U ^ (0U - (folded & 1U))));
              return value & (unit - 1);
            });
    check(spare_.back().value, states_);
  };
  auto left = rows_left.begin();
  auto entered = ids_entered.begin();
  const auto add_newcomers_below = [&](std::int64_t id) {
    for (; entered != ids_entered.end() && *entered < id; ++entered) {
      add({static_cast<std::int32_t>(*entered)});
    }
  };
  for (std::size_t row = 0; row < tracks_.size(); ++row) {
    if (left != rows_left.end() && *left == row) {
      ++left;
    } else {
      add_newcomers_below(tracks_[row].id);
      add(tracks_[row]);
    }
  }
  add_newcomers_below(people_);
  if (!bytes.empty() || !std::ranges::all_of(from, &std::string_view::empty)) {
    throw Malformed("it is too long for its people");
  }
  tracks_.swap(spare_);
}

Frame FrameCodec::frame(double time) const {
  std::vector<Person> people;
  people.reserve(tracks_.size());
  for (const Track& track : tracks_) people.push_back(person_of(track, origin_));
  return {time, std::move(people), signals_on_, doors_shut_};
}

std::uint64_t FrameCodec::most_bytes() const {
  constexpr std::uint64_t longest_number = 5;
  return (static_cast<std::uint64_t>(people_) + signals_on_.size() + doors_shut_.size() + 2) *
         (channels + 2) * longest_number;
}

}  // namespace throng::cache

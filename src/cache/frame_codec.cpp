#include "cache/frame_codec.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace throng::cache {
namespace {

constexpr std::size_t built_in_count = built_in_channels.size();

/// The rows of `built_in_channels` that predictions and checks speak of.
constexpr std::size_t x = built_in_row("x"), y = built_in_row("y"), vx = built_in_row("vx"),
                      vy = built_in_row("vy"), facing = built_in_row("facing"),
                      phase = built_in_row("gait_phase"), planted_x = built_in_row("planted_x"),
                      planted_y = built_in_row("planted_y"),
                      swinging_x = built_in_row("swinging_x"),
                      swinging_y = built_in_row("swinging_y"), activity = built_in_row("activity"),
                      state = built_in_row("state");

template <std::size_t k>
constexpr BuiltInChannel row_of = built_in_channels[k];

/// Calls `act<k>()` for each row in turn. Rows that are constants cost no calls through pointers.
template <class Act>
void for_each_built_in(Act act) {
  [&]<std::size_t... k>(std::index_sequence<k...>) { (act.template operator()<k>(), ...); }
  (std::make_index_sequence<built_in_count>{});
}

std::int32_t whole(double value) { return static_cast<std::int32_t>(std::lrint(value)); }

// Damaged input may overflow, which must not be undefined.
std::int32_t plus(std::int32_t a, std::int32_t b) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(a) + static_cast<std::uint32_t>(b));
}
std::int32_t minus(std::int32_t a, std::int32_t b) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(a) - static_cast<std::uint32_t>(b));
}

/// Takes the shorter way round a circle of `steps`, which is a power of two.
std::int32_t around(std::int32_t difference, std::int32_t steps) {
  return (plus(difference, steps / 2) & (steps - 1)) - steps / 2;
}

/// `track` holds the new values of the rows before `k`, and the last ones of the others.
template <std::size_t k>
std::int32_t expected_change(const Track& track, double fps) {
  const auto& [id, earlier_row, value, change] = track;
  if constexpr (k == x || k == y || k == phase) {
    return change[k];
  } else if constexpr (k == vx || k == vy) {
    // The velocity is the move, smoothed over a quarter of a second.
    constexpr std::size_t place = k == vx ? x : y;
    const double moved = change[place] * fps * (1.0 * row_of<k>.steps / row_of<place>.steps);
    return whole(std::clamp((moved - value[k]) * std::min(4 / fps, 1.0), -1e6, 1e6));
  } else if constexpr (k == facing) {
    return around(change[k], facing_steps) / 2;
  } else if constexpr (k == planted_x || k == planted_y || k == swinging_x || k == swinging_y) {
    constexpr std::size_t place = k == planted_x || k == swinging_x ? x : y;
    if (earlier_row == Track::is_new) return value[place] / (row_of<place>.steps / row_of<k>.steps);
    return k == swinging_x || k == swinging_y ? change[k] : 0;
  } else {
    return 0;
  }
}

void change_feet(Track& track) {
  for (auto* numbers : {&track.value, &track.change}) {
    std::swap((*numbers)[planted_x], (*numbers)[swinging_x]);
    std::swap((*numbers)[planted_y], (*numbers)[swinging_y]);
  }
}

/// Takes `track` on by a frame. `code<k>(predicted)` returns the true value of row k.
template <class Code>
void advance(Track& track, double fps, Code code) {
  for_each_built_in([&]<std::size_t k> {
    const std::int32_t last = track.value[k];
    std::int32_t next = code.template operator()<k>(plus(last, expected_change<k>(track, fps)));
    if constexpr (row_of<k>.kind == BuiltInChannel::Kind::circular) next &= row_of<k>.steps - 1;
    track.change[k] = track.earlier_row == Track::is_new ? 0 : minus(next, last);
    track.value[k] = next;
    if (k == phase && (last < phase_steps / 2) != (next < phase_steps / 2)) change_feet(track);
  });
}

/// Takes `attribute` on to the frame of `tracks`. `code(row, predicted)` returns the true value.
template <class Code>
void advance(AttributeTrack& attribute, const std::vector<Track>& tracks, Code code) {
  std::vector<std::int32_t> next(tracks.size());
  for (std::size_t row = 0; row < tracks.size(); ++row) {
    const std::int32_t earlier = tracks[row].earlier_row;
    next[row] = code(
        row, earlier == Track::is_new ? 0 : attribute.value[static_cast<std::size_t>(earlier)]);
  }
  attribute.value = std::move(next);
}

/// Adds the one in that row of the last frame.
Track& carry_over(std::vector<Track>& next, const std::vector<Track>& last, std::size_t row) {
  Track& track = next.emplace_back(last[row]);
  track.earlier_row = static_cast<std::int32_t>(row);
  return track;
}

void put_feet_side_by_side(Person& person) {
  const float half_stance = Person{}.left_y;
  person.left_x = -half_stance * person.facing_y;
  person.left_y = half_stance * person.facing_x;
  person.right_x = -person.left_x;
  person.right_y = -person.left_y;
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

/// Zigzag: 0, -1, 1, -2 and so on become 0, 1, 2, 3.
void put_signed(std::string& bytes, std::int32_t number) {
  put(bytes, static_cast<std::uint32_t>(number) << 1U ^ (number < 0 ? ~0U : 0U));
}

std::int32_t get_signed(std::string_view& bytes) {
  const std::uint32_t folded = get(bytes);
  return static_cast<std::int32_t>(folded >> 1U ^ (0U - (folded & 1U)));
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

}  // namespace

FrameEncoder::FrameEncoder(const SceneInfo& scene, double fps)
    : origin_(scene.origin), fps_(fps), pieces_(1 + built_in_count + scene.attributes.size()) {
  for (const Attribute& attribute : scene.attributes) attributes_.push_back({attribute.resolution});
}

const std::vector<std::string>& FrameEncoder::encode(const Frame& frame) {
  for (std::string& piece : pieces_) piece.clear();
  const std::span<std::string> channels = std::span(pieces_).subspan(1);
  std::vector<std::uint32_t> rows_left, ids_entered;
  spare_.clear();
  std::uint32_t row = 0;
  for (Person person : frame.people) {
    for (; row < tracks_.size() && tracks_[row].id < person.id; ++row) rows_left.push_back(row);
    const bool known = row < tracks_.size() && tracks_[row].id == person.id;
    if (!known) ids_entered.push_back(static_cast<std::uint32_t>(person.id));
    person.x -= origin_.x;
    person.y -= origin_.y;
    advance(known ? carry_over(spare_, tracks_, row++) : spare_.emplace_back(Track{person.id}),
            fps_, [&]<std::size_t k>(std::int32_t predicted) {
              const std::int32_t wanted = whole(row_of<k>.get(person) * row_of<k>.steps);
              const std::int32_t miss = minus(wanted, predicted);
              constexpr bool wraps = row_of<k>.kind == BuiltInChannel::Kind::circular;
              put_signed(channels[k], wraps ? around(miss, row_of<k>.steps) : miss);
              return wanted;
            });
  }
  for (; row < tracks_.size(); ++row) rows_left.push_back(row);
  tracks_.swap(spare_);

  for (std::size_t k = 0; k < attributes_.size(); ++k) {
    const std::vector<float>& values = frame.attributes.at(k);
    advance(attributes_[k], tracks_, [&](std::size_t own, std::int32_t predicted) {
      const double steps = values.at(own) / attributes_[k].resolution;
      const std::int32_t wanted =
          std::isnan(steps) ? 0 : whole(std::clamp(steps, -most_steps, most_steps));
      put_signed(channels[built_in_count + k], minus(wanted, predicted));
      return wanted;
    });
  }

  std::string& first = pieces_.front();
  put_list(first, rows_left);
  put_list(first, ids_entered);
  put_flags(first, frame.signals_on);
  put_flags(first, frame.doors_shut);
  for (const std::string& channel : channels)
    put(first, static_cast<std::uint32_t>(channel.size()));
  return pieces_;
}

FrameDecoder::FrameDecoder(const SceneInfo& scene, double fps, std::span<const Channel> channels)
    : origin_(scene.origin),
      fps_(fps),
      people_(scene.people),
      states_(std::ssize(scene.states)),
      signals_on_(scene.signals.size()),
      doors_shut_(scene.doors.size()) {
  for (const Channel& channel : channels) {
    std::optional<std::size_t>& index = indices_.emplace_back();
    if (channel.is_attribute) {
      index = built_in_count + attributes_.size();
      attributes_.push_back({channel.resolution});
    } else if (const std::size_t row = built_in_row(channel.name); row < built_in_count) {
      index = row;
      has_.set(row);
    }
  }
}

std::vector<std::string_view> FrameDecoder::split(std::string_view bytes,
                                                  std::size_t present) const {
  std::vector<std::size_t> sizes(indices_.size());
  for (std::size_t& size : sizes) size = get(bytes);
  std::vector<std::string_view> channels(built_in_count + attributes_.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    const std::optional<std::size_t> index = indices_[k];
    if (sizes[k] > bytes.size() || (index && sizes[k] < present))
      throw Malformed("it is too short for its people");
    if (index) channels[*index] = bytes.substr(0, sizes[k]);
    bytes.remove_prefix(sizes[k]);
  }
  if (!bytes.empty()) throw Malformed("it is too long for its people");
  return channels;
}

void FrameDecoder::check(const Track& track) const {
  // Twice the longest world, 20 km.
  constexpr std::int64_t furthest = 20'000LL * row_of<x>.steps;
  const auto within = [&](std::size_t k, std::int64_t low, std::int64_t high) {
    return !has_[k] || (track.value[k] >= low && track.value[k] <= high);
  };
  if (!within(x, -furthest, furthest) || !within(y, -furthest, furthest) ||
      !within(activity, static_cast<int>(Activity::walking), static_cast<int>(Activity::fallen)) ||
      !within(state, 0, states_)) {
    throw Malformed("someone's place or state is impossible");
  }
}

void FrameDecoder::decode(std::string_view bytes) {
  const std::vector<std::uint32_t> rows_left = get_list(bytes, tracks_.size());
  const std::vector<std::uint32_t> ids_entered =
      get_list(bytes, static_cast<std::uint64_t>(people_));
  get_flags(bytes, signals_on_);
  get_flags(bytes, doors_shut_);
  const std::size_t present = tracks_.size() - rows_left.size() + ids_entered.size();
  std::vector<std::string_view> channels = split(bytes, present);

  spare_.clear();
  spare_.reserve(present);
  std::int32_t last_id = -1;
  const auto read = [&](Track& track) {
    if (std::exchange(last_id, track.id) == track.id) throw Malformed("it holds someone twice");
    advance(track, fps_, [&]<std::size_t k>(std::int32_t predicted) {
      return has_[k] ? plus(predicted, get_signed(channels[k])) : 0;
    });
    check(track);
  };
  auto left = rows_left.begin();
  auto entered = ids_entered.begin();
  const auto add_newcomers_below = [&](std::int64_t id) {
    for (; entered != ids_entered.end() && *entered < id; ++entered)
      read(spare_.emplace_back(Track{static_cast<std::int32_t>(*entered)}));
  };
  for (std::size_t row = 0; row < tracks_.size(); ++row) {
    if (left != rows_left.end() && *left == row) {
      ++left;
    } else {
      add_newcomers_below(tracks_[row].id);
      read(carry_over(spare_, tracks_, row));
    }
  }
  add_newcomers_below(people_);
  tracks_.swap(spare_);

  for (std::size_t k = 0; k < attributes_.size(); ++k) {
    advance(attributes_[k], tracks_, [&](std::size_t /*row*/, std::int32_t predicted) {
      return plus(predicted, get_signed(channels[built_in_count + k]));
    });
  }
  if (!std::ranges::all_of(channels, &std::string_view::empty))
    throw Malformed("it is too long for its people");
}

Frame FrameDecoder::frame(double time) const {
  Frame frame{time, {}, signals_on_, doors_shut_};
  frame.people.reserve(tracks_.size());
  const bool has_feet = has_[planted_x] && has_[planted_y] && has_[swinging_x] && has_[swinging_y];
  for (const Track& track : tracks_) {
    Person& person = frame.people.emplace_back(Person{track.id});
    for_each_built_in([&]<std::size_t k> {
      if (has_[k]) row_of<k>.set(person, static_cast<double>(track.value[k]) / row_of<k>.steps);
    });
    if (!has_feet) put_feet_side_by_side(person);
    person.x += origin_.x;
    person.y += origin_.y;
  }
  for (const AttributeTrack& attribute : attributes_) {
    std::ranges::transform(
        attribute.value, frame.attributes.emplace_back(tracks_.size()).begin(),
        [&](std::int32_t steps) { return static_cast<float>(steps * attribute.resolution); });
  }
  return frame;
}

std::uint64_t FrameDecoder::most_bytes() const {
  constexpr std::uint64_t longest_number = 5;
  return (static_cast<std::uint64_t>(people_) + signals_on_.size() + doors_shut_.size() + 2) *
         (indices_.size() + 2) * longest_number;
}

}  // namespace throng::cache

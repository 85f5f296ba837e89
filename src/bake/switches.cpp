#include "bake/switches.hpp"

#include "bake/common.hpp"
#include "base/limits.hpp"
#include "scene/words.hpp"

namespace throng::bake {

using kernels::bits_per_word;
using kernels::Float2;

static_assert(limits::signals <= kernels::most_signals);

Switches bake_switches(const std::vector<scene::Signal>& signals,
                       const std::vector<scene::Door>& doors, int first_wall, double time_step) {
  Switches baked;
  const auto add = [&](int bit, const scene::Schedule& schedule, int wall, kernels::Segment door) {
    baked.all.push_back({bit, size_of(baked.changes), size_of(schedule), wall, door});
    for (std::size_t k = 0; k < schedule.size(); ++k) {
      baked.changes.push_back({steps_in(schedule[k], time_step), k % 2 == 0 ? 1 : 0});
    }
  };
  for (const scene::Signal& signal : signals) {
    const std::vector<kernels::Segment> outline = world::outline_of(signal.area);
    add(size_of(baked.signals), signal.on, -1, {});
    baked.signals.push_back({static_cast<float>(signal.fright), size_of(baked.edges),
                             size_of(outline), world::to_floats(signal.centre),
                             static_cast<float>(signal.radius)});
    baked.edges.insert(baked.edges.end(), outline.begin(), outline.end());
  }
  const std::vector<kernels::Segment> segments = segments_of(doors);
  for (int k = 0; k < size_of(doors); ++k) {
    add(bits_per_word + k, at(doors, k).shut, first_wall + 2 * k, at(segments, k));
  }
  return baked;
}

SwitchStates first_states(const Switches& switches, const std::vector<scene::Door>& doors,
                          int words) {
  // Nothing is on, and every room is known.
  SwitchStates first{std::vector<kernels::SwitchState>(switches.all.size()),
                     std::vector<int>(static_cast<std::size_t>(words), 0x7FFFFFFF)};
  std::fill_n(first.truth.begin(), std::min(words, 1 + words_for(size_of(doors))), 0);
  // A door that is shut from the start is so in frame 0, and nobody is placed in it.
  for (std::size_t k = 0; k < doors.size(); ++k) {
    if (!doors[k].shut.empty() && doors[k].shut[0] == 0) {
      const std::size_t index = switches.signals.size() + k;
      const int bit = switches.all[index].bit;
      first.states[index] = {1, 1, 0};
      at(first.truth, bit / bits_per_word) |= 1 << bit % bits_per_word;
    }
  }
  return first;
}

std::vector<kernels::Segment> segments_of(const std::vector<scene::Door>& doors) {
  std::vector<kernels::Segment> segments;
  segments.reserve(doors.size());
  for (const scene::Door& door : doors) {
    segments.push_back(world::segment_between(door.from, door.to));
  }
  return segments;
}

std::vector<kernels::WallJoints> joints_of(const std::vector<kernels::Segment>& doors) {
  std::vector<kernels::WallJoints> joints;
  for (const kernels::Segment& door : doors) {
    const Float2 along = unit_or(Float2{door.bx, door.by} - Float2{door.ax, door.ay}, Float2{1, 0});
    joints.insert(joints.end(), {{along * -1.0F, along * -1.0F}, {along, along}});
  }
  return joints;
}

std::vector<std::string> warn_of_loose_ends(const std::vector<scene::Door>& doors,
                                            const world::Ground& ground, world::Point origin) {
  constexpr float gap = 0.35F;
  const std::vector<kernels::Segment> segments = segments_of(doors);
  std::vector<std::string> warnings;
  for (std::size_t k = 0; k < doors.size(); ++k) {
    const kernels::Segment& door = segments[k];
    for (const Float2 end : {Float2{door.ax, door.ay}, Float2{door.bx, door.by}}) {
      const auto is_near = [&](const kernels::Segment& other) {
        return &other != &door && length(world::offset_from(other, end)) < gap;
      };
      if (ground.contains(end) && std::ranges::none_of(segments, is_near) &&
          ground.clearance(end, gap) >= gap) {
        warnings.push_back(doors[k].where.say(
            fmt::format("door \"{}\" ends at {}, away from any wall, so people can walk round it",
                        doors[k].name, scene::in_words(world::Point{end.x, end.y}, origin))));
      }
    }
  }
  return warnings;
}

}  // namespace throng::bake

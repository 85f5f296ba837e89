// Recorded trajectories as a take. They have only places, so facing and feet are made up for them.

#include <fmt/format.h>

#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "cache/formats.hpp"
#include "cache/frame_source.hpp"
#include "cache/track_units.hpp"
#include "kernels/instances.hpp"
#include "kernels/stages/gait.hpp"
#include "scene/ground.hpp"
#include "scene/read.hpp"
#include "scene/set.hpp"
#include "world/area.hpp"
#include "world/polygon_ops.hpp"

namespace throng::cache {
namespace {

using kernels::Float2;
using Row = Tracks::Row;

/// A track that misses frames for no longer than this is filled in. Seconds.
constexpr double longest_gap = 1;

void check_rows(Tracks& tracks) {
  const std::vector<Row>& rows = tracks.rows;
  if (rows.front().id != rows.back().id &&
      std::ranges::all_of(rows, [](const Row& row) { return row.y == 0; }))
    tracks.warn("every y is 0: are its first columns id, frame, x and y?");
  constexpr int highest_id = 1'000'000;
  if (rows.back().id > highest_id) {
    tracks.warn("its ids are large, so people are numbered afresh from 0");
    int id = -1;
    int last = -1;
    for (Row& row : tracks.rows) row.id = id += std::exchange(last, row.id) != row.id ? 1 : 0;
  }
}

Set set_for(Tracks& tracks, const CacheOptions& options) {
  Location where{tracks.file};
  if (options.world) {
    if (cache::ending_of(*options.world) == ".toml") {
      Set set = scene::set_of(scene::read_scene(*options.world, {}));
      // They need names and switches, which a recording lacks.
      set.goals.clear();
      set.obstacles.clear();
      set.doors.clear();
      set.hazards.clear();
      return set;
    }
    where = {options.world->string(), 1};
    tracks.world = decode(read_bytes(*options.world, limits::wkt_bytes, {where.file}), where.file,
                          tracks.warnings);
  }
  Set set;
  if (!tracks.world.empty()) {
    const scene::Ground ground(
        {tracks.world, where, options.world ? 1 + count_line_breaks(tracks.world) : 0,
         "the walkable area"},
        1);
    set.walkable = world::area_of(ground.walkable(), ground.origin());
  }
  return set;
}

SceneInfo describe(Tracks& tracks, const CacheOptions& options) {
  SceneInfo info;
  info.set = set_for(tracks, options);
  const auto [left, right] = std::ranges::minmax(tracks.rows, {}, &Row::x);
  const auto [bottom, top] = std::ranges::minmax(tracks.rows, {}, &Row::y);
  world::Lines corners{{{left.x - 1, bottom.y - 1}, {right.x + 1, top.y + 1}}};
  for (const Area::Polygon& polygon : info.set.walkable.polygons) {
    for (const Point point : polygon[0]) corners[0].push_back({point.x, point.y});
  }
  const world::Box box = world::box_of(corners);
  if (std::max(box.width(), box.height()) > limits::world_side ||
      std::max(std::abs(box.low.x), std::abs(box.low.y)) >
          limits::coordinate - limits::world_side) {
    Location{tracks.file}.fail(
        fmt::format("its people and their world span {:.6g} by {:.6g} m, and the limit is {} m a "
                    "side: check --source-scale",
                    box.width(), box.height(), limits::world_side));
  }
  if (info.set.walkable.polygons.empty()) {
    info.set.walkable = world::area_of({world::rectangle(box), {}}, {});
    info.set.look.edge_height = 0;
  }
  std::tie(info.min_x, info.min_y, info.max_x, info.max_y) =
      std::tie(box.low.x, box.low.y, box.high.x, box.high.y);
  info.origin = {std::round((box.low.x + box.high.x) / 2),
                 std::round((box.low.y + box.high.y) / 2)};
  info.people = tracks.rows.back().id + 1;
  info.crowds = {{"recorded", "", "", 0, info.people, 0.2}};
  info.time_step = std::clamp(1 / tracks.fps.value(), limits::min_time_step, limits::max_time_step);
  info.warnings = tracks.warnings;
  return info;
}

/// Gives a velocity, a facing and feet to the places of one person in frames that follow each
/// other.
void animate(std::span<Person> walk, double fps) {
  // Heads sway with each step, so velocity is taken over about a second.
  const auto reach = std::max<std::size_t>(static_cast<std::size_t>(fps / 2), 1);
  const auto between = [&](std::size_t from, std::size_t to) {
    return world::to_floats({walk[to].x - walk[from].x, walk[to].y - walk[from].y});
  };
  const auto dt = static_cast<float>(1 / fps);
  Float2 facing = unit_or(between(0, std::min(4 * reach, walk.size() - 1)), Float2{1, 0});
  kernels::Footing<float> feet{{0, 0}, {0, 0}, 0};
  for (std::size_t k = 0; k < walk.size(); ++k) {
    const std::size_t from = k - std::min(k, reach);
    const std::size_t to = std::min(k + reach, walk.size() - 1);
    const Float2 velocity =
        between(from, to) * (1 / (dt * static_cast<float>(std::max<std::size_t>(to - from, 1))));
    const Float2 old = facing;
    if (length(velocity) > kernels::slow_walk)
      facing = kernels::turned(old, unit_or(velocity, old), kernels::slow_turn * dt);
    const auto in_body = [&](Float2 a) { return Float2{dot(facing, a), cross(facing, a)}; };
    const Float2 move = in_body(at_most(between(std::max<std::size_t>(k, 1) - 1, k), 0.5F));
    feet = kernels::stepped<float>(
        {kernels::left_behind(feet.left, 1, in_body(old), move),
         kernels::left_behind(feet.right, -1, in_body(old), move), feet.phase},
        in_body(at_most(velocity, 10.0F)), length(velocity), std::min(dt, 0.1F));
    const Float2 left = kernels::foot_from_middle(feet.left, 1, facing);
    const Float2 right = kernels::foot_from_middle(feet.right, -1, facing);
    Person& person = walk[k];
    person = {person.id,  person.x,
              person.y,   velocity.x,
              velocity.y, facing.x,
              facing.y,   feet.phase,
              left.x,     left.y,
              right.x,    right.y,
              0,          kernels::activity_of(0, velocity)};
  }
}

class Recording final : public FrameSource {
 public:
  Recording(Tracks tracks, const CacheOptions& options) {
    settle_units(tracks, options);
    check_rows(tracks);
    info = describe(tracks, options);
    fps = tracks.fps.value();
    first = std::ranges::min(tracks.rows, {}, &Row::frame).frame;
    last = std::ranges::max(tracks.rows, {}, &Row::frame).frame;
    info.duration = static_cast<double>(last) / fps;
    if (info.duration > limits::max_duration) {
      Location{tracks.file}.fail(fmt::format("frame {} is at {:.4g} s, and the limit is {} s", last,
                                             info.duration, limits::max_duration));
    }
    std::vector<Person> walk;
    for (std::size_t k = 0; k < tracks.rows.size(); ++k) {
      const Row& row = tracks.rows[k];
      const Row& next = tracks.rows[std::min(k + 1, tracks.rows.size() - 1)];
      const int gap = next.frame - row.frame;
      walk.push_back({row.id, row.x, row.y});
      if (next.id != row.id || gap == 0 || gap > std::max(longest_gap * fps, 1.0)) {
        file(std::exchange(walk, {}), row.frame);
        continue;
      }
      for (int step = 1; step < gap; ++step) {
        const double share = static_cast<double>(step) / gap;
        walk.push_back({row.id, std::lerp(row.x, next.x, share), std::lerp(row.y, next.y, share)});
      }
      if (rows_ + std::ssize(walk) > 2 * limits::recorded_rows)
        Location{tracks.file}.fail("with its missing frames filled in, it has too many rows");
    }
    info.person_seconds = static_cast<double>(rows_) / fps;
  }

  Frame frame(std::int64_t number) override {
    const auto found = frames_->find(number);
    return {static_cast<double>(number) / fps,
            found == frames_->end() ? std::vector<Person>{} : found->second};
  }

  [[nodiscard]] std::unique_ptr<FrameSource> clone() const override {
    return std::make_unique<Recording>(*this);
  }

 private:
  using Frames = std::unordered_map<std::int64_t, std::vector<Person>>;

  void file(std::vector<Person> walk, std::int64_t last_frame) {
    animate(walk, fps);
    std::int64_t number = last_frame - std::ssize(walk);
    for (const Person& person : walk) (*frames_)[++number].push_back(person);
    rows_ += std::ssize(walk);
  }

  std::shared_ptr<Frames> frames_ = std::make_shared<Frames>();
  std::int64_t rows_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> open_recording(const std::filesystem::path& file,
                                            const CacheOptions& options) {
  return std::make_unique<Recording>(read_tracks(file), options);
}

}  // namespace throng::cache

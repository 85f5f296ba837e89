#include "engine/command_queue.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "bake/common.hpp"
#include "base/wording.hpp"
#include "scene/ground.hpp"
#include "scene/range.hpp"

namespace throng::engine {

using bake::at;
using kernels::Command;
using kernels::Float2;

Float2 CommandQueue::place_for(const kernels::Arrival& who, Point place) const {
  const auto refuse = [&](const char* cause) {
    return InputError(
        fmt::format("nobody can be added at {}: {}", coordinates({place.x, place.y}), cause));
  };
  const world::Ground& ground = scene_->ground;
  const SceneInfo& info = scene_->info;
  if (!(place.x >= info.min_x && place.x <= info.max_x && place.y >= info.min_y &&
        place.y <= info.max_y)) {
    throw refuse("it is outside the world");
  }
  const Float2 local = world::to_floats(scene::to_local({place.x, place.y}, scene_->origin));
  if (!ground.contains(local)) {
    throw refuse("it is outside the walkable area");
  }
  const auto clear = ground.nearest_clear(local, at(scene_->people.profiles, who.profile).radius);
  if (!clear) {
    throw refuse("no body fits there");
  }
  const bake::Routes& routes = scene_->routes;
  for (int leg = who.leg; leg >= 0; leg = at(routes.legs, leg).next) {
    if (routes.distance(ground, at(routes.legs, leg), who.id, on_ground(*clear)) >=
        kernels::unreachable) {
      throw refuse("the crowd's goal is unreachable from there");
    }
  }
  return *clear;
}

std::vector<std::int32_t> CommandQueue::add(std::size_t crowd, const std::vector<Point>& places,
                                            int step) {
  const CrowdInfo& info = scene_->info.crowds.at(crowd);
  if (!scene_->people.reserves.contains(crowd)) {
    throw InputError(fmt::format(
        "crowd {} has nobody to add: give it reserve = N in place of count", quote(info.name)));
  }
  const int added = engine_->population().added(crowd);
  if (std::ssize(places) > info.people - added) {
    throw InputError(fmt::format("crowd {} has {} left of its reserve of {}, and not {}",
                                 quote(info.name), info.people - added, info.people,
                                 places.size()));
  }
  std::vector<Float2> clear;
  for (const Point place : places) {
    const int id = static_cast<int>(info.first_id) + added + bake::size_of(clear);
    clear.push_back(place_for(scene_->people.roster.arrival(id), place));
  }
  std::vector<std::int32_t> ids;
  ids.reserve(clear.size());
  for (const Float2 place : clear) {
    ids.push_back(engine_->add(crowd, place, step));
  }
  return ids;
}

float CommandQueue::pace_of(std::int32_t id) const {
  if (id < 0 || id >= scene_->info.people) {
    throw InputError(
        fmt::format("nobody has the id {}: the scene has {} people", id, scene_->info.people));
  }
  return scene_->people.roster.arrival(id).top_speed;
}

int CommandQueue::kind_for(std::int32_t id) const {
  const auto found = engine_->commands().find(id);
  return found == engine_->commands().end() ? Command::none : found->second.kind;
}

void CommandQueue::send(const std::map<std::int32_t, Command>& changes) {
  if (changes.empty()) {
    return;
  }
  engine_->command(changes);
  has_sent_ = true;
  for (const auto& [id, command] : changes) {
    if (command.kind == Command::released) {
      released_.push_back(id);
    }
  }
}

void CommandQueue::steer(const std::vector<Steering>& orders) {
  std::map<std::int32_t, Command> changes;
  for (const auto& [id, vx, vy] : orders) {
    const float pace = pace_of(id);
    const double speed = std::sqrt(vx * vx + vy * vy);
    if (!(speed <= limits::max_speed)) {
      throw InputError(fmt::format("person {} cannot be steered at {:.4g} m/s: the limit is {}", id,
                                   speed, limits::max_speed));
    }
    changes[id] = speed < limits::min_speed
                      ? Command{Command::steered, {0, 0}, pace}
                      : Command{Command::steered, world::to_floats({vx / speed, vy / speed}),
                                static_cast<float>(speed)};
  }
  send(changes);
}

void CommandQueue::release(const std::vector<std::int32_t>& ids) {
  std::map<std::int32_t, Command> changes;
  for (const std::int32_t id : ids) {
    if (const float pace = pace_of(id); kind_for(id) == Command::steered) {
      changes[id] = {Command::released, {0, 0}, pace};
    }
  }
  send(changes);
}

void CommandQueue::end_releases() {
  std::map<std::int32_t, Command> changes;
  for (const std::int32_t id : std::exchange(released_, {})) {
    if (kind_for(id) == Command::released) {
      changes[id] = {};
    }
  }
  send(changes);
}

void CommandQueue::save(CheckpointWriter& file) const {
  std::vector<double> rows;
  for (const auto& [id, command] : engine_->commands()) {
    rows.insert(rows.end(), {static_cast<double>(id), static_cast<double>(command.kind),
                             command.way.x, command.way.y, command.speed});
  }
  if (has_sent_) {
    file.put("commands", rows);
  }
}

void CommandQueue::restore(const CheckpointReader& file) {
  const auto people = static_cast<std::size_t>(scene_->info.people);
  const auto table = [&](const char* name, std::size_t width) {
    auto values =
        file.has(name) ? file.get<double>(name, 0, width * people) : std::vector<double>{};
    file.require(values.size() % width == 0, name);
    return values;
  };
  const auto is_index = [](double value, std::size_t size) {
    return value >= 0 && value < static_cast<double>(size);
  };
  // Format 1 lists every addition: its crowd, step, x and y.
  const std::vector<double> added = table("additions", 4);
  for (std::size_t k = 0; k < added.size(); k += 4) {
    file.require(is_index(added[k], scene_->info.crowds.size()) &&
                     is_index(added[k + 1], static_cast<std::size_t>(scene_->steps + 1)),
                 "additions");
    try {
      add(static_cast<std::size_t>(added[k]), {{added[k + 2], added[k + 3]}},
          static_cast<int>(added[k + 1]));
    } catch (const InputError& error) {
      file.fail(error.what());
    }
  }
  const std::vector<double> rows = table("commands", 5);
  std::map<std::int32_t, Command> changes;
  has_sent_ = file.has("commands");
  for (std::size_t k = 0; k < rows.size(); k += 5) {
    const Command command{rows[k + 1] == 1 ? Command::steered : Command::released,
                          world::to_floats({rows[k + 2], rows[k + 3]}),
                          static_cast<float>(rows[k + 4])};
    file.require(is_index(rows[k], people) && length(command.way) < 1.001F &&
                     command.speed > 0.04F && command.speed <= limits::max_speed,
                 "commands");
    changes[static_cast<std::int32_t>(rows[k])] = command;
  }
  send(changes);
}

}  // namespace throng::engine

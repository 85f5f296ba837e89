#include "engine/command_queue.hpp"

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

CommandQueue::CommandQueue(std::shared_ptr<const bake::Baked> scene)
    : copy_(scene->people.reserves.empty() ? nullptr : std::make_shared<bake::Baked>(*scene)),
      scene_(copy_ ? copy_ : std::move(scene)) {}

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
    if (routes.distance(ground, at(routes.legs, leg), who.id, *clear) >= kernels::unreachable) {
      throw refuse("the crowd's goal is unreachable from there");
    }
  }
  return *clear;
}

std::vector<std::int32_t> CommandQueue::add(std::size_t crowd, const std::vector<Point>& places,
                                            int step, Engine& engine) {
  const CrowdInfo& info = scene_->info.crowds.at(crowd);
  if (!scene_->people.reserves.contains(crowd)) {
    throw InputError(fmt::format(
        "crowd {} has nobody to add: give it reserve = N in place of count", quote(info.name)));
  }
  int& added = added_[crowd];
  if (std::ssize(places) > info.people - added) {
    throw InputError(fmt::format("crowd {} has {} left of its reserve of {}, and not {}",
                                 quote(info.name), info.people - added, info.people,
                                 places.size()));
  }
  bake::People& people = copy_->people;
  const int first = people.reserves.at(crowd) + added;
  std::vector<Float2> clear;
  for (const Point place : places) {
    const kernels::Queue& queue = at(people.queues, first + bake::size_of(clear));
    clear.push_back(place_for(at(people.arrivals, queue.first), place));
  }
  std::vector<std::int32_t> ids;
  for (std::size_t k = 0; k < places.size(); ++k) {
    const kernels::Queue& queue = at(people.queues, first + static_cast<int>(k));
    at(people.places, queue.first_place) = clear[k];
    at(people.arrivals, queue.first).due = step;
    ids.push_back(at(people.arrivals, queue.first).id);
    additions_.insert(additions_.end(), {static_cast<double>(crowd), static_cast<double>(step),
                                         places[k].x, places[k].y});
  }
  std::vector<int>& dues = people.due_in_order;
  const auto waiting = std::ranges::lower_bound(dues, kernels::never);
  const auto later = std::ranges::upper_bound(dues, step);
  std::rotate(later, waiting, std::fill_n(waiting, places.size(), step));
  added += bake::size_of(places);
  if (!places.empty()) {
    engine.reread_queues(first, first + bake::size_of(places) - 1);
  }
  return ids;
}

float CommandQueue::pace_of(std::int32_t id) {
  if (id < 0 || id >= scene_->info.people) {
    throw InputError(
        fmt::format("nobody has the id {}: the scene has {} people", id, scene_->info.people));
  }
  if (paces_.empty()) {
    paces_.resize(static_cast<std::size_t>(scene_->info.people));
    for (const bake::Starter& starter : scene_->people.starters) {
      at(paces_, starter.who.id) = starter.who.top_speed;
    }
    for (const kernels::Arrival& who : scene_->people.arrivals) {
      at(paces_, who.id) = who.top_speed;
    }
  }
  return at(paces_, id);
}

void CommandQueue::send(const std::map<std::int32_t, Command>& changes, Engine& engine) {
  if (changes.empty()) {
    return;
  }
  commands_.resize(paces_.size());
  for (const auto& [id, command] : changes) {
    at(commands_, id) = command;
    if (command.kind == Command::released) {
      released_.push_back(id);
    }
  }
  engine.set_commands(commands_, changes.begin()->first, changes.rbegin()->first);
}

void CommandQueue::steer(const std::vector<Steering>& orders, Engine& engine) {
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
  send(changes, engine);
}

void CommandQueue::release(const std::vector<std::int32_t>& ids, Engine& engine) {
  std::map<std::int32_t, Command> changes;
  for (const std::int32_t id : ids) {
    if (const float pace = pace_of(id);
        !commands_.empty() && at(commands_, id).kind == Command::steered) {
      changes[id] = {Command::released, {0, 0}, pace};
    }
  }
  send(changes, engine);
}

void CommandQueue::end_releases(Engine& engine) {
  std::map<std::int32_t, Command> changes;
  for (const std::int32_t id : std::exchange(released_, {})) {
    if (at(commands_, id).kind == Command::released) {
      changes[id] = {};
    }
  }
  send(changes, engine);
}

void CommandQueue::save(CheckpointWriter& file) const {
  if (!additions_.empty()) {
    file.put("additions", additions_);
  }
  std::vector<double> rows;
  for (int id = 0; id < bake::size_of(commands_); ++id) {
    if (const auto [kind, way, speed] = at(commands_, id); kind != Command::none) {
      rows.insert(rows.end(),
                  {static_cast<double>(id), static_cast<double>(kind), way.x, way.y, speed});
    }
  }
  if (!commands_.empty()) {
    file.put("commands", rows);
  }
}

void CommandQueue::restore(const CheckpointReader& file, Engine& engine) {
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
  const std::vector<double> added = table("additions", 4);
  for (std::size_t k = 0; k < added.size(); k += 4) {
    file.require(is_index(added[k], scene_->info.crowds.size()) &&
                     is_index(added[k + 1], static_cast<std::size_t>(scene_->steps + 1)),
                 "additions");
    try {
      add(static_cast<std::size_t>(added[k]), {{added[k + 2], added[k + 3]}},
          static_cast<int>(added[k + 1]), engine);
    } catch (const InputError& error) {
      file.fail(error.what());
    }
  }
  const std::vector<double> rows = table("commands", 5);
  std::map<std::int32_t, Command> changes;
  if (file.has("commands") && people > 0) {
    changes[0] = {Command::none, {0, 0}, pace_of(0)};
  }
  for (std::size_t k = 0; k < rows.size(); k += 5) {
    const Command command{rows[k + 1] == 1 ? Command::steered : Command::released,
                          world::to_floats({rows[k + 2], rows[k + 3]}),
                          static_cast<float>(rows[k + 4])};
    file.require(is_index(rows[k], people) && length(command.way) < 1.001F &&
                     command.speed > 0.04F && command.speed <= limits::max_speed,
                 "commands");
    changes[static_cast<std::int32_t>(rows[k])] = command;
  }
  send(changes, engine);
}

}  // namespace throng::engine

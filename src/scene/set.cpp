#include "scene/set.hpp"

#include "world/area.hpp"

namespace throng::scene {
namespace {

MovingObstacle obstacle_of(const Mover& mover, world::Point origin) {
  MovingObstacle obstacle;
  obstacle.shape.polygons = area_of(mover.shape, {}).polygons;
  obstacle.radius = mover.radius;
  obstacle.height = mover.height;
  obstacle.loop = mover.loop;
  for (const Mover::Key& key : mover.keys) {
    obstacle.keys.push_back({key.time, world::in_scene(key.place, origin), key.angle});
  }
  return obstacle;
}

}  // namespace

Set set_of(const Spec& spec) {
  Set set;
  set.walkable = area_of(spec.walkable, spec.origin);
  for (const Goal& goal : spec.goals) {
    set.goals.push_back(area_of(goal.area, spec.origin));
  }
  for (const Mover& mover : spec.movers) {
    set.obstacles.push_back(obstacle_of(mover, spec.origin));
  }
  for (const Door& door : spec.minds.doors) {
    set.doors.push_back(
        {world::in_scene(door.from, spec.origin), world::in_scene(door.to, spec.origin)});
  }
  for (const Signal& signal : spec.minds.signals) {
    set.hazards.push_back({world::in_scene(signal.centre, spec.origin), signal.radius});
  }
  for (const Place& place : spec.minds.places) {
    set.places.push_back(area_of(place.area, spec.origin));
  }
  if (spec.streets) {
    set.has_roads = true;
    set.signal_cycle = spec.streets->cycle;
    for (const imports::Streets::Crossing& crossing : spec.streets->crossings) {
      set.crossings.push_back({world::in_scene(crossing.from, spec.origin),
                               world::in_scene(crossing.to, spec.origin), crossing.width,
                               crossing.opens, crossing.open_for});
    }
  }
  set.buildings = spec.buildings;
  set.scenery = spec.scenery;
  set.blocks = spec.blocks;
  set.cameras = spec.cameras;
  set.look = spec.look;
  set.character = spec.character;
  return set;
}

}  // namespace throng::scene

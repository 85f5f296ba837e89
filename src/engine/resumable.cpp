#include "engine/resumable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>

#include "base/limits.hpp"
#include "cache/scene_check.hpp"
#include "engine/feature_state.hpp"

namespace throng::engine {
namespace {

bool leads_to(const std::vector<kernels::Leg>& legs, int from, int to) {
  for (std::size_t hops = 0; from >= 0 && from != to && hops < legs.size(); ++hops) {
    from = legs[static_cast<std::size_t>(from)].next;
  }
  return from == to;
}

}  // namespace

std::string part_name(const char* name, std::size_t index) {
  return fmt::format("{}/{}", name, index);
}

void put_identity(CheckpointWriter& file, const SceneInfo& scene, Backend backend) {
  file.put("scene", std::vector<std::uint64_t>{cache::fingerprint_of(scene), scene.seed,
                                               static_cast<std::uint64_t>(scene.people)});
  file.put("is_reference", std::vector{backend == Backend::reference ? 1 : 0});
}

bool is_of(const CheckpointReader& file, const SceneInfo& scene) {
  return file.get<std::uint64_t>("scene", 3)[0] == cache::fingerprint_of(scene);
}

void check_identity(const CheckpointReader& file, const SceneInfo& scene, Backend backend) {
  const auto saved = file.get<std::uint64_t>("scene", 3);
  if (saved[1] != scene.seed) {
    file.fail(fmt::format("the checkpoint has seed {0}, and this run {1}: add --seed {0}", saved[1],
                          scene.seed));
  }
  if (saved[2] != static_cast<std::uint64_t>(scene.people)) {
    file.fail(fmt::format("the checkpoint is of a scene with {} people, and this one has {}",
                          saved[2], scene.people));
  }
  if (!is_of(file, scene)) {
    file.fail(
        "the checkpoint is of a scene with another world, time step, model, radius, goal or "
        "obstacle, or of a plan that an earlier release read differently");
  }
  if (const bool by_reference = file.get<int>("is_reference", 1)[0] != 0;
      by_reference != (backend == Backend::reference)) {
    file.fail(by_reference
                  ? "the reference back end saved the checkpoint: add --backend reference"
                  : "the checkpoint is for the cuda and cpu back ends, not for the reference");
  }
}

void put_counters(CheckpointWriter& file, const kernels::Counters& c) {
  file.put("counts", std::vector{c.step, c.spawned, c.exited, c.settled, c.exit_digest});
  file.put("agent_steps", std::vector{c.agent_steps});
  const kernels::SolveTotals& p = c.pressure;
  file.put("solves", std::vector<std::int64_t>{p.solves, p.iterations, p.capped, p.most_iterations,
                                               p.most_nodes, std::bit_cast<int>(p.worst_residual)});
}

kernels::Counters get_counters(const CheckpointReader& file, const bake::Baked& scene) {
  const auto c = file.get<int>("counts", 5);
  const auto p = file.get<std::int64_t>("solves", 6);
  const auto narrow = [&](std::size_t k) { return static_cast<int>(p[k]); };
  file.require(c[0] >= 0 && c[0] < std::numeric_limits<int>::max() / 2 && c[2] >= 0 &&
                   c[2] <= c[1] && c[1] <= scene.info.people,
               "counts");
  return {c[0], c[1] - c[2],
          c[1], c[2],
          c[3], file.get<std::int64_t>("agent_steps", 1)[0],
          c[4], {p[0], p[1], p[2], narrow(3), narrow(4), std::bit_cast<float>(narrow(5))}};
}

void put_headways(CheckpointWriter& file, const std::vector<kernels::Headway>& headways) {
  put_words(file, "headways", headways);
}

std::vector<kernels::Headway> get_headways(const CheckpointReader& file, const bake::Baked& scene) {
  std::vector<kernels::Headway> headways(static_cast<std::size_t>(scene.info.people));
  if (file.has("headways")) {
    get_words(file, "headways", headways);
  }
  return headways;
}

bool has_jams(const CheckpointReader& file, const bake::Baked& scene, std::size_t graph) {
  const bake::Ways& ways = scene.minds.ways;
  return ways.rooms.empty() || ways.rooms[graph].cells.empty() ||
         file.count(part_name("held_up", graph)) > 0;
}

CheckpointValidator::CheckpointValidator(const CheckpointReader& file, const bake::Baked& scene,
                                         const std::vector<int>& heads,
                                         const kernels::Counters& counters)
    : file_(file), scene_(scene), entered_(static_cast<std::size_t>(scene.info.people)) {
  const bake::People& people = scene.people;
  const auto enter = [&](const kernels::Arrival& who) {
    entered_[static_cast<std::size_t>(who.id)] = &who;
  };
  for (const bake::Starter& starter : people.starters) {
    enter(starter.who);
  }
  for (std::size_t k = 0; k < heads.size(); ++k) {
    const kernels::Queue& queue = people.queues[k];
    file.require(heads[k] >= queue.first && heads[k] <= queue.end, "queue_heads");
    std::for_each(people.arrivals.begin() + queue.first, people.arrivals.begin() + heads[k], enter);
  }
  file.require(scene.info.people - std::ranges::count(entered_, nullptr) == counters.spawned,
               "counts");
}

void CheckpointValidator::admit(const Progress& person, double radius, double top_speed) {
  file_.require(person.id > last_id_ && person.id < scene_.info.people &&
                    entered_[static_cast<std::size_t>(person.id)] != nullptr,
                "id");
  last_id_ = person.id;
  const kernels::Arrival& who = *entered_[static_cast<std::size_t>(person.id)];
  const double own_radius = scene_.people.profiles[static_cast<std::size_t>(who.profile)].radius;
  const int leg = person.leg < 0 ? ~person.leg : person.leg;
  // A group, a formation or a program can ask for any speed.
  const bool is_paced =
      (scene_.streets.has_groups || !scene_.routes.marches.empty() || file_.has("commands")) &&
      top_speed > 0 && top_speed <= limits::max_speed;
  if (const bake::Minds& minds = scene_.minds; minds.period > 0) {
    // These follow from what people think.
    file_.require(person.profile == who.profile ||
                      person.profile == minds.first_panic_profile + who.profile / 2,
                  "profile");
    file_.require(radius == own_radius || radius == kernels::lying_radius, "radius");
    file_.require(is_paced || (top_speed >= 0.5 * who.top_speed && top_speed <= limits::max_speed),
                  "top_speed");
    const auto own = std::span(minds.state_legs)
                         .subspan(static_cast<std::size_t>(who.profile / 2) * minds.states.size(),
                                  minds.states.size());
    file_.require(
        leg == minds.idle_leg || leads_to(scene_.routes.legs, who.leg, leg) ||
            std::ranges::any_of(
                own,
                [&](int first) { return first >= 0 && leads_to(scene_.routes.legs, first, leg); }),
        "leg");
  } else {
    file_.require(person.profile == who.profile, "profile");
    file_.require(radius == own_radius, "radius");
    file_.require(is_paced || top_speed == who.top_speed, "top_speed");
    file_.require(leads_to(scene_.routes.legs, who.leg, leg), "leg");
  }
  const world::Point place{person.position.x, person.position.y};
  file_.require(scene_.ground.region().box().overlaps({place, place}), "position");
}

}  // namespace throng::engine

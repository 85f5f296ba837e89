#include "engine/checkpoint/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "engine/checkpoint/fields.hpp"
#include "engine/checkpoint/format1.hpp"

namespace throng::engine {
namespace {

/// Of all that a `baked_part` is numbered by, or has been worked out from.
std::uint64_t fingerprint_of_bake(const bake::Baked& scene) {
  StateHash hash;
  hash.add_words(std::vector{scene.ground.grid()});
  hash.add_words(scene.routes.legs);
  for (const auto& [graph, jam_fields] : scene.routes.graphs) {
    hash.add_words(std::vector{graph.shape});
    hash.add_words(graph.tiles);
    hash.add_words(jam_fields);
  }
  for (const auto& [graph, field] : scene.routes.fields) {
    hash.add(static_cast<std::uint64_t>(graph));
    hash.add_words(field.distance);
  }
  hash.add_words(scene.minds.ways.ways);
  hash.add_words(scene.streets.corners);
  hash.add_words(scene.streets.links);
  hash.add(scene.features.flows.size());
  hash.add(scene.pressure ? 1 : 0);
  return hash.value();
}

template <class Field>
void addition_fields(Field field) {
  field("addition.id", &Addition::id);
  field("addition.due", &Addition::due);
  field("addition.place", &Addition::place);
}

bool is_possible(const Attendance& attendance, const bake::Baked& scene, int spawned) {
  std::int64_t entered = -std::ssize(attendance.outside);
  for (std::size_t crowd = 0; crowd < attendance.reached.size(); ++crowd) {
    const int reached = attendance.reached[crowd];
    if (reached < 0 || reached > scene.info.crowds[crowd].people) return false;
    entered += reached;
  }
  const Attendance bounds{attendance.reached, {}, {}};
  int last = -1;
  return entered == spawned && std::ranges::all_of(attendance.outside, [&](int id) {
           return id > std::exchange(last, id) && id < scene.info.people &&
                  bounds.has_entered(scene, id);
         });
}

}  // namespace

std::string part_name(const char* name, std::size_t index) {
  return fmt::format("{}/{}", name, index);
}

std::string baked_part(const std::string& name) { return "baked/" + name; }

std::string baked_part(const CheckpointReader& file, const std::string& name) {
  return file.version() == 1 ? name : baked_part(name);
}

void put_identity(CheckpointWriter& file, const SceneInfo& scene, std::uint64_t fingerprint,
                  Backend backend) {
  file.put("scene", std::vector<std::uint64_t>{fingerprint, scene.seed,
                                               static_cast<std::uint64_t>(scene.people)});
  file.put("is_reference", std::vector{backend == Backend::reference ? 1 : 0});
}

bool is_of(const CheckpointReader& file, std::uint64_t fingerprint) {
  return file.get<std::uint64_t>("scene", 3)[0] == fingerprint;
}

void check_identity(const CheckpointReader& file, const SceneInfo& scene, std::uint64_t fingerprint,
                    Backend backend) {
  const auto saved = file.get<std::uint64_t>("scene", 3);
  if (saved[1] != scene.seed) {
    file.fail(fmt::format("the checkpoint has seed {0}, and this run {1}: add --seed {0}", saved[1],
                          scene.seed));
  }
  if (saved[2] != static_cast<std::uint64_t>(scene.people)) {
    file.fail(fmt::format("the checkpoint is of a scene with {} people, and this one has {}",
                          saved[2], scene.people));
  }
  if (!is_of(file, fingerprint)) {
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

void put_bake(CheckpointWriter& file, const bake::Baked& scene) {
  file.put("bake", std::vector{fingerprint_of_bake(scene)});
}

bool has_same_bake(const CheckpointReader& file, const bake::Baked& scene) {
  return file.version() == 1 || file.get<std::uint64_t>("bake", 1)[0] == fingerprint_of_bake(scene);
}

bool has_jams(const CheckpointReader& file, const bake::Baked& scene, const Resumption& resumption,
              std::size_t graph) {
  // Format 1 may lack those of a graph with ways.
  const bake::Ways& ways = scene.minds.ways;
  return resumption.has_same_bake &&
         (file.version() > 1 || ways.rooms.empty() || ways.rooms[graph].cells.empty() ||
          file.count(part_name("held_up", graph)) > 0);
}

void put_attendance(CheckpointWriter& file, const Attendance& attendance) {
  file.put("reached", attendance.reached);
  file.put("outside", attendance.outside);
  addition_fields(field_writer(file, attendance.additions));
}

Attendance get_attendance(const CheckpointReader& file, const bake::Baked& scene,
                          const kernels::Counters& counters, Attendance attendance) {
  if (file.version() == 1) {
    format1::complete(file, scene, attendance);
  } else {
    attendance.reached = file.get<int>("reached", scene.info.crowds.size());
    attendance.outside = file.get<int>("outside", 0, static_cast<std::size_t>(scene.info.people));
    file.require(file.count("addition.id") <= attendance.outside.size(), "addition.id");
    attendance.additions.resize(file.count("addition.id"));
    addition_fields(field_reader(file, attendance.additions));
  }
  file.require(is_possible(attendance, scene, counters.spawned), "counts");
  return attendance;
}

}  // namespace throng::engine

#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "throng/scene.hpp"
#include "throng/simulation.hpp"

namespace throng::test {

/// "(x0 y0, x1 y0, x1 y1, x0 y1, x0 y0)".
std::string ring(double x0, double y0, double x1, double y1);
std::string box(double x0, double y0, double x1, double y1);
/// A square room with a door in the middle of its east wall, and a yard 5 m deep beyond it.
std::string room_with_door(double side, double door, double wall = 0.2);
/// The file of a plan in ../shared/data, or nothing if that folder is not there.
std::filesystem::path shared_plan(const std::string& name);

/// The text of a scene, a table at a time. In `keys`, semicolons end lines.
class Script {
 public:
  explicit Script(const std::string& walkable, const std::string& keys = "duration = 600");
  static Script from_file(const std::filesystem::path& plan, const std::string& keys);

  Script& goal(const std::string& name, const std::string& area, const std::string& keys = "");
  Script& crowd(const std::string& area, const std::string& keys);
  /// A crowd from a people file with this content.
  Script& people(const std::string& csv, const std::string& keys = "");
  Script& add(const std::string& keys);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] Scene load(const SceneOverrides& overrides = {}) const;
  /// The message with which the scene is refused; empty if it is not.
  [[nodiscard]] std::string refusal() const;

 private:
  Script() = default;

  std::string text_;
  std::vector<std::string> files_;
};

BackendOptions on(Backend backend, int threads = 1, const std::string& simd = "");

/// Runs to the end, showing `watch` the frame before and the frame after every `stride` steps.
void play(Simulation& run, const std::function<void(const Frame&, const Frame&)>& watch,
          int stride = 1);
/// Runs to the end on the CPU.
Simulation finish(const Scene& scene);

/// As `finish`, and returns what happened.
std::vector<Event> events_of(const Scene& scene);
std::vector<Event> only(Event::Kind kind, std::vector<Event> events);

/// Calls `visit` with the two states of everyone who is in both frames.
void for_each_move(const Frame& before, const Frame& after,
                   const std::function<void(const Person&, const Person&)>& visit);

double distance(const Person& a, const Person& b);
/// Distances above 2 m are not told apart.
double closest_pair(const Frame& frame);

struct Spacing {
  double nearest;  ///< At most the range.
  int neighbours;
  int id;
};
/// Of each person to those within `range`, in no particular order.
std::vector<Spacing> spacings(const Frame& frame, double range);

/// Eq. 4 of Narain et al. for the default radius and packing. People a square metre.
inline constexpr double density_limit = 2 * 0.55 / (1.7320508 * 0.4 * 0.4);
/// The highest density among the cells that are at least half free.
double peak_density(const Simulation& run);

/// Checks a run against the baked walls, with a search of its own, and checks its books.
class Inspector {
 public:
  explicit Inspector(const Scene& scene);
  /// Runs to the end; fails the test at a crossed wall or a person unaccounted for.
  void supervise(Simulation& run, int stride = 1);
  /// The least distance seen between a centre and a wall, up to half a metre.
  [[nodiscard]] double least_clearance() const { return least_clearance_; }

 private:
  using Wall = std::array<double, 4>;

  [[nodiscard]] std::size_t square(double x, double y) const;
  [[nodiscard]] bool crosses_wall(const Person& from, const Person& to);

  SceneInfo info_;
  std::size_t columns_;
  std::vector<std::vector<Wall>> squares_;
  double least_clearance_ = 0.5;
};

/// Three by three buildings of 26 m, 14 m apart, from (0, 0) to (120, 120). The model is `city`.
Script town(const std::string& keys = "duration = 600", const std::string& city = "");

// Six small scenes that between them use every feature of a step.
Script busy_scene(const std::string& keys = "duration = 12");
/// Three models, with pressure, movers, a roadmap and circling.
Script mixed_scene(const std::string& keys = "duration = 6",
                   const std::string& solver = "multigrid");
/// Every kind of `biocrowds` among other models, with paint that changes.
Script marker_scene(const std::string& keys = "duration = 6");
/// Every action, transition, signal and feeling, with doors that change.
Script mind_scene(const std::string& keys = "duration = 12");
/// Wanderers and groups of several models, with signals, cars, entrances and a camera.
Script street_scene(const std::string& keys = "duration = 8");
/// Guides, formations, zones and a reserve.
Script directed_scene(const std::string& keys = "duration = 10");
/// Streams through every table that is kept by row, and a reserve.
Script stream_scene(const std::string& keys);

}  // namespace throng::test

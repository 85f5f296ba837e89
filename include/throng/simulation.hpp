#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "throng/backend.hpp"
#include "throng/scene.hpp"

namespace throng {

/// One person at one instant, in the scene's coordinates.
struct Person {
  std::int32_t id = 0;               ///< Lasting; counts from 0 through crowds, then rows.
  double x = 0, y = 0;               ///< Metres.
  float vx = 0, vy = 0;              ///< Metres a second, smoothed over a quarter of a second.
  float facing_x = 1, facing_y = 0;  ///< Unit vector.
  float gait_phase = 0;              ///< In [0, 1): one cycle is two steps.
};

/// Everyone present, in order of id.
struct Frame {
  double time = 0;
  std::vector<Person> people;
};

/// `spawned == present + exited` after every step.
struct Counts {
  std::int64_t steps = 0;
  std::int64_t spawned = 0;
  std::int64_t present = 0;
  std::int64_t exited = 0;
  std::int64_t waiting = 0;  ///< Due, but with no room yet.
  std::int64_t settled = 0;  ///< Present, and at rest at a goal where people stay.
  std::int64_t agent_steps = 0;
};

/// People who stand together and have got nowhere for 30 s. A queue that moves is not stuck.
struct StuckGroup {
  double x = 0, y = 0;  ///< Where the member nearest to the group's middle stands.
  std::vector<std::int32_t> ids;
};

/// How the pressure solver has fared. A step has up to two solves; those with no jam are not
/// counted.
struct PressureReport {
  std::string solver;
  double tolerance = 0;  ///< Residuals are shares of the greatest density.
  std::int64_t max_iterations = 0;
  std::int64_t solves = 0;
  std::int64_t capped = 0;  ///< Solves that reached `max_iterations` before they had converged.
  std::int64_t iterations = 0, most_iterations = 0;  ///< In all, and in one solve.
  std::int64_t most_cells = 0;                       ///< That one solve worked on.
  double worst_residual = 0;
};

/// A square of the grid on which density and pressure are known.
struct GridCell {
  static constexpr double side = 1.5;  ///< Metres.

  double x = 0, y = 0;  ///< Its middle.
  float free_area = 0;  ///< The share of the ground round it that walls leave.
  float density = 0;    ///< People a square metre of that ground, weighted bilinearly.
  float pressure = 0;   ///< Square metres a second: its slope is the velocity that it takes away.
};

/// A round brush, drawn along a path, that sprays or erases the markers of `biocrowds`.
struct Stroke {
  struct Point {
    double x = 0, y = 0;
  };

  std::vector<Point> path;  ///< In the scene's coordinates. One point paints a disc.
  double radius = 1;        ///< From 0.2 to 1,000 m.
  double density = 0;       ///< The markers a square metre that it leaves: 0 erases. At most 240.
};

struct StageTime {
  std::string stage;
  double seconds = 0;
};

/// One run of a scene. Not safe for use from several threads at once.
class Simulation {
 public:
  /// Throws `Error` if the back end is unusable or short of memory, `InputError` for bad options.
  explicit Simulation(const Scene& scene, const BackendOptions& options = {});
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Takes `steps` steps, or fewer if the run finishes. Waits for the device at the end, and
  /// between batches of a few hundred, and before a timed stroke.
  void advance(std::int64_t steps = 1);

  /// Takes one step, a stage at a time, and says how long each took. Empty once finished.
  std::vector<StageTime> advance_timed();

  /// Counts from the next step on, as a `[[stroke]]` at this time would. Throws `InputError`, and
  /// paints nothing, if a value is out of range or no crowd uses `biocrowds`.
  void paint(const Stroke& stroke);

  /// True once the duration is over or everyone has left.
  [[nodiscard]] bool finished() const;
  [[nodiscard]] double time() const;
  [[nodiscard]] Counts counts() const;

  /// These three copy the crowd from the device.
  [[nodiscard]] Frame frame() const;
  [[nodiscard]] std::vector<StuckGroup> stuck() const;  ///< Largest group first.
  /// Over the whole state of everyone present, in order of id, and over the exits of the rest.
  /// Equal on `cuda` and `cpu`.
  [[nodiscard]] std::uint64_t state_hash() const;

  /// Nothing in a scene without pressure.
  [[nodiscard]] std::optional<PressureReport> pressure_report() const;
  /// The cells with anyone near, row by row. The pressure is that of the last step.
  [[nodiscard]] std::vector<GridCell> grid() const;

  /// The back end in use: never `automatic`.
  [[nodiscard]] Backend backend() const;
  /// For people: the hardware in use and, after an automatic choice, the reason for it.
  [[nodiscard]] std::string backend_note() const;
  /// All that the back end holds: agents, grid, walls and routes.
  [[nodiscard]] std::int64_t bytes_allocated() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace throng

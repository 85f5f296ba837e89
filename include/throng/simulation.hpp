#pragma once

#include <cstdint>
#include <filesystem>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "throng/backend.hpp"
#include "throng/event.hpp"
#include "throng/frame.hpp"
#include "throng/scene.hpp"

struct CUstream_st;  // NOLINT(readability-identifier-naming): a `cudaStream_t` points to one.

namespace throng {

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

/// People who stand together and have got no nearer to their goal for 30 s. A queue that moves is
/// not stuck.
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
  using Point = throng::Point;

  std::vector<Point> path;  ///< In the scene's coordinates. One point paints a disc.
  double radius = 1;        ///< From 0.2 to 1,000 m.
  double density = 0;       ///< The markers a square metre that it leaves: 0 erases. At most 240.
};

/// The velocity that someone is to want, in metres a second: at most 10. Below 0.05 they stand.
struct Steering {
  std::int32_t id = 0;
  double vx = 0, vy = 0;
};

/// How many people there are of each kind, in the order of `SceneInfo`.
struct Tally {
  struct Place {
    std::int64_t queued = 0, inside = 0;
  };
  /// Crossings so far, as seen along the line from its first point.
  struct Line {
    std::int64_t leftward = 0, rightward = 0;
  };

  std::int64_t panicked = 0, fallen = 0, caught = 0;
  std::vector<std::int64_t> states, areas;
  std::vector<Place> places;
  std::vector<Line> lines;
};

struct Exposure {
  double seconds = 0;            ///< Beside one carrier; less for each who is further off.
  std::optional<double> caught;  ///< When; 0 for those who carry it from the start.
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

  /// Goes on from `save`, to the bits of a run that was never broken. `cuda` and `cpu` read each
  /// other's files. Throws `InputError` if the file is damaged, or is of another scene.
  static Simulation resume(const Scene& scene, const std::filesystem::path& checkpoint,
                           const BackendOptions& options = {});
  /// Replaces an earlier file only once the new one is whole and on the disk.
  void save(const std::filesystem::path& checkpoint) const;

  /// Takes `steps` steps, or fewer if the run finishes. Waits for the device at the end, and
  /// between batches of up to a few hundred, and before a timed stroke. If there is no memory for
  /// those who are about to enter, it throws `Error` between two steps, and the run stays usable.
  void advance(std::int64_t steps = 1);

  /// Takes one step, a stage at a time, and says how long each took. Empty once finished.
  std::vector<StageTime> advance_timed();

  /// Counts from the next step on, as a `[[stroke]]` at this time would. Throws `InputError`, and
  /// paints nothing, if a value is out of range or no crowd uses `biocrowds`.
  void paint(const Stroke& stroke);

  /// These two count from the next step on, until the scene's own schedule next has a change. A
  /// door waits for the moment when nobody is right in it. Both throw `InputError` for an unknown
  /// name.
  void shut_door(const std::string& name, bool shut = true);
  /// For an alarm, a hazard or an event.
  void start_signal(const std::string& name, bool on = true);

  /// Lets the next people of a crowd's `reserve` enter at these places, in the next step or as soon
  /// as there is room, and returns their ids. These three throw `InputError`, and then change
  /// nothing.
  std::vector<std::int32_t> add(const std::string& crowd, const std::vector<Point>& places);
  /// Takes the place of people's routes until they are released. They still avoid others and walls.
  void steer(const std::vector<Steering>& people);
  void release(const std::vector<std::int32_t>& ids);

  /// From now on, notes what happens. `advance` then waits for the device every simulated second.
  void keep_events();
  /// Those since the last call, in order.
  [[nodiscard]] std::vector<Event> take_events();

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

  /// The present `frame()`, for a loop that advances before it calls `get`. On `cuda` the copy then
  /// runs beside those steps. The future is deferred, and may outlive the run. A frame that is no
  /// longer needed can be given as `spare`, whose memory is then used again.
  [[nodiscard]] std::future<Frame> frame_async(Frame spare = {}) const;

  [[nodiscard]] Tally tally() const;
  /// By id, for all who are in the scene at any time. Empty in a scene without minds.
  [[nodiscard]] std::vector<Exposure> exposures() const;
  /// A frame with its signals and doors, and without the cost of its people.
  [[nodiscard]] Frame switches() const;

  /// Fills `SceneInfo::people` entries, and is complete on return. On `cuda`, `by_id` is device
  /// memory, such as a mapped graphics buffer, and a kernel writes it. Otherwise it is the host's.
  void write_instances(Instance* by_id) const;

  /// The same, in memory of the run's own. Its address lasts as long as the run, and each call
  /// brings it up to date.
  [[nodiscard]] Instance* instances();

  /// Everyone present has a row below this, and keeps it until they leave. Rows are reused, so
  /// their number follows those present, and can change in any `advance`.
  [[nodiscard]] std::int64_t rows() const;
  /// As `write_instances`, but fills `rows()` entries of both arrays. An empty row has the id -1.
  void write_rows(Instance* by_row, std::int32_t* ids) const;

  /// As the two that write, but on `cuda` they do not wait. They follow what is queued on `stream`,
  /// a `cudaStream_t` of the run's GPU, and what is queued there later follows them. Other back
  /// ends ignore `stream`.
  void queue_instances(Instance* by_id, CUstream_st* stream) const;
  void queue_rows(Instance* by_row, std::int32_t* ids, CUstream_st* stream) const;

  /// For each of `ids` who is present, in order of id: the next 300 m at most of the way that they
  /// would take alone. It is meant for a few hundred people.
  [[nodiscard]] std::vector<std::vector<Point>> routes(const std::vector<std::int32_t>& ids) const;
  /// The markers of `biocrowds` on walkable ground within `radius` of `centre`, as the next step
  /// will find them.
  [[nodiscard]] std::vector<Point> markers(Point centre, double radius) const;

  /// Nothing in a scene without pressure.
  [[nodiscard]] std::optional<PressureReport> pressure_report() const;
  /// The cells with anyone near, row by row. The pressure is that of the last step.
  [[nodiscard]] std::vector<GridCell> grid() const;

  /// The back end in use: never `automatic`.
  [[nodiscard]] Backend backend() const;
  /// CUDA's ordinal of the GPU in use; nothing on the other back ends.
  [[nodiscard]] std::optional<int> device() const;
  /// For people: the hardware in use and, after an automatic choice, the reason for it.
  [[nodiscard]] std::string backend_note() const;
  /// Empty, unless an automatic choice took `cpu` because CUDA failed at the start.
  [[nodiscard]] std::string backend_warning() const;
  /// All that the back end holds: agents, grid, walls and routes.
  [[nodiscard]] std::int64_t bytes_allocated() const;

 private:
  struct State;
  explicit Simulation(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace throng

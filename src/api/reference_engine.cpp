#include "api/reference_engine.hpp"

#include <bit>
#include <chrono>
#include <functional>
#include <utility>

#include "api/reference_checkpoint.hpp"
#include "engine/feature_state.hpp"
#include "kernels/instances.hpp"
#include "reference/reference.hpp"
#include "reference/stages.hpp"
#include "verify/quantities.hpp"

namespace throng::api {
namespace {

using reference::Agent;

class ReferenceEngine final : public engine::Engine {
 public:
  explicit ReferenceEngine(const bake::Baked& scene)
      : Engine(scene), setting_(scene), state_(reference::initial_state(setting_)) {}

  [[nodiscard]] std::string description() const override { return "serial, double precision"; }

  [[nodiscard]] std::int64_t bytes_allocated() const override {
    std::size_t bytes = 2 * state_.crowd.agents.size() * sizeof(Agent);
    for (const reference::Jams::Graph& graph : state_.jams.graphs) {
      bytes += 3 * graph.held_up.size() * sizeof(double);
    }
    for (const reference::Jams::Field& field : state_.jams.fields) {
      bytes += 4 * field.direction.size() * sizeof(double);
    }
    return static_cast<std::int64_t>(bytes);
  }

  void queue_stages() override {
    for (const kernels::Stage stage : kernels::all_stages) {
      reference::run_stage(setting_, stage, state_);
    }
  }

  double time_stage(kernels::Stage stage) override {
    const auto start = std::chrono::steady_clock::now();
    reference::run_stage(setting_, stage, state_);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void set_paint(const bake::Canvas& canvas) override { state_.paint = canvas; }

  [[nodiscard]] std::vector<int> heads() override { return state_.crowd.heads; }
  void set_window(const engine::Window& window) override {
    state_.crowd.queues = window.queues;
    state_.crowd.heads = window.heads;
    state_.crowd.arrivals = window.arrivals;
  }

  void send(const std::map<int, kernels::Command>& changes) override {
    state_.commands.resize(static_cast<std::size_t>(scene().info.people));
    for (const auto& [id, change] : changes) {
      state_.commands[static_cast<std::size_t>(id)] = change;
    }
  }
  [[nodiscard]] Instance* allocate_instances() override {
    instances_.resize(static_cast<std::size_t>(setting_.scene.info.people + 1));
    return instances_.data();
  }

  void throw_switch(int index, int wanted, int next_change) override {
    kernels::SwitchState& state =
        state_.features.switches.states.at(static_cast<std::size_t>(index));
    state = {state.on, wanted, next_change};
  }
  void start_log() override { state_.log.emplace(); }
  [[nodiscard]] std::vector<kernels::LogEntry>& log() override { return state_.log.value(); }
  [[nodiscard]] bake::FeatureState features(std::span<const int> ids) override {
    bake::FeatureState features;
    bake::for_each_table(
        [&](const char* name, const auto& from, auto& to) {
          to = bake::is_personal(name) ? entries_of(from, ids) : from;
        },
        state_.features, features);
    return features;
  }
  [[nodiscard]] std::vector<kernels::Order> orders(std::span<const int> ids) override {
    return entries_of(state_.features.mind_state.orders, ids);
  }
  [[nodiscard]] std::vector<kernels::SwitchState> switches() override {
    return state_.features.switches.states;
  }

  [[nodiscard]] kernels::Counters counters() override {
    const reference::Crowd& crowd = state_.crowd;
    return {crowd.step,
            static_cast<int>(crowd.agents.size()),
            crowd.spawned,
            crowd.exited,
            crowd.settled,
            crowd.agent_steps,
            0,
            state_.pressures.totals};
  }

  /// An attribute that the reference does not know is 0.
  [[nodiscard]] kernels::PendingFrame take_frame(Point origin, Frame spare) override {
    Frame frame = switch_frame(spare.time);
    const std::vector<kernels::Order>& orders = state_.features.mind_state.orders;
    for_each_present([&](const Agent& agent) {
      Person& person = frame.people.emplace_back(person_of(agent));
      person.x += origin.x;
      person.y += origin.y;
      kernels::show_sign(orders.empty() ? 0 : reference::item(orders, agent.id).sign, person);
    });
    for (const bake::Column& column : scene().columns) {
      if (column.info.shown_to > 0) {
        std::vector<float>& values = frame.attributes.emplace_back();
        for_each_present(
            [&](const Agent& agent) { values.push_back(narrow(value_of(agent, column))); });
      }
    }
    return kernels::ready(std::move(frame));
  }

  /// The reference keeps everything by id.
  [[nodiscard]] int rows() const override { return static_cast<int>(scene().info.people); }
  void write_instances(Instance* by_id, kernels::CallerStream /*stream*/) override {
    std::fill_n(by_id, rows(), Instance{});
    for (const Person& person : people()) by_id[person.id] = to_instance(person, {});
  }
  void write_rows(Instance* by_row, std::int32_t* ids, kernels::CallerStream stream) override {
    write_instances(by_row, stream);
    for (int id = 0; id < rows(); ++id) ids[id] = by_row[id].activity == Activity::absent ? -1 : id;
  }

  [[nodiscard]] std::vector<kernels::Headway> headways(std::span<const int> ids) override {
    return entries_of(state_.headways, ids);
  }

  [[nodiscard]] engine::Jams jams() override {
    const auto narrowed = [](const auto& values, auto pick) {
      std::vector<float> narrow_values;
      for (const auto& value : values) narrow_values.push_back(narrow(std::invoke(pick, value)));
      return narrow_values;
    };
    const std::identity all;
    engine::Jams jams;
    for (const reference::Jams::Graph& graph : state_.jams.graphs) {
      jams.graphs.push_back({narrowed(graph.held_up, all),
                             {narrowed(graph.load[0], all), narrowed(graph.load[1], all)}});
    }
    for (const reference::Jams::Field& field : state_.jams.fields) {
      jams.fields.push_back({{narrowed(field.distance[0], all), narrowed(field.distance[1], all)},
                             narrowed(field.direction, &reference::Vec::x),
                             narrowed(field.direction, &reference::Vec::y)});
    }
    return jams;
  }

  [[nodiscard]] std::vector<engine::Progress> progress() override {
    std::vector<engine::Progress> people;
    for_each_present([&](const Agent& agent) {
      people.push_back({agent.id,
                        agent.leg,
                        {narrow(agent.position.x), narrow(agent.position.y)},
                        narrow(agent.stalled),
                        agent.profile});
    });
    return people;
  }

  [[nodiscard]] engine::PressureField pressures() override { return state_.pressures.outer; }

  [[nodiscard]] std::uint64_t state_hash() override {
    engine::StateHash hash;
    hash.add(static_cast<std::uint64_t>(state_.crowd.agent_steps));
    const auto add = [&](double value) { hash.add(std::bit_cast<std::uint64_t>(value)); };
    for_each_present([&](const Agent& agent) {
      verification::for_each_quantity(
          [&](std::string_view name, verification::Tolerance /*tolerance*/, auto member) {
            if (name == "waited") {
              add(in_place_of("stop_timer", agent, 0));
            }
            if constexpr (std::is_same_v<decltype(member), reference::Vec Agent::*>) {
              add((agent.*member).x);
              add((agent.*member).y);
            } else {
              add(in_place_of(name, agent, agent.*member));
            }
          });
      for (const bake::Column& column : scene().columns) {
        if (has(scene(), agent, column) && column.info.former == nullptr && column.info.hashed) {
          add(value_of(agent, column));
        }
      }
    });
    engine::add_to_hash(features(recorded_ids()), hash);
    return hash.value();
  }

  void save_own(engine::CheckpointWriter& file) override { save_reference(file, scene(), state_); }
  void restore_own(const engine::CheckpointReader& file,
                   const engine::Resumption& resumption) override {
    restore_reference(file, scene(), resumption, state_);
  }

 private:
  /// `table` is by id, or empty.
  template <class T>
  [[nodiscard]] std::vector<T> entries_of(const std::vector<T>& table,
                                          std::span<const int> ids) const {
    std::vector<T> entries;
    for (const int id : ids) {
      const std::ptrdiff_t each = std::ssize(table) / scene().info.people;
      entries.insert(entries.end(), table.begin() + id * each, table.begin() + (id + 1) * each);
    }
    return entries;
  }

  /// `value`, unless a column of the agent's model takes the place of that name in the hash.
  [[nodiscard]] double in_place_of(std::string_view name, const Agent& agent, double value) const {
    for (const bake::Column& column : std::span(scene().columns).subspan(kernels::shared_words)) {
      if (column.stands_in_for(name) && has(scene(), agent, column)) return value_of(agent, column);
    }
    return value;
  }

  [[nodiscard]] double value_of(const Agent& agent, const bake::Column& column) const {
    double value = has(scene(), agent, column) ? agent.own.at(column.own()) : 0;
    verification::for_each_quantity(
        [&](std::string_view name, verification::Tolerance /*tolerance*/, auto member) {
          if (column.model || name != column.info.name) return;
          if constexpr (std::is_same_v<decltype(member), reference::Vec Agent::*>) {
            value = column.name.ends_with(".x") ? (agent.*member).x : (agent.*member).y;
          } else {
            value = agent.*member;
          }
        });
    return value;
  }

  static float narrow(double value) { return static_cast<float>(value); }

  [[nodiscard]] Person person_of(const Agent& agent) const {
    const auto from_middle = [&](reference::Vec foot, double side) {
      return foot.x * agent.facing +
             (foot.y + side * kernels::half_stance) * agent.facing.perpendicular();
    };
    const reference::Vec left = from_middle(agent.left_foot, 1);
    const reference::Vec right = from_middle(agent.right_foot, -1);
    const kernels::Float2 velocity{narrow(agent.velocity.x), narrow(agent.velocity.y)};
    return {agent.id,
            agent.position.x,
            agent.position.y,
            velocity.x,
            velocity.y,
            narrow(agent.facing.x),
            narrow(agent.facing.y),
            std::min(narrow(agent.gait_phase), 0x1.FFFFFEp-1F),
            narrow(left.x),
            narrow(left.y),
            narrow(right.x),
            narrow(right.y),
            kernels::Models::influence(setting_.profile(agent).model, narrow(agent.density)),
            kernels::activity_of(agent.leg, velocity)};
  }

  template <class Visit>
  void for_each_present(Visit visit) const {
    for (const Agent& agent : state_.crowd.agents) {
      if (agent.leg != reference::gone) {
        visit(agent);
      }
    }
  }

  reference::Setting setting_;
  reference::State state_;
  std::vector<Instance> instances_;
};

}  // namespace

std::unique_ptr<engine::Engine> make_reference_engine(const bake::Baked& scene) {
  return std::make_unique<ReferenceEngine>(scene);
}

}  // namespace throng::api

#include "api/reference_engine.hpp"

#include <bit>
#include <chrono>
#include <utility>

#include "api/reference_checkpoint.hpp"
#include "engine/feature_state.hpp"
#include "engine/resumable.hpp"
#include "kernels/instances.hpp"
#include "reference/reference.hpp"
#include "reference/stages.hpp"
#include "verify/quantities.hpp"

namespace throng::engine {
namespace {

using reference::Agent;

class ReferenceEngine final : public Engine {
 public:
  explicit ReferenceEngine(const bake::Baked& scene)
      : setting_(scene), state_(reference::initial_state(setting_)) {}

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

  void queue_step() override {
    for (const kernels::Stage stage : kernels::all_stages) {
      reference::run_stage(setting_, stage, state_);
    }
  }

  double run_stage(kernels::Stage stage) override {
    const auto start = std::chrono::steady_clock::now();
    reference::run_stage(setting_, stage, state_);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void set_paint(const bake::Canvas& canvas) override { state_.paint = canvas; }

  void set_commands(const std::vector<kernels::Command>& by_id, int /*first*/,
                    int /*last*/) override {
    state_.commands = by_id;
  }
  void reread_queues(int /*first*/, int /*last*/) override {}
  [[nodiscard]] Instance* allocate_instances() override {
    instances_.resize(static_cast<std::size_t>(setting_.scene.info.people + 1));
    return instances_.data();
  }

  void throw_switch(int index, int wanted, int next_change) override {
    kernels::SwitchState& state = state_.psyche.switched.at(static_cast<std::size_t>(index));
    state = {state.on, wanted, next_change};
  }
  void start_log(std::size_t /*room*/) override { state_.log.emplace(); }
  [[nodiscard]] std::vector<kernels::LogEntry> take_log() override {
    return std::exchange(state_.log.value(), {});
  }
  [[nodiscard]] bake::Psyche psyche() override { return state_.psyche; }
  [[nodiscard]] std::vector<kernels::SwitchState> switches() override {
    return state_.psyche.switched;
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

  [[nodiscard]] std::vector<Person> people() override {
    std::vector<Person> people;
    const std::vector<kernels::Order>& orders = state_.psyche.orders;
    for_each_present([&](const Agent& agent) {
      kernels::show_sign(orders.empty() ? 0 : reference::item(orders, agent.id).sign,
                         people.emplace_back(person_of(agent)));
    });
    return people;
  }

  void write_instances(Instance* by_id) override {
    std::fill_n(by_id, setting_.scene.info.people, Instance{});
    for (const Person& person : people()) {
      by_id[person.id] = to_instance(person, {});
    }
  }

  [[nodiscard]] std::vector<kernels::Headway> headways() override { return state_.headways; }
  [[nodiscard]] reference::Jams jams() override { return state_.jams; }

  [[nodiscard]] std::vector<Progress> progress() override {
    std::vector<Progress> people;
    for_each_present([&](const Agent& agent) {
      people.push_back({agent.id,
                        agent.leg,
                        {narrow(agent.position.x), narrow(agent.position.y)},
                        narrow(agent.stalled),
                        agent.profile});
    });
    return people;
  }

  [[nodiscard]] reference::PressureField pressures() override { return state_.pressures.outer; }

  [[nodiscard]] std::uint64_t state_hash() override {
    StateHash hash;
    hash.add(static_cast<std::uint64_t>(state_.crowd.agent_steps));
    const auto add = [&](double value) { hash.add(std::bit_cast<std::uint64_t>(value)); };
    for_each_present([&](const Agent& agent) {
      for_each_quantity([&](const char* /*name*/, Tolerance /*tolerance*/, auto member) {
        if constexpr (std::is_same_v<decltype(member), reference::Vec Agent::*>) {
          add((agent.*member).x);
          add((agent.*member).y);
        } else {
          add(agent.*member);
        }
      });
    });
    add_to_hash(state_.psyche, hash);
    return hash.value();
  }

  void save(engine::CheckpointWriter& file) override {
    put_counters(file, counters());
    save_reference(file, setting_.scene, state_);
  }
  void restore(const engine::CheckpointReader& file) override {
    restore_reference(file, setting_.scene, state_);
  }

 private:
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
            kernels::influence_of(setting_.profile(agent).model, narrow(agent.density)),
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

std::unique_ptr<Engine> make_reference_engine(const bake::Baked& scene) {
  return std::make_unique<ReferenceEngine>(scene);
}

}  // namespace throng::engine

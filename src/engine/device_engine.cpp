#include "engine/device_engine.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/feature_state.hpp"
#include "engine/upload_minds.hpp"
#include "kernels/instances.hpp"
#include "kernels/stages/reroute.hpp"

namespace throng::engine {

using kernels::Stage;

/// Host copies of some columns, in order of id.
class DeviceEngine::Table {
 public:
  Table(kernels::Device& device, const int* ids, int rows, std::vector<const void*> columns)
      : rows_(static_cast<std::size_t>(rows)),
        columns_(std::move(columns)),
        words_(rows_ * columns_.size()) {
    std::vector<kernels::ColumnCopy> copies;
    for (const void* column : columns_) {
      copies.push_back({column, words_.data() + copies.size() * rows_});
    }
    if (rows > 0) {
      device.download_by_id(ids, rows, copies);
    }
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }

  /// The copy of the device's `column`, as a function of the row.
  template <class T>
  [[nodiscard]] auto operator[](T* column) const {
    std::size_t index = 0;
    while (columns_.at(index) != column) {
      ++index;
    }
    const std::uint32_t* words = words_.data() + index * rows_;
    return [words](std::size_t row) { return std::bit_cast<T>(words[row]); };
  }

  /// `agents`, pointing at the copies. Columns that were not copied are null.
  [[nodiscard]] kernels::Agents copy_of(const kernels::Agents& agents) {
    auto pointers = std::bit_cast<std::array<void*, kernels::Agents::columns>>(agents);
    for (void*& column : pointers) {
      const auto found = std::find(columns_.begin(), columns_.end(), column);
      column = found == columns_.end()
                   ? nullptr
                   : words_.data() + static_cast<std::size_t>(found - columns_.begin()) * rows_;
    }
    return std::bit_cast<kernels::Agents>(pointers);
  }

 private:
  std::size_t rows_;
  std::vector<const void*> columns_;
  std::vector<std::uint32_t> words_;
};

namespace {

template <class Columns>
std::vector<const void*> all_columns(const Columns& columns) {
  const auto pointers =
      std::bit_cast<std::array<const void*, sizeof(Columns) / sizeof(void*)>>(columns);
  return std::vector<const void*>(pointers.begin(), pointers.end());
}

}  // namespace

DeviceEngine::DeviceEngine(const bake::Baked& scene, std::unique_ptr<kernels::Device> device)
    : scene_(scene), device_(std::move(device)), resident_(upload(scene, *device_)) {
  device_->prepare(resident_.steps);
  // The first `spawn` needs a grid, and frame 0 needs people who face along their routes.
  device_->run_stage(Stage::bin, turn_);
  device_->run_stage(Stage::decide, turn_);
}

void DeviceEngine::queue_step() {
  turn_ = 1 - turn_;
  device_->queue_step(turn_);
}

double DeviceEngine::run_stage(Stage stage) {
  if (stage == kernels::all_stages.front()) {
    turn_ = 1 - turn_;
  }
  last_stage_ = stage;
  return device_->run_stage(stage, turn_);
}

void DeviceEngine::set_commands(const std::vector<kernels::Command>& by_id, int first, int last) {
  if (resident_.commands == nullptr) {
    allow_commands(scene_, *device_, resident_);
    device_->prepare(resident_.steps);
  }
  device_->upload(resident_.commands + first, &by_id[static_cast<std::size_t>(first)],
                  static_cast<std::size_t>(last - first + 1) * sizeof(kernels::Command));
}

void DeviceEngine::reread_queues(int first, int last) {
  const bake::People& people = scene_.people;
  const kernels::Queue& queue = people.queues[static_cast<std::size_t>(first)];
  const auto copy = [&]<class T>(const T* to, const std::vector<T>& from, int start) {
    device_->upload(const_cast<T*>(to) + start, from.data() + start,
                    static_cast<std::size_t>(last - first + 1) * sizeof(T));
  };
  copy(step().sources.arrivals, people.arrivals, queue.first);
  copy(step().sources.places, people.places, queue.first_place);
}

Instance* DeviceEngine::allocate_instances() {
  return Uploader(*device_, "the instances")
      .zeroed<Instance>(static_cast<std::size_t>(std::max(step().people, 1)));
}

void DeviceEngine::throw_switch(int index, int wanted, int next_change) {
  device_->upload(&step().minds.switched[index].next_change, &next_change, sizeof next_change);
  device_->upload(&step().minds.switched[index].wanted, &wanted, sizeof wanted);
}

void DeviceEngine::start_log(std::size_t room) {
  const kernels::Log log{Uploader(*device_, "the events").zeroed<kernels::LogEntry>(room), 0};
  device_->upload(step().measures.log, &log, sizeof log);
}

std::vector<kernels::LogEntry> DeviceEngine::take_log() {
  kernels::Log log = download(step().measures.log, 1)[0];
  std::vector<kernels::LogEntry> entries = download(log.entries, std::exchange(log.count, 0));
  if (!entries.empty()) {
    device_->upload(step().measures.log, &log, sizeof log);
  }
  return entries;
}

bake::Psyche DeviceEngine::psyche() {
  bake::Psyche copy = scene_.psyche;
  for_each_resident_part(copy, step(), [&](auto& values, const auto* memory) {
    values = download(memory, static_cast<int>(values.size()));
  });
  return copy;
}

std::vector<kernels::Headway> DeviceEngine::headways() {
  return download(step().measures.headways, step().people);
}

kernels::Counters DeviceEngine::counters() {
  kernels::Counters counters{};
  device_->download(&counters, step().counters, sizeof counters);
  return counters;
}

const kernels::Agents& DeviceEngine::agents() const {
  return last_stage_ < Stage::bin ? step().previous : step().agents;
}

DeviceEngine::Table DeviceEngine::table(std::vector<const void*> columns) {
  const int rows = last_stage_ < Stage::bin
                       ? counters().filled
                       : download(step().grid.start + step().grid.shape.cells(), 1)[0];
  return {*device_, agents().id, rows, std::move(columns)};
}

std::vector<Person> DeviceEngine::people() {
  const kernels::Agents& a = agents();
  Table t = table({a.leg, a.id, a.profile, a.position.x, a.position.y, a.velocity.x, a.velocity.y,
                   a.density, a.facing.words, a.left_foot.words, a.right_foot.words, a.gait_phase});
  const kernels::Agents copy = t.copy_of(a);
  std::vector<Person> people;
  people.reserve(t.rows());
  for (int row = 0; row < static_cast<int>(t.rows()); ++row) {
    if (copy.leg[row] != kernels::gone) {
      const Instance i = kernels::instance_of(copy, scene_.people.profiles.data(), row);
      people.push_back({copy.id[row], i.x, i.y, i.vx, i.vy, i.facing_x, i.facing_y, i.gait_phase,
                        i.left_x, i.left_y, i.right_x, i.right_y, i.influence, i.activity});
    }
  }
  const std::vector<kernels::Order> orders =
      download(step().minds.orders, step().minds.used() ? step().people : 0);
  for (Person& person : people) {
    kernels::show_sign(orders.empty() ? 0 : orders[static_cast<std::size_t>(person.id)].sign,
                       person);
  }
  return people;
}

std::vector<Progress> DeviceEngine::progress() {
  const kernels::Agents& a = agents();
  const Table t = table({a.leg, a.id, a.position.x, a.position.y, a.stalled, a.profile});
  std::vector<Progress> people;
  for (std::size_t row = 0; row < t.rows(); ++row) {
    if (t[a.leg](row) != kernels::gone) {
      people.push_back({t[a.id](row),
                        t[a.leg](row),
                        {t[a.position.x](row), t[a.position.y](row)},
                        t[a.stalled](row),
                        t[a.profile](row)});
    }
  }
  return people;
}

std::uint64_t DeviceEngine::state_hash() {
  const Table legs = table({agents().leg});
  const auto leg = legs[agents().leg];
  StateHash hash;
  hash.add(static_cast<std::uint32_t>(counters().exit_digest));
  // A copy of all columns at once would add a third to the memory of a large run.
  for (const void* column : all_columns(agents())) {
    const Table t = table({column});
    const auto word = t[static_cast<const std::uint32_t*>(column)];
    for (std::size_t row = 0; row < t.rows(); ++row) {
      if (leg(row) != kernels::gone) {
        hash.add(word(row));
      }
    }
  }
  // The state that only some scenes have.
  const int people = step().movers.count > 0 ? step().people : 0;
  for (const kernels::MoverMemory& memory : download(step().movers.memories, people)) {
    for (const std::uint32_t word :
         std::bit_cast<std::array<std::uint32_t, sizeof memory / 4>>(memory)) {
      hash.add(word);
    }
  }
  add_to_hash(psyche(), hash);
  return hash.value();
}

reference::Crowd DeviceEngine::crowd() {
  using reference::Agent;
  const kernels::Agents& a = agents();
  const kernels::Work& work = step().work;
  std::vector<const void*> columns = all_columns(a);
  if (last_stage_ >= Stage::decide) {
    const std::vector<const void*> more = all_columns(work);
    columns.insert(columns.end(), more.begin(), more.end());
  }
  const Table t = table(columns);
  const kernels::Counters now = counters();
  reference::Crowd crowd{std::vector<Agent>(t.rows()),
                         download(step().sources.head, step().sources.queue_count),
                         now.step,
                         now.spawned,
                         now.exited,
                         now.settled,
                         now.agent_steps};
  const auto take = [&](auto member, auto column) {
    for (std::size_t row = 0; row < t.rows(); ++row) {
      if constexpr (std::is_pointer_v<decltype(column)>) {
        crowd.agents[row].*member = t[column](row);
      } else if constexpr (std::is_same_v<decltype(column), kernels::PackedColumn>) {
        const kernels::Float2 value = kernels::unpacked(t[column.words](row));
        crowd.agents[row].*member = {value.x, value.y};
      } else {
        crowd.agents[row].*member = {t[column.x](row), t[column.y](row)};
      }
    }
  };
  take(&Agent::id, a.id);
  take(&Agent::leg, a.leg);
  take(&Agent::profile, a.profile);
  take(&Agent::radius, a.radius);
  take(&Agent::top_speed, a.top_speed);
  take(&Agent::position, a.position);
  take(&Agent::heading, a.heading);
  take(&Agent::speed, a.speed);
  take(&Agent::density, a.density);
  take(&Agent::stop_timer, a.stop_timer);
  take(&Agent::waited, a.waited);
  take(&Agent::resistance, a.resistance);
  take(&Agent::velocity, a.velocity);
  take(&Agent::facing, a.facing);
  take(&Agent::left_foot, a.left_foot);
  take(&Agent::right_foot, a.right_foot);
  take(&Agent::gait_phase, a.gait_phase);
  take(&Agent::anchor, a.anchor);
  take(&Agent::stalled, a.stalled);
  if (const kernels::Movers& movers = step().movers; movers.count > 0) {
    const std::vector<kernels::MoverMemory> memories = download(movers.memories, step().people);
    for (Agent& agent : crowd.agents) {
      const kernels::MoverMemory& memory = memories[static_cast<std::size_t>(agent.id)];
      agent.home = {memory.home.x, memory.home.y};
      agent.homing_until = memory.homing_until;
      agent.side = memory.side;
      agent.side_until = memory.side_until;
    }
  }
  if (last_stage_ >= Stage::decide) {
    take(&Agent::desired, work.desired);
    take(&Agent::clearance, work.clearance);
    take(&Agent::normal, work.normal);
    take(&Agent::arrived, work.arrived);
    take(&Agent::give, work.give);
  }
  if (last_stage_ >= Stage::steer) {
    take(&Agent::move, work.move);
  }
  if (last_stage_ >= Stage::separate) {
    take(&Agent::crowded_out, work.crowded_out);
  }
  return crowd;
}

reference::PressureField DeviceEngine::field(kernels::pressure::Pass pass) {
  const kernels::pressure::Space& space = step().pressure;
  reference::PressureField field;
  if (!space.used()) {
    return field;
  }
  // Strips that everyone has left keep their last pressures, which no longer count.
  std::vector<int> strips = download(space.occupied.strips, download(space.occupied.count, 1)[0]);
  if (strips.empty()) {
    return field;
  }
  std::sort(strips.begin(), strips.end());
  const int first = strips.front() * kernels::strip_nodes;
  const std::vector<float> values =
      download(space.pressure[pass] + first, (strips.back() + 1) * kernels::strip_nodes - first);
  for (const int strip : strips) {
    for (int k = 0; k < kernels::strip_nodes; ++k) {
      const int node = strip * kernels::strip_nodes + k;
      if (const float value = values[static_cast<std::size_t>(node - first)]; value != 0) {
        field.emplace_hint(field.end(),
                           reference::Node{node / space.stride(), node % space.stride()}, value);
      }
    }
  }
  return field;
}

reference::Pressures DeviceEngine::solved() {
  return {field(kernels::pressure::inner), field(kernels::pressure::outer), counters().pressure};
}

reference::Jams DeviceEngine::jams() {
  reference::Jams jams;
  jams.fields.resize(resident_.fields.size());
  for (const kernels::Graph& graph : resident_.graphs) {
    reference::Jams::Graph& copy = jams.graphs.emplace_back();
    const int nodes = graph.jam_field_count > 0 ? graph.shape.nodes : 0;
    const auto widened = [&](const float* column) {
      const std::vector<float> values = download(column, nodes);
      return std::vector<double>(values.begin(), values.end());
    };
    for (const int count : download<int>(graph.held_up, nodes)) {
      copy.held_up.push_back(count / double{kernels::held_up_unit});
    }
    copy.load = {widened(graph.load[0]), widened(graph.load[1])};
    copy.borderline.resize(copy.held_up.size());
    for (const int index : download(graph.jam_fields, graph.jam_field_count)) {
      const kernels::Field& from = resident_.fields[static_cast<std::size_t>(index)];
      reference::Jams::Field& field = jams.fields[static_cast<std::size_t>(index)];
      field.distance = {widened(from.distance[0]), widened(from.distance[1])};
      const std::vector<double> x = widened(from.direction.x);
      const std::vector<double> y = widened(from.direction.y);
      for (std::size_t node = 0; node < x.size(); ++node) {
        field.direction.push_back({x[node], y[node]});
      }
      field.doubt.resize(x.size());
    }
  }
  return jams;
}

}  // namespace throng::engine

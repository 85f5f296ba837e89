#include "engine/device_engine.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/column_reader.hpp"
#include "engine/feature_state.hpp"
#include "engine/growing_tables.hpp"
#include "engine/upload_minds.hpp"
#include "kernels/instances.hpp"
#include "kernels/stages/reroute.hpp"

namespace throng::engine {

using kernels::Stage;

DeviceEngine::DeviceEngine(const bake::Baked& scene, std::unique_ptr<kernels::Device> device,
                           bool keeps_departed, Slack slack)
    : Engine(scene, slack),
      device_(std::move(device)),
      held_(scene, *device_, keeps_departed, slack),
      last_filled_(static_cast<int>(scene.people.starters.size())) {
  // The first `spawn` needs a grid, and frame 0 needs people who face along their routes.
  device_->run_stage(Stage::bin, turn_);
  device_->run_stage(Stage::decide, turn_);
  open_window();
}

std::vector<int> DeviceEngine::heads() {
  return download(step().sources.head, static_cast<int>(window().queues.size()));
}

void DeviceEngine::set_window(const Window& window) {
  // If nobody can enter, the slots in use can only have got fewer, and no wait is needed.
  const int filled = held_.has_sources() ? counters().filled : last_filled_;
  empty_log();
  held_.set_window(window, turn_, filled, [&](int id) { forget_command(id); });
}

void DeviceEngine::queue_stages() {
  turn_ = 1 - turn_;
  device_->queue_step(turn_);
}

double DeviceEngine::time_stage(Stage stage) {
  if (stage == kernels::all_stages.front()) {
    turn_ = 1 - turn_;
  }
  last_stage_ = stage;
  return device_->run_stage(stage, turn_);
}

void DeviceEngine::send(const std::map<int, kernels::Command>& changes) {
  if (step().commands == nullptr) {
    held_.storage.add({table_of_commands(scene(), commands())});
  }
  std::vector<int> ids;
  std::vector<kernels::Command> values;
  for (const auto& [id, value] : changes) {
    ids.push_back(id);
    values.push_back(value);
  }
  held_.records.write("commands", ids, values);
}

Instance* DeviceEngine::allocate_instances() {
  return Uploader(*device_, "the instances")
      .zeroed<Instance>(static_cast<std::size_t>(std::max(step().people, 1)));
}

void DeviceEngine::throw_switch(int index, int wanted, int next_change) {
  device_->upload(&step().switches.states[index].next_change, &next_change, sizeof next_change);
  device_->upload(&step().switches.states[index].wanted, &wanted, sizeof wanted);
}

void DeviceEngine::start_log() { held_.storage.add({table_of_events(scene())}); }

void DeviceEngine::empty_log() {
  const kernels::Log& log = step().measures.log;
  if (const int count = log.entries == nullptr ? 0 : download(log.count, 1)[0]; count > 0) {
    const std::vector<kernels::LogEntry> entries = download(log.entries, count);
    log_.insert(log_.end(), entries.begin(), entries.end());
    const int none = 0;
    device_->upload(log.count, &none, sizeof none);
  }
}

std::vector<kernels::LogEntry>& DeviceEngine::log() {
  empty_log();
  return log_;
}

bake::FeatureState DeviceEngine::features(std::span<const int> ids) {
  bake::FeatureState features = scene().features;
  for_each_shared_table(features, step(), [&](auto& values, const auto* memory) {
    values = download(memory, static_cast<int>(values.size()));
  });
  bake::MindState& state = features.mind_state;
  for (int& holder : state.holders) {
    holder = holder < 0 ? holder : held_.rows.id_in(holder);
  }
  state.orders = orders(ids);
  state.minds = held_.records.read<kernels::Mind>("minds", ids);
  state.known = held_.records.read<int>("known", ids);
  features.walks = held_.records.read<kernels::Walk>("walks", ids);
  return features;
}

kernels::Counters DeviceEngine::counters() {
  kernels::Counters counters{};
  device_->download(&counters, step().counters, sizeof counters);
  last_filled_ = counters.filled;
  return counters;
}

const kernels::Agents& DeviceEngine::agents() const {
  return last_stage_ < Stage::bin ? step().previous : step().agents;
}

kernels::Buffer DeviceEngine::buffer() const {
  return last_stage_ < Stage::bin ? step().previous_buffer : step().buffer;
}

ColumnCopies DeviceEngine::copies(std::vector<const void*> columns) {
  const int count = last_stage_ < Stage::bin
                        ? counters().filled
                        : download(step().grid.start + step().grid.shape.cells(), 1)[0];
  return {*device_, agents().id, count, std::move(columns)};
}

std::vector<Person> DeviceEngine::people() {
  const kernels::Agents& a = agents();
  std::vector<const void*> columns{
      a.leg,        a.id,      a.profile,    a.position.x,   a.position.y,      a.velocity.x,
      a.velocity.y, a.density, a.gait_phase, a.facing.words, a.left_foot.words, a.right_foot.words};
  const std::vector<kernels::Order> orders =
      download(step().minds.orders, step().minds.used() ? held_.rows.end() : 0);
  if (!orders.empty() && a.row != a.id) {
    columns.push_back(a.row);
  }
  ColumnCopies t = copies(std::move(columns));
  const kernels::Agents copy = t.copy_of(a);
  std::vector<Person> people;
  people.reserve(t.rows());
  for (int k = 0; k < static_cast<int>(t.rows()); ++k) {
    if (copy.leg[k] != kernels::gone) {
      const Instance i = kernels::instance_of(copy, scene().people.profiles.data(), k);
      people.push_back({copy.id[k], i.x, i.y, i.vx, i.vy, i.facing_x, i.facing_y, i.gait_phase,
                        i.left_x, i.left_y, i.right_x, i.right_y, i.influence, i.activity});
      kernels::show_sign(orders.empty() ? 0 : orders[static_cast<std::size_t>(copy.row[k])].sign,
                         people.back());
    }
  }
  return people;
}

std::vector<std::vector<float>> DeviceEngine::attributes() {
  std::vector<std::vector<float>> attributes;
  if (scene().info.attributes.empty()) {
    return attributes;
  }
  ColumnReader reader(*this);
  for (const bake::Column& column : scene().columns) {
    if (column.info.shown_to > 0) {
      std::ranges::transform(
          reader.words(column), std::back_inserter(attributes.emplace_back()), [&](int word) {
            return column.is_real() ? std::bit_cast<float>(word) : static_cast<float>(word);
          });
    }
  }
  return attributes;
}

std::vector<Progress> DeviceEngine::progress() {
  const kernels::Agents& a = agents();
  const ColumnCopies t = copies({a.leg, a.id, a.position.x, a.position.y, a.stalled, a.profile});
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
  StateHash hash;
  hash.add(static_cast<std::uint32_t>(counters().exit_digest));
  ColumnReader reader(*this);
  const auto add = [&](std::string_view name, std::vector<int> words) {
    for (const bake::Column& other : scene().columns) {
      if (other.stands_in_for(name)) reader.overlay(other, words);
    }
    words.resize(reader.count());
    hash.add_words(words);
  };
  for (const bake::Column& column : scene().columns) {
    if (column.name == "waited") {
      add("stop_timer", {});  // A place in the hash that only models' columns take.
    }
    if (column.info.hashed && column.info.former == nullptr) {
      add(column.name, reader.words(column));
    }
  }
  const std::vector<int> ids = recorded_ids();
  hash.add_words(memories(ids));
  add_to_hash(features(ids), hash);
  return hash.value();
}

PressureField DeviceEngine::pressures(kernels::pressure::Pass pass) {
  const kernels::pressure::Space& space = step().pressure;
  PressureField field;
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
        field.emplace_hint(field.end(), std::pair{node / space.stride(), node % space.stride()},
                           value);
      }
    }
  }
  return field;
}

Jams DeviceEngine::jams() {
  Jams jams;
  jams.fields.resize(held_.uploaded.fields.size());
  for (const kernels::Graph& graph : held_.uploaded.graphs) {
    Jams::Graph& copy = jams.graphs.emplace_back();
    const int nodes = graph.jam_field_count > 0 ? graph.shape.nodes : 0;
    for (const int count : download(graph.held_up, nodes)) {
      copy.held_up.push_back(static_cast<float>(count) / kernels::held_up_unit);
    }
    copy.load = {download(graph.load[0], nodes), download(graph.load[1], nodes)};
    for (const int index : download(graph.jam_fields, graph.jam_field_count)) {
      const kernels::Field& from = held_.uploaded.fields[static_cast<std::size_t>(index)];
      jams.fields[static_cast<std::size_t>(index)] = {
          {download(from.distance[0], nodes), download(from.distance[1], nodes)},
          download(from.direction.x, nodes),
          download(from.direction.y, nodes)};
    }
  }
  return jams;
}

}  // namespace throng::engine

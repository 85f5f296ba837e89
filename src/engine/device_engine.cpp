#include "engine/device_engine.hpp"

#include <algorithm>
#include <utility>

#include "engine/column_reader.hpp"
#include "engine/feature_state.hpp"
#include "engine/growing_tables.hpp"
#include "engine/upload_minds.hpp"
#include "kernels/stages/reroute.hpp"

namespace throng::engine {

using kernels::Stage;

namespace {

std::vector<kernels::AttributeColumn> attribute_columns(const bake::Baked& scene) {
  std::vector<kernels::AttributeColumn> shown;
  for (const bake::Column& column : scene.columns) {
    if (column.info.shown_to > 0) {
      shown.push_back({column.word, column.model.value_or(kernels::AttributeColumn::any_model),
                       column.is_real() ? 1 : 0});
    }
  }
  return shown;
}

}  // namespace

DeviceEngine::DeviceEngine(const bake::Baked& scene, std::unique_ptr<kernels::Device> device,
                           bool keeps_departed, Slack slack)
    : Engine(scene, slack),
      device_(std::move(device)),
      held_(scene, *device_, keeps_departed, slack),
      attributes_(attribute_columns(scene)),
      attributes_on_device_(Uploader(*device_, "frames").share(attributes_)),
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
  has_stepped_ = true;
  device_->queue_step(turn_);
}

double DeviceEngine::time_stage(Stage stage) {
  if (stage == kernels::all_stages.front()) {
    turn_ = 1 - turn_;
  }
  last_stage_ = stage;
  has_stepped_ = true;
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
  has_stepped_ = false;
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

kernels::PendingFrame DeviceEngine::take_frame(Point origin, Frame spare) {
  const kernels::FrameShape shape{has_stepped_ ? counters().filled : last_filled_,
                                  static_cast<int>(attributes_.size()), step().switches.count,
                                  step().switches.signal_count};
  return device_->take_frame({shape, attributes_on_device_, origin}, turn_, std::move(spare));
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

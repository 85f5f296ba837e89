// What `cuda` and `cpu` save besides that which all back ends do.

#include <algorithm>
#include <bit>

#include "bake/common.hpp"
#include "engine/checkpoint/features.hpp"
#include "engine/checkpoint/people.hpp"
#include "engine/column_reader.hpp"
#include "engine/device_engine.hpp"
#include "engine/upload_minds.hpp"

namespace throng::engine {
namespace {

using bake::at;

/// Calls `visit(name, memory, count)` for the jams of the graphs that `is_wanted`, and for the
/// pressures.
template <class Wanted, class Visit>
void for_each_grid(const bake::Baked& scene, const Uploaded& uploaded, const kernels::Step& step,
                   Wanted is_wanted, bool has_pressures, Visit visit) {
  for (std::size_t g = 0; g < uploaded.graphs.size(); ++g) {
    const kernels::Graph& graph = uploaded.graphs[g];
    const int nodes = graph.shape.nodes;
    if (graph.jam_field_count == 0 || !is_wanted(g)) {
      continue;
    }
    visit(part_name("held_up", g), graph.held_up, nodes);
    visit(part_name("load.0", g), graph.load[0], nodes);
    visit(part_name("load.1", g), graph.load[1], nodes);
    for (const int index : scene.routes.graphs[g].jam_fields) {
      const auto f = static_cast<std::size_t>(index);
      const kernels::Field& field = uploaded.fields[f];
      visit(part_name("distance.0", f), field.distance[0], nodes);
      visit(part_name("distance.1", f), field.distance[1], nodes);
      visit(part_name("direction.x", f), field.direction.x, nodes);
      visit(part_name("direction.y", f), field.direction.y, nodes);
    }
  }
  if (const kernels::pressure::Space& space = step.pressure; space.used() && has_pressures) {
    const int nodes = space.occupied.capacity * kernels::strip_nodes;
    visit("pressure.inner", space.pressure[kernels::pressure::inner], nodes);
    visit("pressure.outer", space.pressure[kernels::pressure::outer], nodes);
  }
}

std::vector<int> get_column(const CheckpointReader& file, const std::string& name, bool is_real,
                            std::size_t count) {
  if (!is_real) {
    return file.get<int>(name, count);
  }
  std::vector<int> words(count);
  std::ranges::transform(file.get<float>(name, count), words.begin(),
                         [](float value) { return std::bit_cast<int>(value); });
  return words;
}

}  // namespace

void DeviceEngine::save_own(CheckpointWriter& file) {
  // In order of id, so that the bytes are the same on every device.
  ColumnReader reader(*this);
  for (const bake::Column& column : scene().columns) {
    if (column.info.saved) {
      file.put(column.name, reader.words(column));
    }
  }
  put_memories(file, memories(recorded_ids()));
  for_each_grid(
      scene(), held_.uploaded, step(), [](std::size_t /*graph*/) { return true; }, true,
      [&](const std::string& name, auto* memory, int count) {
        file.put(baked_part(name), download(memory, count));
      });
  if (const kernels::pressure::Space& space = step().pressure; space.used()) {
    std::vector<int> strips = download(space.occupied.strips, download(space.occupied.count, 1)[0]);
    std::ranges::sort(strips);
    file.put(baked_part("pressure.strips"), strips);
  }
}

void DeviceEngine::restore_columns(const CheckpointReader& file, const Resumption& resumption) {
  const std::size_t count = resumption.ids.size();
  const auto x = file.get<float>("position.x", count);
  const auto y = file.get<float>("position.y", count);
  const auto place_of = [&](int k) { return kernels::Float2{at(x, k), at(y, k)}; };
  struct Saved {
    const bake::Column& column;
    std::vector<int> words;
    const bake::Column* former = nullptr;  ///< Whose part it came from.
  };
  std::vector<Saved> saved;
  for (const bake::Column& column : scene().columns) {
    if (const auto name = part_with(file, column)) {
      const auto former = std::ranges::find(scene().columns, *name, &bake::Column::name);
      const bool has_former = *name != column.name && former != scene().columns.end();
      saved.push_back({column, get_column(file, *name, column.is_real(), count),
                       has_former ? &*former : nullptr});
    }
  }
  const auto radii = file.get<float>("radius", count);
  const auto speeds = file.get<float>("top_speed", count);
  for (int k = 0; k < resumption.counters.filled; ++k) {
    check_body(file, scene(), at(resumption.ids, k), place_of(k), at(radii, k), at(speeds, k));
  }
  held_.replace_crowd(resumption.ids);
  held_.put_crowd(resumption.counters.filled, place_of,
                  [&](int k, kernels::Buffer batch, const kernels::Agents& agents, int slot) {
                    const kernels::Arrival who{at(resumption.ids, k), 0, at(resumption.legs, k),
                                               at(resumption.profiles, k), at(speeds, k)};
                    kernels::enter(agents, slot,
                                   {who, held_.rows.row_of(who.id), place_of(k), at(radii, k), 0,
                                    scene().info.seed});
                    const int model = at(scene().people.profiles, who.profile).model;
                    for (const auto& [column, words, former] : saved) {
                      if (column.model.value_or(model) == model) {
                        batch.ints(column.word)[slot] = at(words, k);
                        if (former != nullptr) batch.ints(former->word)[slot] = 0;
                      }
                    }
                  });
}

void DeviceEngine::restore_own(const CheckpointReader& file, const Resumption& resumption) {
  const Uploader up(*device_, "the checkpoint");
  restore_columns(file, resumption);
  device_->upload(step().counters, &resumption.counters, sizeof resumption.counters);
  last_filled_ = resumption.counters.filled;

  Records& records = held_.records;
  const std::vector<int>& ids = resumption.recorded;
  const bake::FeatureState& features = resumption.features;
  records.write("headways", resumption.ids, resumption.headways);
  records.write("orders", ids, features.mind_state.orders);
  records.write("minds", ids, features.mind_state.minds);
  records.write("known", ids, features.mind_state.known);
  records.write("walks", ids, features.walks);
  if (step().movers.count > 0) {
    records.write("mover_memories", ids, get_memories(file, ids.size()));
  }
  put_shared_features(scene(), features, up, step());
  std::vector<int> holders = features.mind_state.holders;
  for (int& holder : holders) {
    holder = holder < 0 ? holder : held_.rows.row_of(holder);
  }
  up.copy_to(step().minds.holders, holders);

  for_each_grid(
      scene(), held_.uploaded, step(),
      [&](std::size_t graph) { return has_jams(file, scene(), resumption, graph); },
      resumption.has_same_bake,
      [&]<class T>(const std::string& name, T* memory, int count) {
        up.copy_to(memory, file.get<T>(baked_part(file, name), static_cast<std::size_t>(count)));
      });
  if (const kernels::StripList& list = step().pressure.occupied;
      step().pressure.used() && resumption.has_same_bake) {
    const std::string name = baked_part(file, "pressure.strips");
    const auto strips = file.get<int>(name, 0, static_cast<std::size_t>(list.capacity));
    file.require(
        std::ranges::all_of(strips, [&](int strip) { return strip >= 0 && strip < list.capacity; }),
        name);
    up.copy_to(list.strips, strips);
    up.copy_to(list.count, std::vector{static_cast<int>(strips.size())});
  }
  device_->run_stage(kernels::Stage::bin, turn_);
}

}  // namespace throng::engine

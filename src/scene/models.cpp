#include "scene/models.hpp"

#include <algorithm>

namespace throng::scene {
namespace {

HidacSettings read_hidac(const TomlValue& table) {
  table.expect_keys(keys::hidac());
  HidacSettings hidac;
  if (const auto width = table.find("queue_width")) {
    hidac.queue_width = static_cast<QueueWidth>(width->choice({"narrow", "medium", "wide"}));
  }
  if (const auto gap = table.find("time_gap")) {
    hidac.time_gap = gap->number(ranges::time_gap);
  }
  table.read("stopping_rule", hidac.stopping_rule);
  table.read("waiting_rule", hidac.waiting_rule);
  table.read("right_preference", hidac.right_preference);
  return hidac;
}

OrcaSettings read_orca(const TomlValue& table) {
  table.expect_keys(keys::orca());
  OrcaSettings orca;
  table.read("neighbours", 1, limits::orca_neighbours, orca.neighbours);
  table.read("range", ranges::sight, orca.range);
  table.read("horizon", ranges::horizon, orca.horizon);
  table.read("wall_horizon", ranges::horizon, orca.wall_horizon);
  table.read("max_speed", ranges::speed, orca.max_speed);
  return orca;
}

BiocrowdsSettings read_biocrowds(const TomlValue& table) {
  table.expect_keys(keys::biocrowds());
  BiocrowdsSettings biocrowds;
  table.read("bodies", biocrowds.bodies);
  table.read("give_way", biocrowds.give_way);
  table.read("range", ranges::marker_range, biocrowds.range);
  table.read("stride_time", ranges::stride_time, biocrowds.stride_time);
  table.read("random", ranges::random_term, biocrowds.random);
  return biocrowds;
}

}  // namespace

void read_model_settings(const TomlValue& table, Crowd& crowd) {
  if (const auto hidac = table.find("hidac")) {
    crowd.hidac = read_hidac(*hidac);
  }
  if (const auto orca = table.find("orca")) {
    crowd.orca = read_orca(*orca);
  }
  if (const auto biocrowds = table.find("biocrowds")) {
    crowd.biocrowds = read_biocrowds(*biocrowds);
  }
  if (const auto aggregate = table.find("aggregate")) {
    aggregate->expect_keys(keys::aggregate());
    aggregate->read("separation", crowd.aggregate.separation);
    aggregate->read("lane_seeking", crowd.aggregate.lane_seeking);
  }
  if (const auto city = table.find("city")) {
    city->expect_keys(keys::city_model());
    city->read("streaming", crowd.streams);
  }
  if (const auto pressure = table.find("pressure")) {
    crowd.pressure = pressure->flag();
  }
}

PressureSettings read_pressure(const TomlValue& table) {
  if (!table.is(Value::Kind::table)) {
    table.must_be(
        "the table [pressure]; to turn pressure on, write pressure = true under a [[crowd]]");
  }
  table.expect_keys(keys::pressure());
  PressureSettings pressure;
  if (const auto solver = table.find("solver")) {
    pressure.solver = static_cast<int>(solver->choice(solver_names()));
  }
  table.read("tolerance", ranges::tolerance, pressure.tolerance);
  table.read("max_iterations", 1, limits::solver_iterations, pressure.max_iterations);
  table.read("packing", ranges::packing, pressure.packing);
  table.read("look_ahead", ranges::look_ahead, pressure.look_ahead);
  return pressure;
}

void warn_of_idle_settings(const TomlValue& top, const std::vector<TomlValue>& crowds,
                           bool overridden, Spec& spec) {
  if (overridden) {
    return;
  }
  for (std::size_t index = 0; index < crowds.size(); ++index) {
    const Crowd& crowd = spec.crowds[index];
    for (const std::string& model : model_names()) {
      if (const auto settings = crowds[index].find(model);
          settings && model != (crowd.model == "natural" ? "hidac" : crowd.model)) {
        spec.warnings.push_back(
            settings->where().say(fmt::format("{} has no effect, since the model of crowd {} is {}",
                                              model, quote(crowd.name), crowd.model)));
      }
    }
  }
  const bool uses_markers = std::ranges::count(spec.crowds, "biocrowds", &Crowd::model) > 0;
  for (const auto& [key, heading] : {std::pair{"markers", "[markers]"}, {"stroke", "[[stroke]]"}}) {
    if (const auto table = top.find(key); table && !uses_markers) {
      spec.warnings.push_back(table->where().say(
          fmt::format(R"({} has no effect, since no crowd has model = "biocrowds")", heading)));
    }
  }
  const auto pressure = top.find("pressure");
  if (pressure && std::ranges::none_of(spec.crowds, &Crowd::feels_pressure)) {
    spec.warnings.push_back(pressure->where().say(
        R"([pressure] has no effect, since no crowd has pressure = true or model = "aggregate")"));
  }
}

}  // namespace throng::scene

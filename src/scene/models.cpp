#include "scene/models.hpp"

#include <algorithm>

namespace throng::scene {
namespace {

using kernels::ModelInfo;
using kernels::ModelKey;

Names keys_of(const ModelInfo& model) {
  Names names;
  for (const ModelKey& key : model.keys) {
    names.emplace_back(key.name);
  }
  return names;
}

double read_value(const TomlValue& table, const TomlValue& value, const ModelKey& key) {
  switch (key.kind) {
    case ModelKey::Kind::flag:
      return value.flag() ? 1 : 0;
    case ModelKey::Kind::number:
      return value.number({key.low, key.high, key.unit});
    case ModelKey::Kind::choice:
      return static_cast<double>(value.choice(key.choices));
    case ModelKey::Kind::whole:
      break;
  }
  int whole = 0;
  table.read(key.name, static_cast<int>(key.low), static_cast<int>(key.high), whole);
  return whole;
}

/// The first that has a property, for a hint.
const char* model_that(bool ModelInfo::*property) {
  return std::ranges::find(kernels::all_models(), true, property)->name;
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const ModelInfo& model : kernels::all_models()) {
    names.emplace_back(model.name);
  }
  return names;
}

std::map<std::string, Names> model_tables() {
  std::map<std::string, Names> tables;
  for (const ModelInfo& model : kernels::all_models()) {
    tables.emplace(model.table, keys_of(model));
  }
  return tables;
}

void read_model_settings(const TomlValue& table, Crowd& crowd) {
  for (const ModelInfo& model : kernels::all_models()) {
    const auto given = table.find(model.table);
    if (!given) {
      continue;
    }
    given->expect_keys(keys_of(model));
    for (const ModelKey& key : model.keys) {
      if (const auto value = given->find(key.name)) {
        crowd.model_values[model.table][key.name] = read_value(*given, *value, key);
      }
    }
  }
  if (const auto pressure = table.find("pressure")) {
    crowd.pressure = pressure->flag();
  }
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
          settings && model != crowd.model_info().table) {
        spec.warnings.push_back(
            settings->where().say(fmt::format("{} has no effect, since the model of crowd {} is {}",
                                              model, quote(crowd.name), crowd.model)));
      }
    }
  }
  const bool uses_markers = std::ranges::any_of(
      spec.crowds, [](const Crowd& crowd) { return crowd.model_info().needs_markers; });
  for (const auto& [key, heading] : {std::pair{"markers", "[markers]"}, {"stroke", "[[stroke]]"}}) {
    if (const auto table = top.find(key); table && !uses_markers) {
      spec.warnings.push_back(
          table->where().say(fmt::format(R"({} has no effect, since no crowd has model = "{}")",
                                         heading, model_that(&ModelInfo::needs_markers))));
    }
  }
  const auto pressure = top.find("pressure");
  if (pressure && std::ranges::none_of(spec.crowds, &Crowd::feels_pressure)) {
    spec.warnings.push_back(pressure->where().say(fmt::format(
        R"([pressure] has no effect, since no crowd has pressure = true or model = "{}")",
        model_that(&ModelInfo::feels_pressure))));
  }
}

}  // namespace throng::scene

#include "scene/toml_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"

#include "scene/models.hpp"

namespace throng::scene {

Names keys::top() {
  return {"format",    "duration", "seed",   "model",  "time_step", "world",
          "routing",   "pressure", "goal",   "crowd",  "obstacle",  "markers",
          "stroke",    "look",     "block",  "camera", "door",      "alarm",
          "hazard",    "event",    "place",  "state",  "measure",   "panic",
          "contagion", "city",     "detail", "guide",  "zone",      "character"};
}
Names keys::world() {
  return {"walkable", "file",   "scale",  "threshold", "thin_lines", "floor",  "walls",
          "gap",      "origin", "margin", "level",     "up",         "heights"};
}
Names keys::city() {
  return {"pavement", "crossing", "merge", "mapped", "attraction", "signals", "cars"};
}
Names keys::detail() { return {"camera", "range"}; }
Names keys::wander() { return {"trip"}; }
Names keys::routing() { return {"avoid_jams"}; }
Names keys::goal() { return {"name", "area", "arrive"}; }
Names keys::crowd() {
  Names names{"name",        "model",          "area",      "count",    "rate",      "people",
              "start",       "goal",           "heading",   "via",      "arrive",    "speed",
              "radius",      "personal_space", "pushers",   "pressure", "goal_area", "circling",
              "personality", "state",          "knowledge", "leaders",  "carriers",  "wander",
              "groups",      "guide",          "formation", "reserve"};
  for (const auto& [table, unused] : model_tables()) {
    names.push_back(table);
  }
  return names;
}
Names keys::guide() { return {"name", "path", "width", "rounding"}; }
Names keys::formation() { return {"columns", "across", "behind"}; }
Names keys::zone() { return {"area", "cost"}; }
Names keys::character() { return {"file", "clip", "stride", "height"}; }
Names keys::speed() { return {"mean", "sd"}; }
Names keys::markers() { return {"density", "lifetime", "image", "corners", "white"}; }
Names keys::stroke() { return {"time", "path", "radius", "density"}; }
Names keys::circling() { return {"centre", "radius", "laps", "clockwise"}; }
Names keys::pressure() {
  return {"solver", "tolerance", "max_iterations", "packing", "look_ahead"};
}
Names keys::mover() { return {"name", "radius", "shape", "keyframes", "loop", "height"}; }
Names keys::keyframe() { return {"time", "at", "angle"}; }
Names keys::look() {
  return {"wall_height",   "building_height", "edge_height",
          "sun_direction", "sun_elevation",   "visibility"};
}
Names keys::personality() {
  return {"like", "patience", "politeness", "panic", "mobility", "reaction", "talkative"};
}
Names keys::panic() { return {"duration", "falls", "down", "get_up"}; }
Names keys::contagion() { return {"range", "dose", "incubation"}; }
Names keys::door() { return {"name", "line", "shut"}; }
Names keys::alarm() { return {"name", "time", "until", "area", "fright"}; }
Names keys::hazard() { return {"name", "time", "until", "at", "radius", "fright"}; }
Names keys::event() { return {"name", "time", "until", "area"}; }
Names keys::place() { return {"name", "area", "capacity", "service", "queue"}; }
Names keys::measure() { return {"name", "line", "area"}; }
Names keys::state() { return {"name", "action", "goal", "place", "whom", "next"}; }
Names keys::transition() {
  return {"to", "when", "after", "chance", "rate", "density", "near", "event"};
}
Names keys::block() { return {"area", "height", "colour", "floor"}; }
Names keys::camera() { return {"name", "keyframes"}; }
Names keys::camera_keyframe() { return {"time", "at", "look_at", "focal_length"}; }

namespace {

using Kind = Value::Kind;

bool contains(const Names& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

std::string way_out_of_unknown(const std::string& key, const Names& known) {
  std::vector<std::pair<Names, std::string>> homes{
      {keys::top(), "at the top of the file, above the first heading"},
      {keys::world(), "under [world]"},
      {keys::routing(), "under [routing]"},
      {keys::city(), "under [city]"},
      {keys::crowd(), "under a [[crowd]]"},
      {keys::speed(), "in a crowd's speed = { ... }"}};
  const auto tables = model_tables();
  for (auto table = tables.rbegin(); table != tables.rend(); ++table) {
    homes.emplace_back(table->second, fmt::format("in a crowd's {} = {{ ... }}", table->first));
  }
  homes.insert(homes.end(), {{keys::circling(), "in a crowd's circling = { ... }"},
                             {keys::pressure(), "under [pressure]"},
                             {keys::mover(), "under an [[obstacle]]"},
                             {keys::markers(), "under [markers]"},
                             {keys::stroke(), "under a [[stroke]]"},
                             {keys::look(), "under [look]"},
                             {keys::personality(), "in a crowd's personality = { ... }"},
                             {keys::state(), "under a [[state]]"},
                             {keys::transition(), "in one of a state's next = [{ ... }]"},
                             {keys::guide(), "under a [[guide]]"},
                             {keys::formation(), "in a crowd's formation = { ... }"},
                             {keys::zone(), "under a [[zone]]"},
                             {keys::character(), "under [character]"},
                             {keys::block(), "under a [[block]]"},
                             {keys::camera_keyframe(), "in one of a camera's keyframes"}});
  for (const kernels::ModelInfo& model : kernels::all_models()) {
    if (key == model.name && contains(known, model.table)) {
      return fmt::format("that model takes its keys from {} = {{ ... }}", model.table);
    }
  }
  for (const auto& [names, place] : homes) {
    if (contains(names, key)) {
      return "it belongs " + place;
    }
  }
  return suggest(key, known);
}

std::string describe(const Value& value) {
  switch (value.kind) {
    case Kind::table:
      return "a table";
    case Kind::list:
      return value.items.empty() ? "an empty list"
                                 : fmt::format("a list of {}", value.items.size());
    case Kind::text:
      return quote(value.text);
    case Kind::integer:
      return std::to_string(value.integer);
    case Kind::real:
      return fmt::format("{}", value.real);
    case Kind::flag:
      return value.flag ? "true" : "false";
    case Kind::date:
      break;
  }
  return "a date or a time of day";
}

}  // namespace

TomlValue::TomlValue(const Value& value, std::string file, std::string name)
    : value_(&value), file_(std::move(file)), name_(std::move(name)) {}

void TomlValue::must_be(std::string_view wanted) const {
  where().fail(fmt::format("{} is {}, but must be {}", name_, describe(*value_), wanted));
}

double TomlValue::number(const Range& range) const {
  if (!is(Kind::integer) && !is(Kind::real)) {
    must_be(is(Kind::text) ? "a number, without quotes or unit" : "a number");
  }
  if (!range.holds(value_->real)) {
    where().fail(range.complaint(name_, value_->real));
  }
  return value_->real + 0.0;  // Never -0.
}

std::int64_t TomlValue::whole_number(std::int64_t max) const {
  constexpr double exact_up_to = 0x1p53;
  std::int64_t number = -1;
  if (is(Kind::integer)) {
    number = value_->integer;
  } else if (is(Kind::real) && std::abs(value_->real) <= exact_up_to &&
             value_->real == std::floor(value_->real)) {
    number = static_cast<std::int64_t>(value_->real);
  }
  if (number < 0 || number > max) {
    must_be(fmt::format("a whole number from 0 to {}{}", grouped(max),
                        is(Kind::text) ? ", without quotes" : ""));
  }
  return number;
}

bool TomlValue::flag() const {
  if (!is(Kind::flag)) {
    must_be("true or false, without quotes");
  }
  return value_->flag;
}

const std::string& TomlValue::text() const {
  if (!is(Kind::text)) {
    must_be("text in quotes");
  }
  return value_->text;
}

const std::string& TomlValue::label() const {
  const std::string& name = text();
  if (trim(name).empty() || std::ssize(name) > limits::name_bytes ||
      std::ranges::any_of(name, [](char c) { return is_control(c) && c != '\n'; })) {
    must_be(fmt::format("visible text, of at most {} bytes", limits::name_bytes));
  }
  return name;
}

std::size_t TomlValue::choice(const Names& names) const {
  const auto found = std::ranges::find(names, text());
  if (found == names.end()) {
    where().fail(fmt::format("unknown {} {}: {}", name_, quote(text()), suggest(text(), names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

std::vector<TomlValue> TomlValue::items() const {
  if (!is(Kind::list)) {
    return {*this};
  }
  std::vector<TomlValue> fields;
  for (const Value& item : value_->items) {
    fields.emplace_back(item, file_, "an item of " + name_);
  }
  return fields;
}

void TomlValue::expect_keys(const Names& known) const {
  if (!is(Kind::table)) {
    must_be(fmt::format("one table, with keys such as {}", known[0]));
  }
  for (const Value& item : value_->items) {
    if (!contains(known, item.key)) {
      Location{file_, item.line}.fail(fmt::format("unknown key {} in {}: {}", quote(item.key),
                                                  name_, way_out_of_unknown(item.key, known)));
    }
  }
}

void TomlValue::exclude(std::string_view key, std::string_view other,
                        std::string_view way_out) const {
  const auto first = find(key);
  const auto second = find(other);
  if (first && second) {
    Location{file_, std::max(first->value().line, second->value().line)}.fail(
        fmt::format("{} has both {} and {}: {}", name_, key, other, way_out));
  }
}

std::optional<TomlValue> TomlValue::find(std::string_view key) const {
  const auto found = std::ranges::find(value_->items, key, &Value::key);
  if (found == value_->items.end()) {
    return std::nullopt;
  }
  return TomlValue(*found, file_, found->key);
}

TomlValue TomlValue::require(std::string_view key, std::string_view example) const {
  std::optional<TomlValue> found = find(key);
  if (!found) {
    Location{file_, std::max(value_->line, 1)}.fail(
        fmt::format("{} has no {}: add {}", name_, key, example));
  }
  return *std::move(found);
}

std::vector<TomlValue> TomlValue::tables(std::string_view key, std::int64_t max) const {
  const auto list = find(key);
  if (!list) {
    return {};
  }
  const std::vector<Value>& items = list->value().items;
  if (!list->is(Kind::list) ||
      std::ranges::any_of(items, [](const Value& item) { return item.kind != Kind::table; })) {
    list->must_be(fmt::format("written [[{}]], with two pairs of brackets", key));
  }
  if (std::ssize(items) > max) {
    Location{file_, items[static_cast<std::size_t>(max)].line}.fail(fmt::format(
        "the scene has {} {}s, and the limit is {}: merge some{}", grouped(std::ssize(items)), key,
        grouped(max), key == "goal" || key == "crowd" ? ", or use a people file" : ""));
  }
  std::vector<TomlValue> fields;
  fields.reserve(items.size());
  for (const Value& item : items) {
    fields.emplace_back(item, file_, fmt::format("[[{}]]", key));
  }
  return fields;
}

void TomlValue::read(std::string_view key, const Range& range, double& value) const {
  if (const auto field = find(key)) {
    value = field->number(range);
  }
}

void TomlValue::read(std::string_view key, int least, int most, int& value) const {
  if (const auto field = find(key)) {
    const double number = field->value().real;
    if (number < least || number > most || number != std::floor(number)) {
      field->must_be(fmt::format("a whole number from {} to {}", least, grouped(most)));
    }
    value = static_cast<int>(field->whole_number(most));
  }
}

void TomlValue::read(std::string_view key, bool& value) const {
  if (const auto field = find(key)) {
    value = field->flag();
  }
}

}  // namespace throng::scene

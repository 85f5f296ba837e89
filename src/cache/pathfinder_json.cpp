#include "cache/pathfinder_json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng::cache {
namespace {

using nlohmann::json;

/// The depth at which each kind of key is met.
enum Depth { occupant = 1, moment, property, coordinate };

}  // namespace

void read_pathfinder_json(const std::string& text, Tracks& tracks) {
  const Location where{tracks.file};
  const auto number_in = [&](const json& key, const char* meaning) {
    const auto number = to_number(key.get_ref<const std::string&>());
    if (!number) {
      fail_unknown_format(where, fmt::format("it is JSON, but {} is not {}",
                                             quote(key.get<std::string>()), meaning));
    }
    return *number;
  };
  Tracks::Entry entry;
  // Each position is taken as it is parsed, so only one occupant is in memory at a time.
  const auto visit = [&](int depth, json::parse_event_t event, json& value) {
    if (event == json::parse_event_t::key) {
      if (depth == occupant) entry.id = number_in(value, "the id of an occupant");
      if (depth == moment) entry.time = number_in(value, "a time");
      return depth != property || value == "position";
    }
    if (depth > coordinate + 8) fail_unknown_format(where, "it is JSON that is nested too deep");
    if (event != json::parse_event_t::object_end) return true;
    if (depth == property && value.is_object()) {
      const auto along = [&](const char* axis) {
        return value[axis].is_number() ? value[axis].get<double>() : NAN;
      };
      entry.x = along("x");
      entry.y = along("y");
      tracks.add(entry, 0);
    }
    value = json();
    return true;
  };
  try {
    const json emptied = json::parse(text, visit);
  } catch (const json::exception& error) {
    where.fail("its JSON is damaged: " + excerpt(error.what(), 200));
  }
  tracks.clock = Tracks::Clock::times;
  tracks.scale = 1;
}

}  // namespace throng::cache

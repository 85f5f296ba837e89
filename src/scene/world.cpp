#include "scene/world.hpp"

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "import/formats.hpp"
#include "scene/city.hpp"
#include "scene/values.hpp"
#include "world/area.hpp"

namespace throng::scene {
namespace {

std::array<double, 2> read_pair(const TomlValue& field, const Range& first, const Range& second,
                                const char* example) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() != 2) {
    field.must_be(example);
  }
  return {items[0].number(first), items[1].number(second)};
}

imports::PlanOptions read_options(const TomlValue& table,
                                  const std::optional<imports::Format>& format) {
  for (const std::string& key : world_keys()) {
    const bool applies = key == "walkable" || key == "file" || key == "scale" ||
                         (format && std::ranges::count(format->options, key) > 0);
    if (const auto field = table.find(key); field && !applies) {
      field->where().fail(fmt::format("{} means nothing for {}: remove it", key,
                                      format ? format->ending + " files" : "WKT"));
    }
  }
  imports::PlanOptions options;
  if (const auto scale = table.find("scale")) {
    options.scale = scale->number(ranges::scale);
  }
  table.read("threshold", ranges::share, options.threshold);
  table.read("thin_lines", 0, 100, options.thin_lines);
  if (const auto gap = table.find("gap")) options.gap = gap->number({0.001, 50, "m"});
  table.read("margin", {0, 1000, "m"}, options.margin);
  if (const auto level = table.find("level")) options.level = level->number({-100, 300, ""});
  for (const auto& [key, names] : {std::pair{"floor", &options.floor}, {"walls", &options.walls}}) {
    if (const auto field = table.find(key)) {
      names->emplace();
      for (const TomlValue& item : field->items()) {
        (*names)->push_back(item.text());
      }
    }
  }
  if (const auto origin = table.find("origin")) {
    const auto [longitude, latitude] =
        read_pair(*origin, {-180, 180, "degrees"}, {-89, 89, "degrees"}, "[longitude, latitude]");
    options.origin = {longitude, latitude};
  }
  if (const auto up = table.find("up")) {
    options.is_z_up = up->choice({"y", "z"}) == 1;
  }
  if (const auto heights = table.find("heights")) {
    options.heights =
        read_pair(*heights, ranges::coordinate, ranges::coordinate, "[low, high], in metres");
    if ((*options.heights)[0] >= (*options.heights)[1]) {
      heights->must_be("a range with its lower end first");
    }
  }
  return options;
}

World read_ground(const TomlValue& table, bool is_town, const std::filesystem::path& folder,
                  Spec& spec) {
  const std::string subject = "the walkable area";
  const auto file = table.find("file");
  const auto format = file ? imports::format_of(file->text(), file->where()) : std::nullopt;
  imports::PlanOptions options = read_options(table, format);
  options.is_town = is_town;
  if (!file) {
    const TomlValue walkable =
        table.require("walkable", R"-(walkable = "POLYGON ((...))" or file = "plan.wkt")-");
    spec.world_where = walkable.where();
    if (walkable.is(Value::Kind::text) && fold(walkable.text().substr(0, 300)).ends_with(".wkt")) {
      walkable.must_be("WKT itself: name a file with the key file");
    }
    return {{read_wkt(walkable, subject), options.scale.value_or(1)}, {}};
  }
  spec.world_where = file->where();
  const std::filesystem::path path = find_file(file->text(), folder, file->where(), spec.warnings);
  std::string bytes = read_bytes(path, limits::wkt_bytes, file->where());
  if (!format || format->is_text) {
    bytes = decode(std::move(bytes), path.string(), spec.warnings);
  }
  if (!format) {
    return {{world::Wkt(bytes, {path.string(), 1}, 1 + count_line_breaks(bytes), subject),
             options.scale.value_or(1)},
            {}};
  }
  const imports::PlanFile source{path, std::move(bytes), options, spec.warnings};
  imports::Plan plan = format->read(source);
  if (plan.walkable.empty()) {
    source.where().fail("it leaves no ground to walk on");
  }
  return {{world::Wkt({plan.walkable, {}}, source.where(), subject), 1}, std::move(plan)};
}

}  // namespace

Names world_keys() {
  return {"walkable", "file",   "scale",  "threshold", "thin_lines", "floor",  "walls",
          "gap",      "origin", "margin", "level",     "up",         "heights"};
}

World read_world(const TomlValue& top, const std::filesystem::path& folder, Spec& spec) {
  const TomlValue table =
      top.require("world", R"([world] with walkable = "WKT" or file = "plan.wkt")");
  table.expect_keys(world_keys());
  table.exclude("walkable", "file", "keep one of them");
  try {
    const auto city = top.find("city");
    World world = read_ground(table, city.has_value(), folder, spec);
    if (city) {
      read_city(*city, world.plan, world.ground, spec);
    }
    for (const imports::Footprint& building : world.plan.buildings) {
      spec.buildings.push_back({world::area_of({building.area, {}}, {}), building.height});
    }
    spec.geographic_origin = world.plan.origin;
    spec.scenery = std::move(world.plan.scenery);
    return world;
  } catch (const world::geos::Failure& failure) {
    spec.world_where.fail(fmt::format("the world's shapes cannot be merged ({}): simplify them",
                                      excerpt(failure.what(), 120)));
  }
}

}  // namespace throng::scene

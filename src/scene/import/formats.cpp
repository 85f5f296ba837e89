#include "scene/import/formats.hpp"

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "scene/city/read.hpp"
#include "scene/crowd.hpp"
#include "world/area.hpp"

namespace throng::scene {
namespace {

struct Format {
  std::string ending;
  Plan (*read)(const PlanFile&);
  bool is_text;
  Names keys;  ///< Of `[world]`, besides `file` and `scale`.
};

std::vector<Format> formats() {
  const Names drawing{"floor", "walls", "gap"};
  const Names map{"origin", "margin", "level"};
  const Names set{"up", "heights"};
  return {{".png", read_mask, false, {"threshold", "thin_lines"}},
          {".map", read_grid_map, true, {}},
          {".geojson", read_geojson, true, map},
          {".json", read_geojson, true, map},
          {".osm", read_osm, true, map},
          {".xml", read_osm, true, map},
          {".pbf", read_osm_pbf, false, map},
          {".dxf", read_dxf, false, drawing},
          {".svg", read_svg, true, drawing},
          {".obj", read_obj, true, set},
          {".gltf", read_gltf, false, set},
          {".glb", read_gltf, false, set},
          {".nav", read_nav_mesh, true, {"heights"}}};
}

/// Nothing for WKT, which has no fixed ending.
std::optional<Format> format_of(const TomlValue& file) {
  const std::string name = fold(file.text());
  for (const Format& format : formats()) {
    if (name.ends_with(format.ending)) {
      return format;
    }
  }
  for (const char* ending :
       {".bmp", ".dwg", ".fbx", ".gpkg", ".ifc", ".jpeg", ".jpg", ".pdf", ".shp", ".wkb"}) {
    if (name.ends_with(ending)) {
      file.where().fail(fmt::format(
          "file is {}, but {} files are not read: convert it to WKT, PNG, GeoJSON, OSM, "
          "DXF, SVG, OBJ or glTF",
          quote(file.text()), ending));
    }
  }
  return std::nullopt;
}

std::array<double, 2> read_pair(const TomlValue& field, const Range& first, const Range& second,
                                const char* example) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() != 2) {
    field.must_be(example);
  }
  return {items[0].number(first), items[1].number(second)};
}

PlanOptions read_options(const TomlValue& table, const std::optional<Format>& format) {
  for (const std::string& key : keys::world()) {
    const bool applies = key == "walkable" || key == "file" || key == "scale" ||
                         (format && std::ranges::count(format->keys, key) > 0);
    if (const auto field = table.find(key); field && !applies) {
      field->where().fail(fmt::format("{} means nothing for {}: remove it", key,
                                      format ? format->ending + " files" : "WKT"));
    }
  }
  PlanOptions options;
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
  const std::optional<Format> format = file ? format_of(*file) : std::nullopt;
  PlanOptions options = read_options(table, format);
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
    return {{Wkt(bytes, {path.string(), 1}, 1 + count_line_breaks(bytes), subject),
             options.scale.value_or(1)},
            {}};
  }
  const PlanFile source{path, std::move(bytes), options, spec.warnings};
  Plan plan = format->read(source);
  if (plan.walkable.empty()) {
    source.where().fail("it leaves no ground to walk on");
  }
  return {{Wkt({plan.walkable, {}}, source.where(), subject), 1}, std::move(plan)};
}

}  // namespace

Location PlanFile::at_byte(std::size_t offset) const {
  return where(1 + count_line_breaks(std::string_view(bytes).substr(0, offset)));
}

double PlanFile::scale(const std::string& cause, double guess) const {
  if (!options.scale) {
    throw Ambiguity(where(), cause, "scale",
                    fmt::format("{:.4g}", std::clamp(guess, limits::min_scale, limits::max_scale)));
  }
  return *options.scale;
}

void PlanFile::check_vertices(std::size_t count, int line) const {
  if (count > limits::vertices) {
    where(line).fail(
        fmt::format("it has more than {} vertices, which is the limit: crop or simplify it",
                    grouped(limits::vertices)));
  }
}

World read_world(const TomlValue& top, const std::filesystem::path& folder, Spec& spec) {
  const TomlValue table =
      top.require("world", R"([world] with walkable = "WKT" or file = "plan.wkt")");
  table.expect_keys(keys::world());
  table.exclude("walkable", "file", "keep one of them");
  try {
    const auto city = top.find("city");
    World world = read_ground(table, city.has_value(), folder, spec);
    if (city) {
      read_city(*city, world.plan, world.ground, spec);
    }
    for (const Footprint& building : world.plan.buildings) {
      spec.buildings.push_back({world::area_of({building.area, {}}, {}), building.height});
    }
    spec.geographic_origin = world.plan.origin;
    spec.scenery = std::move(world.plan.scenery);
    return world;
  } catch (const geos::Failure& failure) {
    spec.world_where.fail(fmt::format("the world's shapes cannot be merged ({}): simplify them",
                                      excerpt(failure.what(), 120)));
  }
}

}  // namespace throng::scene

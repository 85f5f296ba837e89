// `throng init`: the text of a scene for a plan, a map or a mesh.

#include <fmt/format.h>

#include <map>

#include "base/text.hpp"
#include "import/entrances.hpp"
#include "nav/graph.hpp"
#include "scene/world.hpp"
#include "throng/survey.hpp"

namespace throng {
namespace {

namespace fs = std::filesystem;
using world::Polygons;

std::string in_toml(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    quoted += letter == '"' || letter == '\\' || is_control(letter)
                  ? fmt::format("\\u{:04X}", static_cast<int>(letter))
                  : std::string(1, letter);
  }
  return quoted + '"';
}

std::string in_wkt(const Polygons& polygons) {
  std::string text;
  for (const world::Polygon& polygon : polygons) {
    text += text.empty() ? "(" : ",\n  (";
    for (const world::Ring& ring : polygon.rings) {
      text += &ring == polygon.rings.data() ? "(" : ", (";
      for (const world::Point point : ring) text += fmt::format("{} {}, ", point.x, point.y);
      text += fmt::format("{} {})", ring[0].x, ring[0].y);
    }
    text += ')';
  }
  return fmt::format("'''MULTIPOLYGON ({})'''", text);
}

std::string whole(const std::string& top, const std::string& rest) {
  return "# Made by `throng init`. Lengths are metres, and times are seconds.\n# See what was "
         "understood with `throng check SCENE --plot plan.png`.\nformat = 1\n" +
         top + rest;
}

/// Reads the plan, and adds to `table` a guess for each key that it asks for.
scene::World settle(std::string& table, const fs::path& scene_file,
                    std::vector<std::string>& guesses) {
  for (;;) {
    const scene::Value document = scene::parse_document(table, scene_file.string());
    scene::Spec spec;
    try {
      return scene::read_world({document, scene_file.string(), "the scene"},
                               scene_file.parent_path(), spec);
    } catch (const imports::Ambiguity& open) {
      if (table.find('\n' + open.setting.substr(0, open.setting.find('=') + 1)) !=
          std::string::npos)
        throw;
      table += fmt::format("{}  # A guess, since {}.\n", open.setting, open.reason);
      guesses.emplace_back(open.what());
    }
  }
}

std::string town(const std::string& table, const fs::path& scene_file) {
  const std::string streets = table + R"(
# Pavements round the buildings, and crossings between them. People keep to those.
[city]
pavement = 3
# attraction = "integration"  # Draw people to the streets that are best connected.
# signals = 60                # The seconds of their cycle.
# cars = 20
)";
  constexpr double density = 0.05, most = 20'000;
  const double area =
      Scene::parse(whole("duration = 1\n", streets), scene_file).info().walkable_area;
  return whole("duration = 120\nmodel = \"city\"\n",
               streets + fmt::format(R"(
[[crowd]]
name = "walkers"
count = {:.0f}
wander = true  # Or {{ trip = [100, 600] }}: the metres after which they go indoors.
groups = true
)",
                                     std::clamp(density * area, 1.0, most)));
}

/// In a picture with a bright margin all round, finds the building and its open entrances.
void find_building(imports::Plan& picture) {
  const world::Box page = world::box_of(picture.walkable);
  const Polygons dark = world::without(world::rectangle(page), picture.walkable);
  const world::Box box = world::box_of(dark);
  if (box.low.x > page.low.x && box.low.y > page.low.y && box.high.x < page.high.x &&
      box.high.y < page.high.y) {
    picture.indoors = imports::building_on(page, dark);
    picture.exits = imports::open_entrances(picture.indoors, dark, {}, picture.walkable);
  }
}

/// A drawn plan has thick walls, and thin lines for doors and furniture. Adds `thin_lines` to
/// `table` if that joins much more of the building, and spares most of what is dark.
void open_drawn_doors(scene::World& world, std::string& table, const fs::path& plan,
                      const fs::path& scene_file, std::vector<std::string>& guesses) {
  constexpr double radius = 0.2;  // Of a body.
  struct Areas {
    double joined = 0, dark = 0;
  };
  const Polygons building = world.plan.indoors;
  const auto areas_of = [&](const imports::Plan& picture) {
    const Polygons bright = world::common(building, picture.walkable);
    Areas areas{0, world::area_of(building) - world::area_of(bright)};
    for (const world::Polygon& part : world::grown(bright, -radius)) {
      areas.joined = std::max(areas.joined, world::area_of(world::grown({part}, radius)));
    }
    return areas;
  };
  const Areas first = areas_of(world.plan);
  double joined = first.joined;
  std::string setting;
  for (const int width : {1, 2, 3, 5}) {
    if (joined > 0.75 * (world::area_of(building) - first.dark)) break;
    const std::string tried = fmt::format("thin_lines = {}", width);
    std::string longer = table + tried + '\n';
    scene::World other = settle(longer, scene_file, guesses);
    const Areas areas = areas_of(other.plan);
    if (areas.dark < 0.65 * first.dark) break;
    if (areas.joined > 1.15 * joined) {
      joined = areas.joined;
      setting = tried;
      world = std::move(other);
      find_building(world.plan);
    }
  }
  if (!setting.empty()) {
    const std::string reason = "thin lines, such as those of doors, shut off much of the building";
    table += fmt::format("{}  # A guess, since {}.\n", setting, reason);
    guesses.push_back(fmt::format("{}: {}: set {} in [world]", plan.string(), reason, setting));
  }
}

/// The piece of ground that the plan is most likely about, and two ends of it.
struct Floor {
  double area = 0;
  Polygons ends;
};

bool is_picture(const fs::path& plan) { return fold(plan.extension().string()) == ".png"; }

Floor find_floor(const scene::World& world, const fs::path& plan) {
  const scene::Ground& given = world.ground;
  const auto indoors =
      world.plan.indoors.empty() ? std::nullopt : std::optional(world::Region(world.plan.indoors));
  const world::Ground ground(given.walkable());
  const nav::Graph graph = nav::build_graph(ground, 0.2F);
  const std::vector<int> islands = nav::islands_of(graph);
  std::map<int, std::pair<double, std::vector<world::Point>>> parts;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    const world::Point place{graph.x[node], graph.y[node]};
    if (graph.usable(node) && (!indoors || indoors->contains(place + given.origin()))) {
      parts[islands[node]].first += 1 / graph.inverse_area[node];
      parts[islands[node]].second.push_back(place);
    }
  }
  std::vector<std::pair<double, std::vector<world::Point>>> by_size;
  for (auto& part : parts) by_size.push_back(std::move(part.second));
  std::ranges::stable_sort(by_size, std::greater{}, [](const auto& part) { return part.first; });
  if (by_size.empty()) {
    throw InputError(
        plan.string() +
        ": no ground in it is wide enough for a person: give its metres per unit with --scale");
  }
  // The margin of a drawn plan goes all round it.
  const world::Box largest = world::box_of({by_size[0].second});
  const world::Box& all = ground.region().box();
  const bool is_margin = is_picture(plan) && by_size.size() > 1 &&
                         by_size[1].first > 0.15 * by_size[0].first &&
                         largest.width() > all.width() - 1 && largest.height() > all.height() - 1;
  auto& [area, places] = by_size[is_margin ? 1 : 0];

  const auto room_at = [&](world::Point place) {
    return static_cast<double>(ground.clearance(world::to_floats(place), 1));
  };
  const double room = room_at(std::ranges::max(places, {}, room_at));
  std::erase_if(places, [&](world::Point place) { return room_at(place) < 0.8 * room; });
  Floor floor{area, {}};
  world::Point end = places[0];
  for (int sweep = 0; sweep < 3; ++sweep) {
    end = std::ranges::max(places, {}, [&](world::Point place) { return distance(place, end); });
    const auto tidy = [&](double side) {
      const world::Point corner = end + given.origin() + world::Point{side, side} * (0.8 * room);
      return world::Point{std::round(corner.x * 100) / 100, std::round(corner.y * 100) / 100};
    };
    if (sweep > 0) floor.ends.push_back(world::rectangle({tidy(-1), tidy(1)})[0]);
  }
  return floor;
}

std::string evacuation(const std::string& table, const scene::World& world, const fs::path& plan) {
  constexpr double most = 1000;
  const Floor floor = find_floor(world, plan);
  const bool has_exits = !world.plan.exits.empty();
  const bool has_starts = !world.plan.starts.empty();
  const Polygons area =
      has_starts ? world.plan.starts : world::simplified(world.plan.indoors, 0.05);
  const double people =
      std::clamp(has_starts ? world::area_of(world.plan.starts) : 0.2 * floor.area, 1.0, most);
  const double seconds = 120 + people + 3 * distance(world.ground.low(), world.ground.high());
  return whole(
      fmt::format("duration = {:.0f}  # The run ends sooner once everyone has left.\n",
                  std::ceil(seconds / 60) * 60),
      table + fmt::format("\n# {}\n[[goal]]\nname = \"exits\"\narea = {}\n\n[[crowd]]\nname = "
                          "\"people\"\n{}count = {:.0f}\ngoal = \"exits\"\n",
                          has_exits ? "The exits that the plan marks, or else its open entrances."
                                    : "The plan marks no exits, so these are two of its ends. Move "
                                      "them to the real ones.",
                          in_wkt(has_exits ? world.plan.exits : floor.ends),
                          !area.empty()
                              ? fmt::format("area = {}\n", in_wkt(area))
                              : "# With no area, they start wherever a way leads to their goal.\n",
                          people));
}

/// Says which marks are not taken for exits, and offers them in a comment.
void report_false_exits(const Polygons& marks, const fs::path& plan, Draft& draft) {
  const world::Box first = world::box_of(marks[0].rings);
  const world::Point place = (first.low + first.high) * 0.5;
  draft.guesses.push_back(
      fmt::format("{}: {} of its marks of exits, such as at ({:.1f}, {:.1f}), are signs or lie far "
                  "from the outer wall: unless they are stairs, leave them out",
                  plan.string(), marks.size(), place.x, place.y));
  std::string area = in_wkt(marks);
  std::erase(area, '\n');
  draft.text += fmt::format(
      "\n# Marks that are signs, or far from the outer wall, and so are not among the exits:\n"
      "# area = {}\n",
      area);
}

}  // namespace

Draft draft_scene(const fs::path& plan, const fs::path& scene_file, std::optional<double> scale) {
  std::error_code ignored;
  if (!fs::is_regular_file(plan, ignored))
    throw InputError(plan.string() + ": there is no such file");
  const fs::path relative = fs::relative(fs::absolute(plan).parent_path(),
                                         fs::absolute(scene_file).parent_path(), ignored) /
                            plan.filename();
  std::string table =
      fmt::format("\n[world]\nfile = {}\n", in_toml(relative.lexically_normal().string()));
  if (scale) table += fmt::format("scale = {}  # Metres per unit, cell or pixel.\n", *scale);
  Draft draft;
  scene::World world = settle(table, scene_file, draft.guesses);
  if (is_picture(plan)) {
    find_building(world.plan);
    if (!world.plan.indoors.empty())
      open_drawn_doors(world, table, plan, scene_file, draft.guesses);
  }
  if (const auto origin = world.plan.origin) {
    table += fmt::format("origin = [{}, {}]  # The longitude and latitude of (0, 0).\n", origin->x,
                         origin->y);
  }
  draft.text =
      world.plan.buildings.empty() ? evacuation(table, world, plan) : town(table, scene_file);
  if (!world.plan.false_exits.empty()) report_false_exits(world.plan.false_exits, plan, draft);
  return draft;
}

}  // namespace throng

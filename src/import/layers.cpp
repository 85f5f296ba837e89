#include "import/layers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "base/text.hpp"

namespace throng::imports {
namespace {

using Words = std::initializer_list<std::string_view>;

bool holds(const Names& names, Words parts) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return std::ranges::any_of(parts, [folded = fold(name)](std::string_view part) {
      return folded.find(part) != std::string::npos;
    });
  });
}

/// As a whole word, or its plural: "A-DOOR" and "frontDoors2" have "door", and "outdoor" has not.
bool has_word(const Names& names, Words words) {
  std::string spaced = " ";
  for (const std::string& name : names) {
    for (const char letter : name + ' ') {
      if (letter >= 'A' && letter <= 'Z' && spaced.back() >= 'a' && spaced.back() <= 'z') {
        spaced += ' ';
      }
      spaced += is_letter(letter) || !is_ascii(letter) ? letter : ' ';
    }
  }
  const std::string folded = ' ' + fold(spaced) + ' ';
  return std::ranges::any_of(words, [&](std::string_view word) {
    return folded.find(fmt::format(" {} ", word)) != std::string::npos ||
           folded.find(fmt::format(" {}s ", word)) != std::string::npos;
  });
}

/// "Ground floor" names a storey, with all that is on it.
bool names_a_floor(const Names& names) {
  return holds(names, {"walkable"}) || std::ranges::any_of(names, [](const std::string& name) {
           const std::string folded = fold(name);
           return folded == "floor" || folded.ends_with("-floor") || folded.ends_with("_floor");
         });
}

bool names_an_obstacle(const Names& names) {
  return holds(names, {"obstacle", "column", "pillar", "furniture"});
}

bool names_an_entrance(const Names& names) {
  return has_word(names, {"entrance", "entry", "entries", "egress", "eingang", "eingänge",
                          "ausgang", "ausgänge", "entrée", "sortie", "entrada", "salida"}) &&
         !has_word(names, {"hall", "lobby", "foyer", "room"});
}

bool names_a_sign(const Names& names) {
  return has_word(names, {"sign", "signage", "light", "lighting", "arrow", "route"});
}

bool names_a_window(const Names& names) {
  return has_word(names, {"window", "glaz", "glazing", "fenster", "fenêtre", "ventana"});
}

bool names_a_note(const Names& names) {
  return std::ranges::count(names, Drawing::unpainted) > 0 ||
         has_word(names, {"anno", "annotation", "axis", "defpoints", "dim", "dimension", "grid",
                          "label", "legend", "text", "title", "titleblock"});
}

bool shares_a_name(const Names& a, const Names& b) {
  return std::ranges::find_first_of(a, b, {}, fold, fold) != a.end();
}

void check_names(const Drawing& drawing, const PlanFile& file) {
  std::set<std::string> all;
  for (const auto& entry : drawing.layers) {
    all.insert(entry.first.begin(), entry.first.end());
  }
  const Names known(all.begin(), all.end());
  for (const auto& [key, names] :
       {std::pair{"floor", file.options.floor}, {"walls", file.options.walls}}) {
    for (const std::string& name : names.value_or(Names{})) {
      if (!shares_a_name({name}, known)) {
        file.where().fail(fmt::format("{} in [world] names {}, on which nothing is drawn: {}", key,
                                      quote(name), suggest(name, known)));
      }
    }
  }
}

enum class Kind {
  floor,
  wall,
  shut,
  obstacle,
  door,
  exit,
  sign,
  start,
  paper,
  other,
  note,
  entrance
};

/// A door within a group of walls is a door, and a wall within a group of doors is a wall.
std::optional<std::string> door_among(const Names& names) {
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    if (holds({*name}, {"wall"}) || names_an_obstacle({*name})) break;
    if (names_a_door(*name)) return *name;
  }
  return std::nullopt;
}

/// Nothing, unless the scene lists one of the names.
std::optional<Kind> listed_kind(const Names& names, const PlanOptions& options) {
  if (options.walls && shares_a_name(names, *options.walls)) {
    if (const auto door = door_among(names)) {
      return shares_a_name({*door}, *options.walls) ? Kind::shut : Kind::door;
    }
    return names_an_obstacle(names) ? Kind::obstacle : Kind::wall;
  }
  if (options.floor && shares_a_name(names, *options.floor)) return Kind::floor;
  return std::nullopt;
}

Kind kind_by_name(const Names& names, const PlanOptions& options) {
  if (holds(names, {"exit"})) return names_a_sign(names) ? Kind::sign : Kind::exit;
  if (holds(names, {"distribution"})) return Kind::start;
  if (door_among(names)) return names_an_entrance(names) ? Kind::entrance : Kind::door;
  if (!options.walls && names_an_obstacle(names)) return Kind::obstacle;
  if (!options.walls && holds(names, {"wall"})) return Kind::wall;
  if (!options.floor && names_a_floor(names)) return Kind::floor;
  if (names_an_entrance(names)) return Kind::entrance;
  if (!options.walls && names_a_window(names)) return Kind::shut;
  if (std::ranges::count(names, Drawing::paper) > 0) return Kind::paper;
  return names_a_note(names) ? Kind::note : Kind::other;
}

}  // namespace

bool names_a_door(const std::string& name) {
  return has_word({name}, {"door", "doorway", "tür", "türen", "tuer", "tueren", "porte", "puerta"});
}

Roles find_roles(const Drawing& drawing, const PlanFile& file) {
  check_names(drawing, file);
  Roles roles;
  std::map<Kind, Figures> figures;
  std::map<Kind, std::set<std::string>> titles;
  std::set<std::string> unused;
  for (const auto& [names, layer] : drawing.layers) {
    const std::string title = names.empty() ? "unnamed lines" : quote(names.back());
    const std::optional<Kind> listed = listed_kind(names, file.options);
    const Kind kind = listed ? *listed : kind_by_name(names, file.options);
    if (listed || !shares_a_name(names, drawing.hidden)) {
      figures[kind].append(layer);
      titles[kind].insert(title);
    } else {
      unused.insert(title);
      if (kind == Kind::exit || kind == Kind::entrance) roles.hidden_exits.append(layer);
    }
  }
  const auto take = [&](Kind kind) {
    titles.erase(kind);
    return std::exchange(figures[kind], {});
  };
  roles.floor = take(Kind::floor);
  roles.walls = take(Kind::wall);
  if (roles.floor.empty() && roles.walls.empty()) {
    roles.paper = take(Kind::paper);
  }
  // Something must be the outline, whatever its name. The paper will do.
  for (const Kind kind :
       {Kind::other, Kind::obstacle, Kind::shut, Kind::note, Kind::entrance, Kind::door}) {
    if (roles.floor.empty() && roles.walls.empty() &&
        (kind == Kind::other || roles.paper.empty())) {
      roles.walls = take(kind);
    }
  }
  if (roles.floor.empty() && roles.walls.empty() && roles.paper.empty()) {
    file.where().fail(
        "it shows no lines: draw the outline of the floor, or name a hidden layer with floor or "
        "walls in [world]");
  }
  roles.shut = take(Kind::shut);
  roles.obstacles = take(Kind::obstacle);
  roles.starts = take(Kind::start);
  roles.exits = take(Kind::exit);
  roles.exits.append(take(Kind::entrance));
  roles.signs = take(Kind::sign);
  roles.doors = take(Kind::door);
  for (auto& entry : titles) {
    unused.merge(entry.second);
  }
  if (!unused.empty() && !file.options.walls) {
    file.warnings.push_back(file.where().say(fmt::format(
        "left out: {}; to take any for walls, list all that are in the key walls of [world]",
        excerpt(fmt::format("{}", fmt::join(unused, ", ")), 300))));
  }
  return roles;
}

}  // namespace throng::imports

#pragma once

// The kinds of value that several tables have. These throw `InputError`.

#include <string>
#include <vector>

#include "scene/ground.hpp"
#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"
#include "throng/set.hpp"
#include "world/wkt.hpp"

namespace throng::scene {

/// Of a normal distribution, such as that of a crowd's speed.
Names normal_keys();

/// A number, or [low, high]; with `may_be_normal`, also { mean, sd }.
Spread read_spread(const TomlValue& field, const Range& range, bool may_be_normal = false);
Colour read_colour(const TomlValue& field);

/// Judged by its shape alone: whether each item is a list.
bool is_list_of_places(const TomlValue& field);
/// In local coordinates. It need not be walkable.
world::Point read_place(const TomlValue& field, const Ground& ground);
/// Two such places that differ, or more if it `may_bend`.
std::vector<world::Point> read_path(const TomlValue& field, const Ground& ground, bool may_bend);
/// `subject` names it in errors.
world::Wkt read_wkt(const TomlValue& field, std::string subject);
/// WKT with no points, clipped to the walkable area.
world::Shape read_polygons(const TomlValue& field, const std::string& subject, Ground& ground);

void check_order_of_keyframes(const TomlValue& table, double last_time, double time);

}  // namespace throng::scene

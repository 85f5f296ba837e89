#pragma once

// What the two maps in JSON share: GeoJSON, and the answers of the Overpass API.

#include <nlohmann/json.hpp>

#include "import/map/features.hpp"

namespace throng::imports {

nlohmann::json parse_json(const PlanFile& file);

/// The members of an object, and of its member "tags", as text.
Tags tags_of(const nlohmann::json& properties);

Plan read_overpass(const nlohmann::json& document, const PlanFile& file);

}  // namespace throng::imports

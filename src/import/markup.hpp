#pragma once

#include <pugixml.hpp>

#include "import/plan.hpp"

namespace throng::imports {

/// Refuses text whose brackets go too deep or are too many, before a parser takes it.
void check_json_size(const PlanFile& file, std::string_view text);

/// Fails unless the file is XML whose root element has this name. Entities are never expanded.
pugi::xml_node parse_xml(const PlanFile& file, const std::string& root,
                         pugi::xml_document& document);

inline Location where_is(const PlanFile& file, const pugi::xml_node& node) {
  return file.at_byte(static_cast<std::size_t>(node.offset_debug()));
}

/// Without the prefix of its namespace.
inline std::string_view name_of(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

}  // namespace throng::imports

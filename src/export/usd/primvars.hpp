#pragma once

// People's attributes as primvars.

#include "export/attribute_column.hpp"

namespace throng::exports::usd {

/// One for each of the scene's attributes, with the same names in every form.
std::vector<AttributeColumn> primvars_of(const SceneInfo& scene);

/// Its type and name. Readers blend floats between samples, and hold integers.
std::string declaration_of(const AttributeColumn& primvar, bool is_array);

/// What follows the declaration of a primvar.
std::string primvar_metadata(std::string_view interpolation, std::string_view unit);

}  // namespace throng::exports::usd

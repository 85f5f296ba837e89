#pragma once

#include "cache/formats.hpp"

namespace throng::exports {

extern const cache::Format usda_format, usd_format, glb_format, gltf_format, sqlite_format,
    text_format, csv_format, wkt_format;

/// The format that the ending of `path` names, in any letter case. Throws `InputError` for none.
const cache::Format& format_of(const std::filesystem::path& path);

/// Every ending with its description, for help and errors.
std::string describe_formats();

/// A POLYGON if there is one, or else a MULTIPOLYGON. Walls with no thickness are left out.
std::string to_wkt(const Area& area);

}  // namespace throng::exports

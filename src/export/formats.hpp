#pragma once

#include "io/formats.hpp"

namespace throng::exports {

extern const io::Format usda_format, usd_format, glb_format, gltf_format, sqlite_format, csv_format,
    wkt_format;

/// The format that the ending of `path` names, in any letter case. Throws `InputError` for none.
const io::Format& format_of(const std::filesystem::path& path);

/// Every ending with its description, for help and errors.
std::string describe_formats();

/// A POLYGON if there is one, or else a MULTIPOLYGON. Walls with no thickness are left out.
std::string to_wkt(const Area& area);

}  // namespace throng::exports

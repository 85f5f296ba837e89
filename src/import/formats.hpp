#pragma once

#include <optional>
#include <string>

#include "import/plan.hpp"

namespace throng::imports {

struct Format {
  std::string ending;
  Plan (*read)(const PlanFile&);
  bool is_text;   ///< Whether `read` takes its bytes decoded to UTF-8.
  Names options;  ///< Those of `PlanOptions` that apply besides `scale`, as users spell them.
};

/// By the ending of a file's name. Nothing for WKT, which has no fixed ending. Fails at `where` for
/// a format that is known, but not read.
std::optional<Format> format_of(const std::string& file, const Location& where);

}  // namespace throng::imports

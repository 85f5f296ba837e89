#pragma once

#include "import/streets/streets.hpp"

namespace throng::imports {

/// Joins links into lines, and gives those their measures of space syntax.
void measure_syntax(Streets& streets);

/// Weights the links from 1, on the line that has least of a measure, to 10.
void weigh_links(double Streets::Line::*measure, bool prefers_less, Streets& streets);

}  // namespace throng::imports

#pragma once

// What DXF and SVG have in common: figures on named layers, of which some are floors and some
// walls.

#include <algorithm>
#include <map>

#include "import/plan.hpp"

namespace throng::imports {

/// Closed lines. One within another is a hole in it.
using Fill = world::Lines;

struct Figures {
  world::Lines lines = {};  ///< A closed line ends where it starts.
  std::vector<Fill> hatches = {};
  std::vector<Fill> bands = {};  ///< What wide lines cover. Their middles are among `lines`.

  [[nodiscard]] bool empty() const { return lines.empty() && hatches.empty(); }
  void append(const Figures& more);
  /// The lines, and the outlines of the hatches.
  [[nodiscard]] world::Lines outlines() const;

  template <class Visit>
  void for_each_point(Visit visit) {
    const auto visit_all = [&](world::Lines& some) {
      for (std::vector<world::Point>& line : some) std::ranges::for_each(line, visit);
    };
    visit_all(lines);
    std::ranges::for_each(hatches, visit_all);
    std::ranges::for_each(bands, visit_all);
  }
};

struct Drawing {
  /// Names that a reader gives to shapes with neither fill nor stroke, and to a page's background.
  static constexpr const char* unpainted = "(unpainted)";
  static constexpr const char* paper = "(paper)";

  /// By the names that they go by, the outermost first: a layer, and a block that is a door; or the
  /// classes and ids of an element and of its groups.
  std::map<Names, Figures> layers;
  Names hidden;                       ///< Layers that count only if the scene names them.
  std::optional<double> unit;         ///< Metres, if the file says.
  std::optional<double> hinted_unit;  ///< One that its text mentions.
  bool is_page = false;               ///< Whether any scale is as likely as a unit of length.
  std::optional<double> unit_on_paper;
};

Plan plan_of(const Drawing& drawing, const PlanFile& file);

}  // namespace throng::imports

#pragma once

// What each layer of a drawing is, by its name and by the keys `floor` and `walls`.

#include "import/drawing.hpp"

namespace throng::imports {

struct Roles {
  Figures floor;
  Figures walls;      ///< Door symbols may be among them.
  Figures shut;       ///< Windows, and doors that the scene lists as walls.
  Figures obstacles;  ///< Solid if closed, however large.
  Figures doors, exits, starts;
  Figures hidden_exits;
  Figures signs;  ///< They point to exits.
  Figures paper;  ///< Of a page whose shapes have no telling names.

  [[nodiscard]] std::array<Figures*, 10> all() {
    return {&floor, &walls,  &shut,         &obstacles, &doors,
            &exits, &starts, &hidden_exits, &signs,     &paper};
  }
};

bool names_a_door(const std::string& name);

/// Warns of the layers that it leaves out. The result has a floor, walls or paper.
Roles find_roles(const Drawing& drawing, const PlanFile& file);

}  // namespace throng::imports

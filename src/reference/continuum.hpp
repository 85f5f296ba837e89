#pragma once

// The crowd as a fluid on a staggered grid (Narain, Golas, Curtis and Lin 2009, sections 3.2 and
// 4), with the departures of docs/aggregate.md. Only nodes with anyone near exist.

#include <array>
#include <map>

#include "reference/movers.hpp"

namespace throng::reference {

inline constexpr double grid_pitch = 1.5;

/// A face is named by the node to its west if it crosses axis 0, and to its south for axis 1.
inline Node moved(Node node, int axis, int by) {
  return axis == 0 ? Node{node.first, node.second + by} : Node{node.first + by, node.second};
}
inline double part_of(Vec vector, int axis) { return axis == 0 ? vector.x : vector.y; }

/// Where someone is on the grid, and the corners of their cell that they can see.
struct Footing {
  Footing(const Setting& setting, const Agent& agent);

  /// From a node, in cells.
  [[nodiscard]] Vec offset(Node node) const {
    return place - Vec{1.0 * node.second, 1.0 * node.first};
  }
  [[nodiscard]] double weight(Node node) const;
  [[nodiscard]] bool sees(Node node) const { return std::ranges::find(seen, node) != seen.end(); }

  Vec place;
  Node cell;
  std::vector<Node> seen;
};

/// Whether pressure moves someone.
bool is_carried(const Setting& setting, const Agent& agent);

/// A velocity along the axis, on the faces of each axis that are open.
using FaceField = std::array<std::map<Node, double>, 2>;

class Continuum {
 public:
  struct Cell {
    double load = 0, free_area = 0, limit = 0;
    double carried = 0, speed = 0;
    Vec own_mass, own_momentum;  ///< Within its square, along each axis.
    double room = 0;
    bool doubtful =
        false;  ///< Rounding could have changed which faces are open, or which movers count.
  };

  /// Splats the moves of the crowd.
  Continuum(const Setting& setting, const Crowd& crowd);

  [[nodiscard]] const std::map<Node, Cell>& cells() const { return cells_; }
  [[nodiscard]] const FaceField& preferred() const { return preferred_; }
  /// The mass that crosses a face in the look-ahead time, at one metre a second; 0 if it is shut.
  [[nodiscard]] double conductance(Node node, int axis) const;
  /// Whether any node within `range` of this one is doubtful.
  [[nodiscard]] bool is_doubtful(Node node, int range) const;

  /// `field` at the two faces of a node that cross an axis. A shut face has the other's value.
  [[nodiscard]] static std::optional<std::array<double, 2>> at_faces(const FaceField& field,
                                                                     Node node, int axis);
  /// The same, with the node's own mean velocity if both are shut.
  [[nodiscard]] std::array<double, 2> flow_at_faces(const FaceField& flow, Node node,
                                                    int axis) const;

  [[nodiscard]] FaceField less_gradient(FaceField field, const PressureField& pressure) const;
  [[nodiscard]] FaceField renormalised(const FaceField& flow) const;

 private:
  struct Splatted {
    double mass = 0, momentum = 0;
  };

  void add(const Setting& setting, const Agent& agent);
  void open_faces(const Setting& setting);
  void find_room(const Setting& setting, int step);

  std::map<Node, Cell> cells_;
  std::array<std::map<Node, Splatted>, 2> splatted_;
  FaceField conductance_, preferred_;
};

inline double value_at(const PressureField& field, Node node) {
  const auto found = field.find(node);
  return found == field.end() ? 0 : found->second;
}

}  // namespace throng::reference

#include "figure/walk.hpp"

#include <fmt/format.h>

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <map>
#include <utility>

namespace throng::figure {
namespace {

using Matrices = std::vector<glm::dmat4>;
using Points = std::vector<glm::dvec3>;

constexpr int samples = 128, poses = 32;

std::array<float, 3> floats_of(glm::vec3 point) { return {point.x, point.y, point.z}; }
glm::dvec3 point_of(const RiggedCharacter::Vertex& vertex) {
  return glm::make_vec3(vertex.point.data());
}

glm::dquat turn_of(const glm::dmat4& matrix) {
  return glm::normalize(glm::quat_cast(glm::dmat3(glm::normalize(glm::dvec3(matrix[0])),
                                                  glm::normalize(glm::dvec3(matrix[1])),
                                                  glm::normalize(glm::dvec3(matrix[2])))));
}

double median(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// Smooth across seams, where vertices share a place.
void find_normals(RiggedCharacter& figure) {
  std::map<std::array<float, 3>, glm::dvec3> sums;
  for (std::size_t first = 0; first < figure.corners.size(); first += 3) {
    const auto corner = [&](std::size_t k) -> auto& {
      return figure.vertices[figure.corners[first + k]];
    };
    const glm::dvec3 normal = glm::cross(point_of(corner(1)) - point_of(corner(0)),
                                         point_of(corner(2)) - point_of(corner(0)));
    for (std::size_t k = 0; k < 3; ++k) {
      sums.try_emplace(corner(k).point, 0.0).first->second += normal;
    }
  }
  for (RiggedCharacter::Vertex& vertex : figure.vertices) {
    const glm::dvec3 sum = sums.try_emplace(vertex.point, 0.0).first->second;
    vertex.normal = floats_of(glm::length(sum) > 1e-14 ? glm::normalize(sum) : glm::dvec3(0, 0, 1));
  }
}

/// A clip in our axes, which are adjusted as more is known of it.
class Walk {
 public:
  Walk(const Skin& skin, const Clip& clip, const Location& where)
      : skin_(skin), clip_(clip), where_(where) {
    // A clip that travels is walked on the spot.
    drift_ = middle_of(points_at(1)) - middle_of(points_at(0));
    drift_.z = 0;
  }

  /// Onto z = 0, over the origin, and to that height.
  void stand_up(double height) {
    std::vector<double> lows;
    std::vector<double> highs;
    glm::dvec3 middle(0);
    for (int k = 0; k < poses; ++k) {
      const Points points = points_at(static_cast<double>(k) / poses);
      const auto [low, high] = std::ranges::minmax(points, {}, [](glm::dvec3 p) { return p.z; });
      lows.push_back(low.z);
      highs.push_back(high.z);
      middle += middle_of(points) / double{poses};
    }
    const double tall = std::ranges::max(highs) - median(lows);
    if (!(tall > 1e-6 && tall < 1e9)) {
      where_.fail("the character has no height");
    }
    adjust(glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(height / tall)),
                          -glm::dvec3(middle.x, middle.y, median(lows))));
    height_ = height;
  }

  /// Turns it to walk along x, and returns how far it gets in the whole clip: what is on the ground
  /// slides back by that much.
  double face_forward() {
    std::vector<double> xs;
    std::vector<double> ys;
    Points before = points_at(0);
    for (int k = 1; k <= samples; ++k) {
      const Points after = points_at(static_cast<double>(k) / samples);
      const auto lowest = static_cast<std::size_t>(
          std::ranges::min_element(before, {}, [](glm::dvec3 p) { return p.z; }) - before.begin());
      xs.push_back(samples * (before[lowest].x - after[lowest].x));
      ys.push_back(samples * (before[lowest].y - after[lowest].y));
      before = after;
    }
    const glm::dvec2 way(median(xs), median(ys));
    if (glm::length(way) > 0.05 * height_) {
      // Characters are built along an axis, and their feet slide a little off it.
      const double quarter = glm::half_pi<double>();
      const double angle = std::atan2(way.y, way.x);
      const double square = quarter * std::round(angle / quarter);
      adjust(
          glm::rotate(glm::dmat4(1), std::abs(angle - square) < 0.2 ? -square : -angle, {0, 0, 1}));
    }
    return glm::length(way);
  }

  struct Cycles {
    int count;
    double start;  ///< The share of the clip at which the left foot is furthest ahead.
  };

  [[nodiscard]] Cycles cycles() const {
    const Points first = points_at(0);
    std::vector<double> leads;
    for (int k = 0; k < samples; ++k) {
      const Points points = points_at(static_cast<double>(k) / samples);
      std::array<Points, 2> shins;
      for (std::size_t v = 0; v < points.size(); ++v) {
        if (first[v].z < 0.25 * height_) {
          shins[first[v].y > 0 ? 0 : 1].push_back(points[v]);
        }
      }
      leads.push_back(middle_of(shins[0]).x - middle_of(shins[1]).x);
    }
    const auto [least, most] = std::ranges::minmax(leads);
    const auto peak = std::ranges::max_element(leads) - leads.begin();
    std::ranges::rotate(leads, leads.begin() + peak);
    int count = 0;
    bool is_ahead = true;
    for (const double lead : leads) {
      const bool was_ahead =
          std::exchange(is_ahead, lead > std::lerp(least, most, is_ahead ? 0.3 : 0.7));
      count += was_ahead && !is_ahead ? 1 : 0;
    }
    return {std::max(count, 1), static_cast<double>(peak) / samples};
  }

  [[nodiscard]] Matrices matrices_at(double share) const {
    Matrices all = clip_.matrices(skin_, share);
    for (glm::dmat4& matrix : all) {
      matrix = glm::translate(glm::dmat4(1), -share * drift_) * axes_ * matrix;
    }
    return all;
  }

 private:
  static glm::dvec3 middle_of(const Points& points) {
    glm::dvec3 sum(0);
    for (const glm::dvec3 point : points) {
      sum += point / static_cast<double>(points.size());
    }
    return sum;
  }

  void adjust(const glm::dmat4& change) {
    axes_ = change * axes_;
    drift_ = glm::dmat3(change) * drift_;
  }

  [[nodiscard]] Points points_at(double share) const {
    const Matrices matrices = matrices_at(share);
    Points points;
    for (const RiggedCharacter::Vertex& vertex : skin_.figure.vertices) {
      glm::dvec3& point = points.emplace_back(0.0);
      for (std::size_t k = 0; k < 4; ++k) {
        point += double{vertex.weights[k]} *
                 glm::dvec3(matrices[vertex.joints[k]] * glm::dvec4(point_of(vertex), 1));
      }
      if (!(glm::length(point) < 1e12)) {
        where_.fail("the clip throws a vertex further than any number");
      }
    }
    return points;
  }

  const Skin& skin_;
  const Clip& clip_;
  const Location& where_;
  /// glTF has y up, and its characters face along z.
  glm::dmat4 axes_{glm::dmat3(0, 1, 0, 0, 0, 1, 1, 0, 0)};
  glm::dvec3 drift_{0};
  double height_ = 0;
};

/// `matrices` move the figure's own vertices. What they scale is lost.
RiggedCharacter::Pose pose_of(const RiggedCharacter& figure, const Matrices& matrices) {
  const auto place_of = [&](std::size_t k) {
    return glm::dvec3(matrices[k] * glm::dvec4(glm::make_vec3(figure.joints[k].point.data()), 1));
  };
  RiggedCharacter::Pose pose;
  for (std::size_t k = 0; k < matrices.size(); ++k) {
    const bool is_root = figure.joints[k].parent < 0;
    const auto parent = static_cast<std::size_t>(figure.joints[k].parent);
    const glm::dquat back =
        is_root ? glm::dquat(1, 0, 0, 0) : glm::conjugate(turn_of(matrices[parent]));
    const glm::quat turn(back * turn_of(matrices[k]));
    pose.push_back({floats_of(back * (place_of(k) - (is_root ? glm::dvec3(0) : place_of(parent)))),
                    {turn.x, turn.y, turn.z, turn.w}});
  }
  return pose;
}

bool is_sound(const RiggedCharacter& figure) {
  const auto is_small = [](const auto& numbers) {
    return std::ranges::all_of(numbers, [](float value) { return std::abs(value) < 100; });
  };
  return std::ranges::all_of(figure.vertices, is_small, &RiggedCharacter::Vertex::point) &&
         std::ranges::all_of(figure.joints, is_small, &RiggedCharacter::Joint::point) &&
         figure.stride < 100 && std::ranges::all_of(figure.walk, [&](const auto& pose) {
           return std::ranges::all_of(pose, [&](const RiggedCharacter::Transform& joint) {
             return is_small(joint.translation) && is_small(joint.rotation);
           });
         });
}

}  // namespace

RiggedCharacter bake_walk(const Skin& skin, const Clip& clip, const WalkOptions& options,
                          const Location& where) {
  Walk walk(skin, clip, where);
  walk.stand_up(options.height);
  const double distance = walk.face_forward();
  const auto [cycles, start] = walk.cycles();
  RiggedCharacter figure = skin.figure;
  figure.stride = options.stride.value_or(distance / cycles);
  if (!options.stride && figure.stride < 0.1 * options.height) {
    where.fail(
        fmt::format("its feet move back by only {:.2f} m in a cycle, so its clip may be no "
                    "walk: set clip or stride in [character]",
                    figure.stride));
  }

  // The mesh keeps the shape in which it was bound, and is placed as its first joint is.
  const glm::dmat4 bound = walk.matrices_at(start)[0];
  for (RiggedCharacter::Vertex& vertex : figure.vertices) {
    vertex.point = floats_of(bound * glm::dvec4(point_of(vertex), 1));
  }
  for (std::size_t k = 0; k < figure.joints.size(); ++k) {
    figure.joints[k].point = floats_of(bound * glm::inverse(skin.into_joints[k])[3]);
  }
  for (int k = 0; k < poses; ++k) {
    Matrices matrices =
        walk.matrices_at(std::fmod(start + static_cast<double>(k) / (poses * cycles), 1));
    for (glm::dmat4& matrix : matrices) {
      matrix *= glm::inverse(bound);
    }
    figure.walk.push_back(pose_of(figure, matrices));
  }
  if (!is_sound(figure)) {
    where.fail("a joint is scaled to nothing, or a part lies over 100 m from the character");
  }
  if (glm::determinant(bound) < 0) {
    std::ranges::reverse(figure.corners);
  }
  find_normals(figure);
  return figure;
}

}  // namespace throng::figure

#pragma once

#include <cmath>
#include <glm/glm.hpp>
#include <glm/gtc/quaternion.hpp>

#include "cache/formats.hpp"

namespace throng::exports {

/// From the scene's metres, with z up, to an output's axes and unit.
class Space {
 public:
  Space(const SceneInfo& scene, const cache::WriteOptions& options)
      : terrain_(scene.set.scenery.terrain),
        y_is_up_(options.y_is_up),
        per_metre_(1 / options.unit) {
    // Further out, floats are too coarse for millimetres.
    constexpr double near = 4000;
    if (std::max({-scene.min_x, -scene.min_y, scene.max_x, scene.max_y}) > near)
      origin_ = scene.origin;
  }

  [[nodiscard]] glm::dvec3 way(glm::dvec3 a) const {
    return y_is_up_ ? glm::dvec3(a.x, a.z, -a.y) : a;
  }
  [[nodiscard]] glm::dvec3 length(glm::dvec3 metres) const { return way(metres) * per_metre_; }
  [[nodiscard]] glm::quat turn(glm::quat a) const { return {a.w, way({a.x, a.y, a.z})}; }
  [[nodiscard]] glm::quat heading(double angle) const {
    return turn(glm::angleAxis(static_cast<float>(angle), glm::vec3(0, 0, 1)));
  }

  /// Where the root of a hierarchy goes. Places are given from there.
  [[nodiscard]] glm::dvec3 root() const { return length({origin_.x, origin_.y, 0}); }
  [[nodiscard]] glm::dvec3 place(glm::dvec3 a) const { return length(a) - root(); }
  [[nodiscard]] glm::dvec3 place(const Person& person) const {
    return place(glm::dvec3{person.x, person.y, terrain_.height_at({person.x, person.y})});
  }
  [[nodiscard]] glm::dvec3 velocity(const Person& p) const {
    constexpr double moment = 0.05;
    const double rise = terrain_.height_at({p.x + moment * p.vx, p.y + moment * p.vy}) -
                        terrain_.height_at({p.x, p.y});
    return length({p.vx, p.vy, rise / moment});
  }

  /// As many as give a tenth of a millimetre.
  [[nodiscard]] int decimals() const { return 4 - static_cast<int>(std::log10(per_metre_) + 1e-9); }

 private:
  const Terrain& terrain_;
  bool y_is_up_;
  double per_metre_;
  Point origin_;
};

/// The angle of their facing, give or take whole turns, that is nearest to `before`.
inline double heading_of(const Person& person, double before = 0) {
  return before + std::remainder(std::atan2(person.facing_y, person.facing_x) - before,
                                 glm::two_pi<double>());
}

}  // namespace throng::exports

// HiDAC's avoidance and its rules for stopping and waiting: Pelechano, Allbeck and Badler 2007,
// sections 4.1.1, 4.1.3 and 4.1.4, with the departures of docs/hidac.md and the additions of
// docs/natural.md.

#include <limits>
#include <numbers>

#include "kernels/models/hidac/settings.hpp"
#include "reference/chance.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

constexpr double retry_time = 0.3;

struct Constants {
  double margin, preference, dodging, oncoming_gap, wall_range, wall_weight, turn_time,
      acceleration, path, disc;
};
constexpr Constants of_hidac{0.2, 0.09, 2.5, 2, 0.5, 0.6, 0.15, 2.5, 0.65, 1};
constexpr Constants of_natural{0.27, 0.6, 3.2, 1.45, 0.24, 1.5, 0.21, 3.4, 0.71, 0.8};

struct Survey {
  Vec avoidance;
  double hindrance = 0;
  int people = 0;
  double gap = std::numeric_limits<double>::infinity();
  bool someone_in_disc = false;
};

/// (d x v) x d of eqs. 4 to 6, at unit length. It is 0/0 where v and d are in line: hence `left`.
Vec tangent(Vec d, bool left) { return (left ? 1 : -1) / d.norm() * d.perpendicular(); }

class Walker {
 public:
  Walker(const Setting& setting, const Agent& self, Judge& judge)
      : setting_(setting),
        self_(self),
        profile_(setting.profile(self)),
        judge_(judge),
        is_natural_(profile_.model == kernels::model_key("natural")),
        own_(is_natural_ ? of_natural : of_hidac),
        crowding_(saturate((self.density - 0.2) / 0.4)),
        rectangle_length_(std::lerp(2.99, 1.49, crowding_)) {}

  void look_at(const Agent& other) {
    const Vec d = other.position - self_.position;
    const double distance = d.norm();
    if (distance == 0 || self_.desired == Vec{} || !judge_.less(distance, rectangle_length_) ||
        !judge_.less(0, inner(d, self_.desired)) || setting_.wall_between(self_, other, judge_)) {
      return;
    }
    survey_.people += judge_.less(distance, self_.clearance) ? 1 : 0;
    const double agreement = inner(self_.desired, other.desired);
    const bool confluent =
        (is_natural_ && is_lying(other)) || (other.desired != Vec{} && judge_.less(0, agreement));
    const bool in_rectangle =
        judge_.less(std::abs(outer(self_.desired, d)), self_.radius + other.radius + own_.margin);
    const double slowness = std::min(other.give / (0.38 * self_.radius), 1.0);
    if (in_rectangle) {
      avoid(d, confluent, is_natural_ ? 1.0 + 0.8 * slowness : 1);
      survey_.hindrance += confluent ? saturate(1 - distance / 1.4) : 0;
    }

    const double contact = contact_distance(self_, other);
    if (!is_lying(other) && judge_.less(std::abs(outer(self_.heading, d)), own_.path * contact) &&
        judge_.less(0, inner(self_.heading, d))) {
      const double gap = distance - contact;
      survey_.gap = std::min(
          survey_.gap,
          (confluent || gap < 0 ? gap : own_.oncoming_gap * gap) +
              (is_natural_ && confluent ? std::lerp(0.3, 0, confinement()) * (1 - slowness) : 0));
    }
    const double disc_radius = own_.disc * (self_.radius + profile_.personal_space);
    if (in_rectangle && judge_.less((d - disc_radius * self_.desired).norm(), disc_radius) &&
        judge_.less(0.5, agreement)) {
      survey_.someone_in_disc = true;
    }
  }

  Agent walk(int step) {
    Agent next = self_;
    const double dt = setting_.dt;
    const Vec wanted = judge_.direction(total_force(), self_.heading, 0.1);
    next.heading = turned_towards(wanted);
    const bool repelled = judge_.less(0.45, self_.resistance);
    next.own[kernels::hidac::stop_timer_column] = stop_timer(step, repelled);
    next.waited = waited();

    const bool walking = self_.desired != Vec{};
    const bool alpha = walking && !repelled &&
                       !positive(next.own[kernels::hidac::stop_timer_column]) &&
                       !positive(next.waited);
    const double target = alpha ? free_speed() * saturate(inner(next.heading, wanted)) : 0;
    next.speed = std::clamp(target, self_.speed - 8 * dt, self_.speed + own_.acceleration * dt);
    next.move = next.speed * dt * next.heading;
    if (walking) {
      const double half_disc = std::numbers::pi * self_.clearance * self_.clearance / 2;
      const double trust = std::pow(self_.clearance / 1.49, 2);
      next.density = std::lerp(self_.density, survey_.people / half_disc, trust * dt);
    }
    return next;
  }

 private:
  bool positive(double timer) { return timer != 0 && judge_.less(0, timer, 1e-7); }

  /// Eqs. 6 to 9.
  void avoid(Vec d, bool confluent, double urge) {
    const double to_the_left = outer(self_.desired, d);

    const double preference =
        confluent ? 0 : settings_.right_preference * std::lerp(0.12, own_.preference, crowding_);
    const bool pass_left = judge_.less(to_the_left, -preference * inner(d, self_.desired));
    const double by_distance = std::pow(d.norm() - rectangle_length_, 2);
    const double by_orientation = confluent ? 1.2 : 2.4;
    const double weight = (confluent ? urge * settings_.overtaking : own_.dodging) /
                          (rectangle_length_ * rectangle_length_);
    survey_.avoidance =
        survey_.avoidance + weight * by_distance * by_orientation * tangent(d, pass_left);
  }

  /// Eq. 1, without the last direction.
  Vec total_force() {
    const Vec normal = self_.normal;
    const double room = self_.clearance - self_.radius;
    Vec force = self_.desired + survey_.avoidance;
    const double approach = -inner(self_.desired, normal);
    if (approach > 0 && room < own_.wall_range) {
      const double weight =
          own_.wall_weight * approach * std::pow(saturate(1 - room / own_.wall_range), 2);
      force = force + weight * tangent(normal, !judge_.less(outer(normal, self_.desired), 0));
    }
    if (const double into_wall = -inner(survey_.avoidance, normal); into_wall > 0) {
      force = force + into_wall * saturate(1 - room / 0.1) * normal;
    }
    return force;
  }

  /// Eqs. 1 and 2. Someone who has to go backwards turns as for a right angle.
  Vec turned_towards(Vec wanted) {
    if (judge_.less(inner(self_.heading, wanted), 0, 1e-3)) {
      wanted = tangent(self_.heading, judge_.less(0, outer(self_.heading, wanted), 1e-3));
    }
    const Vec sum = self_.heading + setting_.dt / own_.turn_time * wanted;
    return sum / sum.norm();
  }

  [[nodiscard]] double stop_timer(int step, bool repelled) const {
    // Single precision ends the count on its own nearest value to -0.3, which lies just below it.
    if (settings_.stops == 1 && self_.own[kernels::hidac::stop_timer_column] <= -retry_time &&
        repelled) {
      return std::lerp(0.5, 1.3, draw_fraction(setting_.seed, Stream::stop, self_.id, step));
    }
    return std::max(self_.own[kernels::hidac::stop_timer_column] - setting_.dt, -retry_time);
  }

  double waited() {
    if (settings_.waits == 0 || !survey_.someone_in_disc) {
      return std::min(self_.waited + setting_.dt, 0.0);
    }
    const double patience =
        std::lerp(1.0, 3.0, draw_fraction(setting_.seed, Stream::patience, self_.id, 0));
    return judge_.less(patience, self_.waited) ? -retry_time : self_.waited + setting_.dt;
  }

  [[nodiscard]] double free_speed() const {
    if (settings_.time_gap == 0) {
      return self_.top_speed;
    }
    double shuffle = settings_.shuffle_speed * saturate(1 + survey_.gap / settings_.press);
    double top_speed = self_.top_speed;
    double time_gap = settings_.time_gap;
    if (is_natural_) {
      top_speed /= 1 + 0.26 * survey_.hindrance + 0.03 * self_.density * self_.density;
      time_gap *= 1 + 0.24 * survey_.hindrance + 0.25 * confinement();
      shuffle *= std::lerp(1, 0.4, confinement());
    }
    return std::min(top_speed, std::max(survey_.gap / time_gap, shuffle));
  }

  [[nodiscard]] double confinement() const {
    return saturate(1 - 3 * (self_.clearance - self_.radius));
  }

  const Setting& setting_;
  const Agent& self_;
  const kernels::Profile& profile_;
  kernels::hidac::Settings settings_ = kernels::settings_of<kernels::hidac::Settings>(profile_);
  Judge& judge_;
  bool is_natural_;
  const Constants& own_;
  double crowding_, rectangle_length_;
  Survey survey_;
};

}  // namespace

Agent steer_hidac(const Setting& setting, const Surroundings& around, const Agent& self, int step,
                  Judge& judge) {
  Walker walker(setting, self, judge);
  for (const Agent* other : around.near(self, 3.0)) {
    walker.look_at(*other);
  }
  return walker.walk(step);
}

}  // namespace throng::reference

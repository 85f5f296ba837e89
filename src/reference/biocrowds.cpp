// BioCrowds (Bicho, Rodrigues, Musse, Jung, Paravisi and Magalhães 2012, section 3.1). Each person
// goes through the markers in their range, and asks of each whether anyone has a better claim.

#include <numbers>
#include <tuple>

#include "kernels/models/biocrowds/settings.hpp"
#include "reference/chance.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::biocrowds::Settings;

bool sees(const Setting& setting, const Agent& agent, Vec marker, Judge& judge) {
  if ((marker - agent.position).norm() < agent.clearance - setting.coarse) {
    return true;
  }
  judge.doubt_if(setting.nearest_wall_point(marker, setting.coarse, judge).has_value());
  return setting.is_open(agent.position, marker, 0, judge);
}

bool owns(const Setting& setting, const Agent& self, const std::vector<const Agent*>& others,
          Vec marker, Judge& judge) {
  const double distance = (marker - self.position).norm();
  const auto beats = [&](const Agent* other) {
    const double theirs = (marker - other->position).norm();
    judge.doubt_if(theirs != distance && std::abs(theirs - distance) < 1e-6);
    return std::tie(theirs, other->id) < std::tie(distance, self.id) &&
           sees(setting, *other, marker, judge);
  };
  return std::ranges::none_of(others, beats) && sees(setting, self, marker, judge);
}

/// Eqs. 2 to 4.
Vec motion_vector(const Setting& setting, const MarkerField& markers, const Surroundings& around,
                  const Agent& self, Judge& judge) {
  const double range = setting.settings<Settings>(self).marker_range;
  const std::vector<const Agent*> others = around.near(self, 2 * range);
  Vec sum;
  double weights = 0;
  for (const Vec marker : markers.near(self.position, range + Judge::fine)) {
    const Vec offset = marker - self.position;
    if (owns(setting, self, others, marker, judge) && judge.less(offset.norm(), range, 1e-6) &&
        offset != Vec{}) {
      const double weight = (1 + inner(self.desired, offset) / offset.norm()) / (1 + offset.norm());
      sum = sum + weight * offset;
      weights += weight;
    }
  }
  // The other back ends cut each term to a millionth.
  judge.doubt_if(weights > 0 && (weights < 0.03 || sum.norm() < 0.01));
  return weights > 1e-3 ? sum / weights : Vec{};
}

Vec random_term(const Setting& setting, const Agent& self, int step) {
  const Vec draw{draw_fraction(setting.seed, Stream::fidget_x, self.id, step),
                 draw_fraction(setting.seed, Stream::fidget_y, self.id, step)};
  return setting.settings<Settings>(self).random * (2 * draw - Vec{1, 1});
}

/// Whether there are markers `distance` along `way`, with no wall up to `beyond` past them.
bool finds_markers(const Setting& setting, const MarkerField& markers, Vec from, Vec way,
                   double distance, double beyond, Judge& judge) {
  return !markers.is_bare(from + distance * way, setting.coarse + 2e-6 * (distance + 10), judge) &&
         setting.is_open(from, from + (distance + beyond) * way, 0, judge);
}

std::optional<Vec> way_round(const Setting& setting, const MarkerField& markers, const Agent& self,
                             Judge& judge) {
  const double range = setting.settings<Settings>(self).marker_range;
  const auto goes_on_from = [&](Vec place) {
    return finds_markers(setting, markers, place, self.desired, range, self.radius, judge);
  };
  if (goes_on_from(self.position)) {
    return self.desired;
  }
  std::vector<Vec> sides{-1 * self.desired.perpendicular(), self.desired.perpendicular()};
  for (int look = 0; look < 17; ++look) {
    const double distance = 0.5 * std::pow(1.25, look);
    std::erase_if(sides, [&](Vec side) {
      return !finds_markers(setting, markers, self.position, side, distance, 0, judge);
    });
    for (const Vec side : sides) {
      if (goes_on_from(self.position + distance * side)) {
        const Vec slant = range * self.desired + distance * side;
        return judge.less(range, distance) ? side : slant / slant.norm();
      }
    }
  }
  return std::nullopt;
}

/// Turns a walker round bare ground, and keeps count of the detour. True if they are to halt.
bool heed_the_ground_ahead(const Setting& setting, const MarkerField& markers, Agent& self,
                           Judge& judge) {
  double& detour = self.own[kernels::biocrowds::detour_column];
  if (!markers.is_bare(self.position + 0.75 * self.desired, setting.coarse, judge)) {
    const double walked = setting.dt * std::max(inner(self.velocity, self.desired), 0.0);
    detour = std::max(detour - walked / 4, 0.0);
    return false;
  }
  const std::optional<Vec> way = way_round(setting, markers, self, judge);
  if (detour >= 20) {
    detour = 22;
    return !way || inner(*way, self.desired) < 0.5;
  }
  if (way) {
    detour += self.waited > 0 ? 0 : setting.dt;
    self.desired = *way;
  }
  return !way;
}

Vec way_to_markers(const Setting& setting, const MarkerField& markers, const Agent& self,
                   Judge& judge) {
  const auto finds = [&](Vec way, double distance, double beyond) {
    return finds_markers(setting, markers, self.position, way, distance, beyond, judge);
  };
  if (self.desired != Vec{} &&
      finds(self.desired, setting.settings<Settings>(self).marker_range, 0)) {
    return self.desired;
  }
  const Vec ahead = self.desired == Vec{} ? self.heading : self.desired;
  for (int ring = 0; ring < 22; ++ring) {
    // Straight on, then right before left by a sixteenth of a turn more each time.
    for (int k = 0; k < 16; ++k) {
      const int sixteenths = (k + 1) / 2 * (k % 2 == 1 ? -1 : 1);
      const double angle = sixteenths * std::numbers::pi / 8;
      const Vec way = std::cos(angle) * ahead + std::sin(angle) * ahead.perpendicular();
      if (finds(way, 0.25 * std::pow(1.25, ring), self.radius)) {
        return way;
      }
    }
  }
  return self.desired;
}

}  // namespace

Agent steer_biocrowds(const Setting& setting, const MarkerField& markers,
                      const Surroundings& around, Agent self, int step, Judge& judge) {
  const double most = (setting.settings<Settings>(self).gives_way == 1 ? 1.5 : 1) * self.top_speed;
  const double stride_time =
      std::max<double>(setting.settings<Settings>(self).stride_time, setting.dt);
  Vec velocity;
  const bool bare = markers.is_bare(self.position, setting.coarse, judge);
  bool halts = false;
  if (bare) {
    self.desired = way_to_markers(setting, markers, self, judge);
  } else if (self.desired != Vec{}) {
    halts = heed_the_ground_ahead(setting, markers, self, judge);
  }
  if (bare || self.side_until > step) {
    velocity = most * self.desired;
  } else if (self.desired != Vec{}) {
    const Vec motion = (halts ? Vec{} : motion_vector(setting, markers, around, self, judge)) +
                       random_term(setting, self, step);
    // Eq. 5.

    velocity = shortened(motion / stride_time, most);
  }
  if (setting.settings<Settings>(self).gives_way == 1) {
    if (self.desired != Vec{} && self.stalled > 2 && !bare && self.side_until <= step &&
        !markers.is_bare(self.position + 0.75 * self.desired, setting.coarse, judge)) {
      velocity = shortened(
          0.6 * self.top_speed * self.desired + random_term(setting, self, step) / stride_time,
          most);
    }
    const double blend = setting.dt / (self.desired == Vec{} ? 0.1 : 0.25);
    velocity =
        shortened(blend * velocity + (1 - blend) * self.speed * self.heading, self.top_speed);
  }
  if (judge.less(1e-3, velocity.norm())) {
    self.heading = judge.direction(velocity, self.heading, self.desired == Vec{} ? 0 : 0.1);
  } else {
    velocity = {};
  }
  self.speed = velocity.norm();
  self.move = setting.dt * velocity;
  return self;
}

}  // namespace throng::reference

// The walkers of Marchal 2002, by the rules of docs/cities.md.

#include "reference/city.hpp"

#include <numbers>
#include <numeric>

#include "kernels/models/city/settings.hpp"
#include "reference/chance.hpp"

namespace throng::reference {
namespace {

/// By sixteenths of a turn.
Vec turned_by(Vec way, double sixteenths) {
  const double angle = sixteenths * std::numbers::pi / 8;
  return std::cos(angle) * way + std::sin(angle) * way.perpendicular();
}

/// A word of the direction field.
struct Flow {
  std::int8_t x, y;
  std::uint16_t tick;

  [[nodiscard]] int sixteenths_left(int now) const {
    return std::max(16 - (now - tick + 32768) % 32768, 0);
  }
};

int tick_now(const Setting& setting, const State& state) {
  return state.crowd.step / setting.scene.tiles.tick % 32768;
}

bool has_detail(const Setting& setting, int step, Vec place, Judge& judge) {
  const std::vector<kernels::Eye>& eyes = setting.scene.tiles.eyes;
  if (eyes.empty()) {
    return true;
  }
  const auto next = std::ranges::upper_bound(eyes, step, {}, &kernels::Eye::step);
  const kernels::Eye& from = next == eyes.begin() ? *next : next[-1];
  const kernels::Eye& to = next == eyes.end() ? from : *next;
  const double share = to.step > from.step ? 1.0 * (step - from.step) / (to.step - from.step) : 0;
  const Vec offset = place - ((1 - share) * widen(from.place) + share * widen(to.place));
  return judge.less(offset.norm(), setting.scene.tiles.range, 0.01) &&
         judge.less(-5, inner(offset, (1 - share) * widen(from.ahead) + share * widen(to.ahead)),
                    0.01);
}

/// An entry of figure 4.5 or 4.6: the turns to try, in sixteenths, and what to do if none is free.
struct Rule {
  enum Else { go_on, wait, slow, slow_sharply, same_speed, mean_speed };

  std::vector<int> turns;
  Else otherwise;
};

enum Range { close, near, far };

Rule rule_for(bool is_congested, Range range, bool waits, double cosine, bool is_slower) {
  const bool is_front = cosine < -0.5;
  const bool is_following = cosine > 0.5;
  if (range == close && (is_front || (waits && !is_congested))) {
    return {{2, 4}, Rule::wait};
  }
  if (is_congested) {
    if (is_front) {
      return {{1, 2}, Rule::slow};
    }
    return {{},
            is_following && !waits
                ? Rule::same_speed
                : (range == close ? Rule::wait : (waits ? Rule::slow_sharply : Rule::slow))};
  }
  if (is_following && !waits) {
    return {range == close && is_slower ? std::vector{1, 2} : std::vector<int>{},
            std::array{Rule::same_speed, Rule::mean_speed, Rule::go_on}[range]};
  }
  if (is_front || (waits && !is_following)) {
    return {{range == near ? 2 : 1}, Rule::slow};
  }
  return {{}, range == close ? Rule::wait : Rule::slow};
}

class Pedestrian {
 public:
  Pedestrian(const Setting& setting, const State& state, const HumanMap& map, Agent& self,
             Judge& judge)
      : setting_(setting),
        state_(state),
        map_(map),
        self_(self),
        judge_(judge),
        way_(self.desired),
        speed_(self.top_speed) {}

  void step(const Surroundings& around) {
    judge_.doubt_if(self_.own[kernels::city::squeeze_column] > 0 &&
                    std::abs(self_.own[kernels::city::squeeze_column] - setting_.dt) < Judge::fine);
    self_.own[kernels::city::squeeze_column] =
        std::max(self_.own[kernels::city::squeeze_column] - setting_.dt, 0.0);
    if (self_.desired == Vec{}) {
      way_ = self_.heading;
      speed_ = 0;
    } else if (has_detail(setting_, state_.crowd.step, self_.position, judge_)) {
      choose_direction();
      const bool is_walled = judge_.shorter(self_.clearance, 1.4);
      avoid_others(people_round(setting_, around, self_, is_walled ? &judge_ : nullptr) / 20.25 >
                   1 / 1.5);
    }
    Vec pull = way_;
    if (judge_.less(inner(self_.heading, way_), 0, 1e-3)) {
      pull = turned_by(self_.heading, judge_.less(0, outer(self_.heading, way_), 1e-3) ? 4 : -4);
    }
    self_.heading = judge_.direction(self_.heading + setting_.dt / 0.15 * pull, self_.heading);
    const double wanted = self_.own[kernels::city::pause_column] > 0
                              ? 0
                              : speed_ * saturate(inner(self_.heading, way_));
    self_.speed =
        std::clamp(wanted, self_.speed - 6 * setting_.dt, self_.speed + 1.6 * setting_.dt);
    self_.own[kernels::city::pause_column] =
        std::max(self_.own[kernels::city::pause_column] - setting_.dt, -0.4);
    self_.move = self_.speed * setting_.dt * self_.heading;
  }

 private:
  bool hits_wall(Vec way, double metres) {
    const double approach =
        std::min(inner(self_.desired, self_.normal), 0.0) - inner(way, self_.normal);
    return judge_.less(0.05, approach) &&
           judge_.shorter(self_.clearance - self_.radius, metres * approach);
  }

  double mark_of(Vec way) {
    double flow = 0;
    if (setting_.settings<kernels::city::Settings>(self_).streams == 1) {
      const auto stored =
          std::bit_cast<Flow>(state_.features.flows.at(map_.tile_at(self_.position + way, judge_)));
      flow = inner({stored.x / 64.0, stored.y / 64.0}, way) *
             stored.sixteenths_left(tick_now(setting_, state_)) / 16;
    }
    return (100 * (1 - (way - self_.desired).norm() / 2) +
            (hits_wall(way, 0.5) ? 0 : (hits_wall(way, 2.5) ? 60 : 100)) + 50 * (1 + flow)) /
           3;
  }

  void choose_direction() {
    constexpr double margin = 1e-3;
    const double off =
        std::atan2(outer(self_.heading, self_.desired), inner(self_.heading, self_.desired)) * 8 /
        std::numbers::pi;
    judge_.doubt_if(std::abs(off) > 7.999);
    const Vec former =
        std::abs(off) <= 1 ? self_.desired : turned_by(self_.heading, std::copysign(1, off));
    way_ = former;
    double best = mark_of(former);
    for (const auto& [size, enough] : {std::pair{1, 80}, {2, 70}}) {
      if (!judge_.less(best, enough, margin)) {
        break;
      }
      for (const Vec trial : {turned_by(former, -size), turned_by(former, size)}) {
        if (const double mark = mark_of(trial); judge_.less(best, mark, margin)) {
          best = mark;
          way_ = trial;
        }
      }
    }
    speed_ = judge_.less(best, 30, margin) ? 0 : speed_;
  }

  struct Met {
    int tiles = 0;
    const HumanMap::Occupant* other = nullptr;
    bool is_on_right = false;
  };

  Met first_along(Vec way, int tiles, bool is_broad = false) {
    for (int k = 1; k <= tiles; ++k) {
      const Vec point = self_.position + 0.5 * k * way;
      for (const double left : is_broad&& k <= 5 ? std::vector{0.245, -0.245} : std::vector{0.0}) {
        if (const std::size_t tile = map_.tile_at(point + left * way.perpendicular(), judge_);
            tile != map_.tile_under(self_.position) && map_.on(tile) != nullptr) {
          return {k, setting_.is_open(self_.position, point, 0, judge_) ? map_.on(tile) : nullptr,
                  left < 0};
        }
      }
    }
    return {};
  }

  bool turn_aside(const std::vector<int>& turns, bool left_first) {
    for (const int size : turns) {
      const int first = left_first ? size : -size;
      for (const Vec trial : {turned_by(way_, first), turned_by(way_, -first)}) {
        if (!hits_wall(trial, 0.5) && first_along(trial, 2).other == nullptr) {
          way_ = trial;
          speed_ -= 0.12 * size * speed_;
          return true;
        }
      }
    }
    return false;
  }

  void avoid_others(bool is_congested) {
    const auto [tiles, other, is_on_right] =
        first_along(way_, is_congested ? 5 : 10, !is_congested);
    const double cosine = other != nullptr ? inner(other->heading, way_) : 0;
    judge_.doubt_if(std::abs(std::abs(cosine) - 0.5) < 1e-4);
    if (other != nullptr && tiles <= 2 && self_.stalled > (cosine > 0.5 ? 12 : 2)) {
      self_.own[kernels::city::squeeze_column] = 0.8;
    }
    if (self_.own[kernels::city::squeeze_column] > 0) {
      way_ = turned_by(self_.desired, hits_wall(turned_by(self_.desired, -1), 0.5) ? 0 : -1);
      speed_ = std::min(self_.top_speed, 0.6);
      self_.own[kernels::city::pause_column] =
          std::min(self_.own[kernels::city::pause_column], 0.0);
      return;
    }
    if (other == nullptr) {
      return;
    }
    const Rule rule =
        rule_for(is_congested, tiles <= 2 ? close : (tiles <= 5 ? near : far), other->speed < 0.1,
                 cosine, judge_.less(other->speed, 0.85 * self_.top_speed));
    if (turn_aside(rule.turns, is_on_right)) {
      return;
    }
    if (rule.otherwise == Rule::wait && self_.own[kernels::city::pause_column] <= -0.4) {
      self_.own[kernels::city::pause_column] = std::lerp(
          0.2, 0.6, draw_fraction(setting_.seed, Stream::stop, self_.id, state_.crowd.step));
    } else if (rule.otherwise == Rule::wait) {
      speed_ = self_.own[kernels::city::pause_column] <= 0 && turn_aside({2, 4}, is_on_right)
                   ? speed_
                   : 0;
    } else if (rule.otherwise == Rule::same_speed) {
      speed_ = std::min(speed_, tiles > 1 ? other->speed + 0.15 * (tiles - 1) : 0.8 * other->speed);
    } else if (rule.otherwise == Rule::mean_speed) {
      speed_ = std::min(speed_, std::midpoint(self_.top_speed, other->speed));
    } else if (rule.otherwise != Rule::go_on) {
      speed_ *= rule.otherwise == Rule::slow ? 0.6 : 0.3;
    }
  }

  const Setting& setting_;
  const State& state_;
  const HumanMap& map_;
  Agent& self_;
  Judge& judge_;
  Vec way_;
  double speed_;
};

std::size_t tile_number(const kernels::GridShape& grid, Vec tiles) {
  const auto within = [](double value, int cells) {
    return static_cast<std::size_t>(std::clamp(value, 0.0, 3.0 * cells - 1));
  };
  return within(tiles.y, grid.rows) * 3 * static_cast<std::size_t>(grid.columns) +
         within(tiles.x, grid.columns);
}

}  // namespace

HumanMap::HumanMap(const Setting& setting, const std::vector<Agent>& agents) : setting_(setting) {
  // Of two on one tile, it shows the faster, and then the one whose heading has the greater bytes.
  const auto rank = [](const Occupant& one) {
    return std::tuple(one.speed, static_cast<int>(one.heading.y * 64) & 255,
                      static_cast<int>(one.heading.x * 64) & 255);
  };
  for (const Agent& agent : setting.scene.uses(kernels::model_key("city"))
                                ? std::span(agents)
                                : std::span<const Agent>{}) {
    const Occupant occupant{
        Vec{std::trunc(agent.heading.x * 64), std::trunc(agent.heading.y * 64)} / 64,
        (std::floor(std::min(agent.speed * 32, 255.0)) + 0.5) / 32};
    if (const std::size_t tile = tile_under(agent.position);
        !is_lying(agent) && (on(tile) == nullptr || rank(occupant) > rank(*on(tile)))) {
      occupants_[tile] = occupant;
    }
  }
}

std::size_t HumanMap::tile_under(Vec point) const {
  const kernels::GridShape& grid = setting_.scene.ground.grid();
  return tile_number(grid, 2 * widen(narrow(point) - grid.corner));
}

std::size_t HumanMap::tile_at(Vec point, Judge& judge) const {
  const Vec tiles = 2 * (point - widen(setting_.scene.ground.grid().corner));
  judge.doubt_if(std::min(std::abs(std::remainder(tiles.x, 1)),
                          std::abs(std::remainder(tiles.y, 1))) < 4 * judge.coarse());
  return tile_number(setting_.scene.ground.grid(), tiles);
}

Agent steer_city(const Setting& setting, const State& state, const HumanMap& map,
                 const Surroundings& around, Agent self, Judge& judge) {
  Pedestrian(setting, state, map, self, judge).step(around);
  return self;
}

int flow_after_entry(const Setting& setting, const State& state, std::size_t tile, Vec heading) {
  const auto old = std::bit_cast<Flow>(state.features.flows.at(tile));
  const int now = tick_now(setting, state);
  const auto mean = [&](int last, double part) {
    return static_cast<std::int8_t>(
        (last * old.sixteenths_left(now) / 16 + static_cast<int>(part * 64)) / 2);
  };
  return std::bit_cast<int>(
      Flow{mean(old.x, heading.x), mean(old.y, heading.y), static_cast<std::uint16_t>(now)});
}

void take_tiles(const Setting& setting, const std::vector<Agent>& before,
                const std::vector<bool>& is_shoved, State& state) {
  const HumanMap map(setting, before);
  std::vector<Agent>& agents = state.crowd.agents;
  std::map<std::size_t, std::vector<std::size_t>> entrants;
  for (std::size_t k = 0; k < agents.size(); ++k) {
    Judge judge(setting.coarse);
    if (setting.profile(agents[k]).model == kernels::model_key("city") && agents[k].move != Vec{} &&
        agents[k].own[kernels::city::squeeze_column] == 0 && !is_shoved[k] &&
        agents[k].side_until <= state.crowd.step) {
      const std::size_t tile = map.tile_at(agents[k].position, judge);
      if (tile != map.tile_under(before[k].position) &&
          has_detail(setting, state.crowd.step, before[k].position, judge)) {
        entrants[tile].push_back(k);
      }
    }
    agents[k].borderline = agents[k].borderline || judge.borderline();
  }
  const auto luck = [&](std::size_t k) {
    return std::pair(draw_word(setting.seed, Stream::claim, agents[k].id, state.crowd.step) % 16,
                     agents[k].id);
  };
  const Surroundings around(before);
  for (const auto& [tile, rivals] : entrants) {
    for (const std::size_t k : rivals) {
      Agent& agent = agents[k];
      for (const Agent* other : around.near(before[k], 1)) {
        agent.borderline =
            agent.borderline || agents[static_cast<std::size_t>(other - before.data())].borderline;
      }
      if (map.on(tile) == nullptr && k == std::ranges::max(rivals, {}, luck)) {
        state.features.flows[tile] = flow_after_entry(setting, state, tile, agent.heading);
        continue;
      }
      const Vec start = before[k].position;
      Judge judge(setting.coarse);
      const bool has_room = judge.shorter(agent.radius + agent.move.norm(), agent.clearance);
      const auto allowed = [&](Vec part) {
        return has_room && map.tile_under(start + part) == map.tile_under(start) ? part : Vec{};
      };
      agent.move = allowed({agent.move.x, 0}) + allowed({0, agent.move.y});
      agent.position = start + agent.move;
      agent.borderline = agent.borderline || judge.borderline();
    }
  }
}

}  // namespace throng::reference

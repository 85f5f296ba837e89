// Pairwise collision resolution (Narain, Golas, Curtis and Lin 2009, section 3.3), in the two
// passes of docs/aggregate.md.

#include <functional>
#include <map>

#include "kernels/models/aggregate/settings.hpp"
#include "reference/continuum.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

/// Where someone's move would end after a pass.
struct Plan {
  Vec end;
  bool doubtful = false;
  std::vector<const Agent*> deepest = {};
};
using Plans = std::map<int, Plan>;  ///< By id.

bool yields(const Setting& setting, const Agent& agent) {
  return setting.settings<kernels::aggregate::Settings>(agent).separates == 1 &&
         agent.desired != Vec{};
}

/// How far `self` backs away from someone at `distance`, to keep `share` of their personal space.
double retreat(const Setting& setting, const Agent& self, const Agent& other, double distance,
               double share) {
  const double space = yields(setting, self) ? share * setting.profile(self).personal_space : 0;
  const double gap = distance - self.radius - other.radius;
  return std::max(
      yields(setting, other) ? (space - gap) / 2 : space * saturate(3 - self.stalled) - gap, 0.0);
}

Vec within_reach(const Setting& setting, const Agent& agent, Vec move) {
  return shortened(move, (agent.top_speed + 2) * setting.dt);
}

Plan first_pass(const Setting& setting, const Surroundings& around, const Plans& aims, Agent self) {
  const Plan& aim = aims.at(self.id);
  if (setting.settings<kernels::aggregate::Settings>(self).separates == 0) {
    return aim;
  }
  Judge judge(setting.coarse);
  judge.doubt_if(aim.doubtful);
  Vec push;
  double sum = 0;
  double blocked = 0;
  std::multimap<double, const Agent*, std::greater<>> by_depth;
  for (const Agent* other : around.near(self, 1.5)) {
    const Vec d = offset_between(setting, self, *other, aim.end - aims.at(other->id).end);
    const double depth = retreat(setting, self, *other, d.norm(), 1);
    if (depth > 0 && !is_lying(*other) &&
        judge.less((other->position - self.position).norm(), 1.49) &&
        !setting.wall_between(self, *other, judge)) {
      judge.doubt_if(aims.at(other->id).doubtful);
      const Vec away = judge.direction(d, {}, 0.1);
      const double head_on = saturate(-inner(away, self.desired));
      push = push + depth * (away + 0.1 * head_on * away.perpendicular());
      sum += depth;
      blocked = std::max(blocked, depth * head_on);
      by_depth.emplace(depth, other);
    }
  }
  const bool off_grid = is_carried(setting, self) && Footing(setting, self).seen.empty();
  const double largest = by_depth.empty() ? 1e-3 : std::max(by_depth.begin()->first, 1e-3);
  self.move =
      within_reach(setting, self,
                   (off_grid ? saturate(1 - blocked / 0.012) : 1) * (aim.end - self.position) +
                       push / std::max(0.4 * (1 + sum / largest), 1.0));
  Plan plan{slide(setting, self, judge)};
  double last = 1e9;
  for (const auto& [depth, other] : by_depth) {
    if (plan.deepest.size() == 3) {
      judge.doubt_if(depth > last - setting.coarse);
      break;
    }
    if (judge.shorter(1e-3, last = depth)) {
      plan.deepest.push_back(other);
    }
  }
  plan.doubtful = judge.borderline();
  return plan;
}

}  // namespace

void keep_apart(const Setting& setting, std::vector<Agent>& agents) {
  if (!setting.scene.uses(kernels::model_key("aggregate"))) {
    return;
  }
  Plans aims;
  for (const Agent& agent : agents) {
    Judge judge(setting.coarse);
    const Vec end = slide(setting, agent, judge);
    aims[agent.id] = {end, agent.borderline || judge.borderline()};
  }
  const Surroundings around(agents);
  Plans parted;
  for (const Agent& agent : agents) {
    parted[agent.id] = first_pass(setting, around, aims, agent);
  }
  update_agents(setting, agents, [&](Agent self, Judge& judge) {
    const Plan& plan = parted.at(self.id);
    judge.doubt_if(plan.doubtful);
    Vec move = plan.end - self.position;
    for (const Agent* other : plan.deepest) {
      const Vec d = plan.end - parted.at(other->id).end;
      judge.doubt_if(parted.at(other->id).doubtful || d.norm() < 0.1);
      move =
          move + 0.8 * retreat(setting, self, *other, d.norm(), 0.8) / std::max(d.norm(), 0.01) * d;
    }
    self.move = setting.settings<kernels::aggregate::Settings>(self).separates == 1
                    ? within_reach(setting, self, move)
                    : self.move;
    return self;
  });
}

}  // namespace throng::reference

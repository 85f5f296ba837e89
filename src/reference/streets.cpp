// Wandering and groups, by the rules of docs/cities.md.

#include <map>
#include <utility>

#include "reference/chance.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::Walk;

bool looks_round(const Setting& setting, int id, int step) {
  return (id + step) % setting.scene.streets.period == 0;
}

class Wanderer {
 public:
  Wanderer(const Setting& setting, int step, Walk& walk, Agent& self, Judge& judge)
      : setting_(setting),
        streets_(setting.scene.streets),
        step_(step),
        leader_(setting.scene.people.roster.group(self.id).first),
        walk_(walk),
        self_(self),
        judge_(judge) {}

  Vec direction() {
    bool has_moved_on = false;
    if (walk_.mode == Walk::to_kerb || walk_.mode == Walk::waiting) {
      at_signal();
    } else if (walk_.goal >= 0 && is_within(walk_.mode == Walk::walking ? (is_held() ? 2.5 : 1)
                                                                        : (is_held() ? 1 : 0.45))) {
      arrive();
      has_moved_on = true;
    }
    if (walk_.mode == Walk::waiting) {
      self_.stalled = 0;
      return {};
    }
    const bool is_lost = walk_.goal < 0;
    if ((has_moved_on || looks_round(setting_, self_.id, step_) || (is_lost && step_ == 0)) &&
        (is_lost || !sees(widen(walk_.aim)))) {
      recover();
    }
    return walk_.goal < 0 ? self_.facing
                          : judge_.direction(widen(walk_.aim) - self_.position, self_.facing, 0.1);
  }

 private:
  [[nodiscard]] bool is_held() const { return self_.stalled > 1.5; }
  [[nodiscard]] Vec place_of(int corner) const {
    return widen(item(streets_.corners, corner).place);
  }
  [[nodiscard]] const kernels::StreetLink& link() const { return item(streets_.links, walk_.link); }
  bool is_within(double range) {
    return judge_.shorter((widen(walk_.aim) - self_.position).norm(), range);
  }
  bool sees(Vec point) { return setting_.is_open(self_.position, point, self_.radius / 2, judge_); }

  void head_for(Walk::Mode mode, double short_of_the_goal) {
    Vec aim = place_of(walk_.goal);
    if (walk_.link >= 0) {
      const Vec along = judge_.direction(aim - place_of(walk_.past[0]), {1, 0});
      const double rightward =
          std::lerp(-0.3, 1.0, draw_fraction(setting_.seed, Stream::lane, leader_, 0));
      aim = aim - short_of_the_goal * along -
            rightward * std::max(link().half_width - 2 * self_.radius, 0.0) * along.perpendicular();
    }
    walk_.aim = narrow(aim);
    walk_.mode = mode;
  }

  void at_signal() {
    const int moment = step_ % streets_.cycle;
    if ((moment >= link().opens && moment < link().opens + link().open_for) ||
        moment + streets_.cycle < link().opens + link().open_for) {
      head_for(Walk::walking, 0);
    } else if (is_held() || is_within(0.45)) {
      walk_.mode = Walk::waiting;
    }
  }

  void arrive() {
    const kernels::Corner& corner = item(streets_.corners, walk_.goal);
    if (walk_.mode != Walk::walking) {
      self_.arrived = walk_.mode == Walk::entering ? 1 : 0;
      return walk_.mode == Walk::detour ? head_for(Walk::walking, 0) : void();
    }
    if (corner.has_entrance != 0 &&
        walk_.walked >= setting_.scene.people.roster.member(self_.id).trip) {
      walk_.aim = corner.entrance;
      walk_.mode = Walk::entering;
      return;
    }
    // A ticket for each unit of weight, by how long ago its goal was left.
    std::map<std::ptrdiff_t, std::vector<int>> tickets;
    for (int k = corner.first_link; k < corner.first_link + corner.links; ++k) {
      std::vector<int>& alike =
          tickets[std::ranges::find(walk_.past, item(streets_.links, k).to) - walk_.past];
      alike.insert(alike.end(), static_cast<std::size_t>(item(streets_.links, k).weight), k);
    }
    const std::vector<int>& freshest = tickets.rbegin()->second;
    walk_.link = freshest[draw_word(setting_.seed, Stream::turning, leader_, walk_.hops++) / 2 %
                          freshest.size()];
    std::shift_right(walk_.past, walk_.past + 3, 1);
    walk_.past[0] = std::exchange(walk_.goal, link().to);
    walk_.walked = std::min(walk_.walked + link().length, kernels::never - 1);
    if (link().open_for == 0) {
      return head_for(Walk::walking, 0);
    }
    head_for(Walk::to_kerb, link().length / 100.0 -
                                std::max(link().kerb - draw_fraction(setting_.seed, Stream::kerb,
                                                                     leader_, walk_.hops),
                                         0.0));
    at_signal();
  }

  void recover() {
    if (walk_.mode == Walk::to_kerb) {
      walk_.aim = narrow(place_of(walk_.past[0]));
      return;
    }
    if (walk_.link >= 0 && walk_.mode != Walk::entering) {
      const Vec from = place_of(walk_.past[0]);
      const Vec to = place_of(walk_.goal);
      if (const Vec back =
              closest_point(from, to, self_.position + (to - from) / (to - from).norm());
          sees(back)) {
        walk_.aim = narrow(back);
        walk_.mode = Walk::detour;
        return;
      }
    }
    walk_.goal = walk_.link = -1;
    walk_.aim = narrow(self_.position);
    walk_.mode = Walk::walking;
    double least = 11.99;
    for (int k = 0; k < std::ssize(streets_.corners); ++k) {
      if (const double range = (place_of(k) - self_.position).norm();
          judge_.shorter(range, least) && sees(place_of(k))) {
        least = range;
        walk_.goal = k;
        head_for(Walk::walking, 0);
      }
    }
  }

  const Setting& setting_;
  const bake::Streets& streets_;
  int step_, leader_;
  Walk& walk_;
  Agent& self_;
  Judge& judge_;
};

/// As seen from the leader: x is ahead, and y to the left.
Vec station(int rank, int form, double radius) {
  if (form == Walk::in_file) {
    return {-0.9 * rank, 0};
  }
  return {-0.9 * std::floor(rank / 3.0), std::array{0, 1, -1}[static_cast<std::size_t>(rank % 3)] *
                                             (form == Walk::on_left ? 1 : -1) *
                                             (2 * radius + 0.22)};
}

class Company {
 public:
  Company(const Setting& setting, State& state)
      : setting_(setting), state_(state), before_(state.crowd.agents), around_(before_) {
    for (const Agent& agent : before_) {
      const std::vector<kernels::Order>& orders = state.features.mind_state.orders;
      const bool is_free =
          orders.empty() || (item(orders, agent.id).course >= -1 &&
                             (item(orders, agent.id).sign & kernels::Order::panicked) == 0);
      if (member(agent).size > 1 && agent.leg >= 0 && is_free) {
        present_[agent.id] = &agent;
      }
    }
  }

  void keep(Agent& self) {
    if (present_.contains(self.id)) {
      Judge judge(setting_.coarse);
      const int leader = member(self).leader;
      const double share =
          leader == self.id
              ? lead(self, judge)
              : (present_.contains(leader) ? follow(self, *present_.at(leader), judge) : 1);
      self.top_speed = std::min(share * member(self).pace, 10.0);
      for (int id = leader; id < leader + member(self).size; ++id) {
        judge.doubt_if(present_.contains(id) && present_.at(id)->borderline);
      }
      self.borderline = judge.borderline();
    }
  }

 private:
  [[nodiscard]] kernels::Member member(const Agent& agent) const {
    return setting_.scene.people.roster.member(agent.id);
  }

  double lead(const Agent& self, Judge& judge) const {
    double share = 1;
    for (auto other = present_.upper_bound(self.id);
         other != present_.end() && other->first < self.id + member(self).size; ++other) {
      const Vec to = other->second->position - self.position;
      if (self.desired != Vec{} && judge.less(inner(to, self.desired), 0, 1e-3) &&
          judge.less(to.norm(), 30)) {
        share = std::min(share, 1 - (to.norm() - 0.9 * (other->first - self.id + 1)) / 2.5);
      }
    }
    return std::max(share, self.stalled < 10 ? 0.04 : 0.5);
  }

  int form_beside(const Agent& self, const Agent& leader, Judge& judge) const {
    if (people_round(setting_, around_, self) > 26) {
      return Walk::in_file;
    }
    std::vector<int> forms{Walk::on_left};
    if (member(self).size == 2) {
      forms.insert(judge.less(outer(leader.facing, self.position - leader.position), 0)
                       ? forms.begin()
                       : forms.end(),
                   Walk::on_right);
    }
    for (const int form : forms) {
      const double aside = station(self.id - leader.id, form, self.radius).y;
      const Vec flank =
          leader.position + (aside == 0 ? 0 : aside + std::copysign(self.radius, aside)) *
                                leader.facing.perpendicular();
      if ((aside == 0 || setting_.is_open(leader.position, flank, 0, judge)) &&
          setting_.is_open(flank, flank + 1.5 * leader.facing, 0, judge)) {
        return form;
      }
    }
    return Walk::in_file;
  }

  double follow(Agent& self, const Agent& leader, Judge& judge) {
    Walk& walk = state_.features.walks.at(static_cast<std::size_t>(self.id));
    const Vec to = leader.position - self.position;
    if (looks_round(setting_, self.id, state_.crowd.step)) {
      const bool is_with =
          judge.less(to.norm(), 8) && setting_.is_open(self.position, leader.position, 0, judge);
      const Walk& led = item(state_.features.walks, leader.id);
      if (is_with && led.goal >= 0 && led.mode != Walk::waiting &&
          setting_.is_open(self.position, widen(led.aim), self.radius / 2, judge)) {
        walk = led;
      }
      walk.form = is_with ? form_beside(self, leader, judge) : Walk::apart;
    }
    if (self.desired == Vec{} || leader.desired == Vec{}) {
      return 1;
    }
    if (walk.form == Walk::apart) {
      return judge.less(0, inner(to, self.desired), 1e-3) ? 1.3 : 0.5;
    }
    const Vec ahead = leader.facing;
    const Vec place = station(self.id - leader.id, walk.form, self.radius);
    const Vec error = to + place.x * ahead + place.y * ahead.perpendicular();
    const double forward =
        std::max(leader.velocity.norm() + inner(error, ahead), member(self).pace / 4.0);
    const Vec wanted = forward * ahead +
                       std::clamp(outer(ahead, error), -forward, forward) * ahead.perpendicular();
    if (judge.less(0.4, inner(wanted, self.desired) / wanted.norm(), 1e-3) &&
        (judge.shorter(0.15, self.clearance - self.radius) ||
         judge.less(0, inner(wanted, self.normal), 1e-3))) {
      self.desired = wanted / wanted.norm();
    }
    return std::min(wanted.norm() / member(self).pace, 1.3);
  }

  const Setting& setting_;
  State& state_;
  const std::vector<Agent> before_;
  const Surroundings around_;
  std::map<int, const Agent*> present_;
};

}  // namespace

int people_round(const Setting& setting, const Surroundings& around, const Agent& self,
                 Judge* sight) {
  const auto cell = [&](const Agent& agent) { return setting.in_cells(agent.position); };
  const auto is_beside = [](double a, double b) {
    return std::abs(std::floor(a) - std::floor(b)) <= 1;
  };
  return 1 +
         static_cast<int>(std::ranges::count_if(around.near(self, 4.3), [&](const Agent* other) {
           return is_beside(cell(*other).x, cell(self).x) &&
                  is_beside(cell(*other).y, cell(self).y) &&
                  (sight == nullptr || !setting.wall_between(self, *other, *sight));
         }));
}

Vec wander(const Setting& setting, State& state, Agent& agent, Judge& judge) {
  return Wanderer(setting, state.crowd.step,
                  state.features.walks.at(static_cast<std::size_t>(agent.id)), agent, judge)
      .direction();
}

void keep_together(const Setting& setting, State& state) {
  Company company(setting, state);
  for (Agent& agent : state.crowd.agents) {
    company.keep(agent);
  }
}

}  // namespace throng::reference
